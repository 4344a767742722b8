#pragma once

#include <pentaflow/slab/slab_builder.h>

#include "structured_builder.h"

namespace pentaflow::inline slab
{
  /// Chooses the number of time intervals at each vertex, from a formula or
  /// from the flow, and keeps the ranks' loads even. FST and SST differ in the
  /// cells with which they fill them.
  class SteppedBuilder : public StructuredBuilder
  {
  public:
    SteppedBuilder(Slab::Cells cell_type, const BuilderInput &input);

    bool
    has_substeps() const override;

    bool
    is_adaptive() const override
    {
      return time.automatic_substeps;
    }

    void
    adapt(const Activity &activity) override;

    std::vector<Choice>
    choices(double at_time) const override;

    void
    restore(double at_time, std::span<const Choice> all) override;

  protected:
    /// Collective. Calls raise(), and makes the cells and the lateral facets.
    virtual void
    fill(const Intervals &substeps) = 0;

    /// Collective. For each vertex, the largest of the @p counts that its owner
    /// has for it and its periodic partners.
    Intervals
    agree_on(const std::function<double(Index vertex)> &counts) const;

  private:
    void
    update_cells(double start_time) override;

    /// The intervals of two prisms must nest, so theirs come in powers of two.
    unsigned int
    allowed(unsigned int substeps) const;

    /// Collective. The substeps that the flow asks for during the next @p
    /// n_slabs.
    Intervals
    ask(const Activity &activity, double n_slabs) const;

    /// Collective. Whether the last slab's substeps cover those @p needed,
    /// without much waste.
    bool
    still_serves(const Intervals &needed) const;

    Intervals
    evaluate_substeps(double at_time) const;

    /// Collective.
    Intervals
    substeps_by_size() const;

    /// The sum of the @p substeps at this rank's own vertices.
    double
    load(const Intervals &substeps) const;

    /// The busiest rank's share of the wanted time intervals, over the mean.
    double
    imbalance() const;

    void
    share_out();

    void
    check_size() const;

    ColumnNodes vertices;

    /// The substeps of the next slab, and of the last.
    Intervals wanted;
    Intervals built;

    /// What the partitioner achieved last time. On a small mesh it is poor.
    double best_imbalance;

    unsigned int n_adaptations = 0;
  };
} // namespace pentaflow::inline slab
