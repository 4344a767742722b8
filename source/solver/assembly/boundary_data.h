#pragma once

#include <pentaflow/boundary/condition.h>
#include <pentaflow/solver/problem.h>

#include <map>

#include "cell_view.h"

namespace pentaflow::inline solver
{
  /**
   * The fields that the conditions give, as a slab's facets take them. Where a
   * field jumps, or has a pulse, between a facet's vertices, the facet has a
   * linear function with the field's true integral in its place.
   */
  class BoundaryData
  {
  public:
    using Values = Condition::Given;

    /// Serves all slabs of one revision.
    explicit BoundaryData(const std::vector<const Condition *> &conditions);

    /// Collective. Finds the facets that need such a fit.
    void
    begin(const Problem &problem, const Slab &slab);

    /// The fields of a @p boundary themselves.
    Values
    at(unsigned int boundary, const Point &place) const;

    /// On a lateral @p facet of a @p boundary, where the shape functions of its
    /// @p cell are @p N.
    Values
    at(unsigned int                 boundary,
       Index                        facet,
       const CellView              &cell,
       const Vector<most_vertices> &N) const;

    /// Their velocity.
    Vector<3>
    velocity(const unsigned int boundary,
             const Index        facet,
             const CellView    &cell,
             const FacetPoint  &point) const
    {
      const Values values = at(boundary, facet, cell, point.values);
      return {values[1], values[2], values[3]};
    }

    /// By how much those exceed the fields at a @p vertex of the facet.
    Values
    excess(unsigned int    boundary,
           Index           facet,
           const CellView &cell,
           unsigned int    vertex) const;

  private:
    struct Datum
    {
      /// Its place among the Values.
      std::size_t entry;
      Field       field;

      /// For each facet that has one, at the vertices of its cell.
      std::map<Index, Vector<most_vertices>> fits = {};
    };

    static void
    fit(Datum &datum, const Slab &slab, unsigned int boundary, double n_probes);

    /// For each boundary.
    std::vector<std::vector<Datum>> data;
    bool                            has_begun = false;
  };
} // namespace pentaflow::inline solver
