#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/output/final_state.h>
#include <pentaflow/space/field_cache.h>

namespace pentaflow::inline output
{
  /// The FinalState on the top of the last slab.
  class FinalSnapshot final : public FinalState
  {
  public:
    /// What the gas does to one.
    struct Boundary
    {
      std::string             name;
      Flow                    flow;
      std::vector<SurfaceRow> rows;
    };

    /// The rows of the @p boundaries are needed on the root alone.
    FinalSnapshot(Snapshot                    snapshot,
                  const Gas                  &gas,
                  std::vector<Boundary>       boundaries,
                  std::shared_ptr<FieldCache> field_cache);

    double
    time() const override;
    unsigned int
    dimension() const override;
    const Gas &
    gas() const override;
    std::vector<std::optional<Sample>>
    sample(std::span<const Point> points) const override;
    double
    integrate(const Quantity &quantity) const override;
    double
    maximum(const Quantity &quantity) const override;
    Flow
    flow(const std::string &boundary) const override;
    std::vector<SurfaceRow>
    surface(const std::string &boundary) const override;
    double
    mass_flow(unsigned int  axis,
              double        position,
              const Region &region) const override;

    /// See spatial_field().
    template <int dim>
    const SpatialField<dim> &
    field() const
    {
      const SpatialField<dim> &result = cache->field_of<dim>(state);
      if (!cache->has_gas())
        throw input_error("A class asks for the field at the time ",
                          time(),
                          ", when there is no gas.");
      return result;
    }

  private:
    const Boundary &
    find(const std::string &name) const;

    Snapshot                    state;
    Gas                         medium;
    std::vector<Boundary>       named_boundaries;
    std::shared_ptr<FieldCache> cache;
    Communicator                comm;
  };
} // namespace pentaflow::inline output
