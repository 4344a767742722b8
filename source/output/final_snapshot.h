#pragma once

#include <pentaflow/output/final_state.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow
{
  /// The FinalState on the top of the last slab.
  class FinalSnapshot final : public FinalState
  {
  public:
    struct Boundary
    {
      std::string             name;
      Flow                    flow;
      std::vector<SurfaceRow> rows;
    };

    /// The rows of the @p boundaries are needed on the root alone.
    FinalSnapshot(Snapshot              snapshot,
                  const Gas            &gas,
                  std::vector<Boundary> boundaries,
                  const Communicator   &communicator);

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

  private:
    const Boundary &
    find(const std::string &name) const;

    Snapshot              state;
    Gas                   medium;
    std::vector<Boundary> named_boundaries;
    Communicator          comm;
  };
} // namespace pentaflow
