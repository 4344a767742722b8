#include <pentaflow/boundary/condition.h>
#include <pentaflow/geometry/vectors.h>
#include <pentaflow/mesh/boundary_names.h>
#include <pentaflow/postprocess/boundary_faces.h>
#include <pentaflow/postprocess/coefficients.h>

#include <algorithm>
#include <utility>

namespace pentaflow::inline postprocess
{
  Coefficients::Coefficients(const Problem &problem, const SlabBuilder &builder)
    : reference(problem.reference.value())
    , dimension(problem.dimension)
  {
    const auto &names = builder.boundary_names();
    if (const auto &given = reference.boundaries)
      {
        counted = boundary_numbers(
          given->names(), names, [&](const std::string &reason) {
            given->refuse(reason);
          });
        has_summed = true;
      }

    const auto conditions = problem.conditions.match(names);
    for (unsigned int b = 0; b < names.size(); ++b)
      {
        const Condition::Traits &traits = conditions[b]->traits();
        is_solid.push_back(traits.is_wall || traits.mimics_wall ||
                           b + builder.bodies().size() >= names.size());
        if (is_solid[b] || problem.conditions.type_of(names[b]) == "slip" ||
            std::ranges::count(counted, b) > 0)
          listed.push_back(b);
      }
  }

  std::vector<unsigned int>
  Coefficients::surfaces() const
  {
    std::vector<unsigned int> solid = listed;
    std::erase_if(solid, [&](const unsigned int b) { return !is_solid[b]; });
    return solid.empty() ? listed : solid;
  }

  void
  Coefficients::find_summed(const Slice        &slice,
                            const Communicator &communicator)
  {
    if (std::exchange(has_summed, true))
      return;
    const auto outlines = outlines_of(slice, is_solid.size(), communicator);
    for (const unsigned int b : listed)
      if (is_solid[b] || !outlines[b].is_flat)
        counted.push_back(b);
    // A flat plate in an inviscid gas.
    if (counted.empty())
      counted = listed;
  }

  Coefficients::Values
  Coefficients::of(const Flow &flow) const
  {
    const double unit = reference.dynamic_pressure() * reference.area;
    return {dot(flow.load, reference.drag_direction) / unit,
            dot(flow.load, reference.lift_direction) / unit,
            dot(flow.moment, reference.side_direction) /
              (unit * reference.length),
            dot(flow.load, reference.side_direction) / unit};
  }

  Coefficients::Values
  Coefficients::total(const std::span<const Flow> flows) const
  {
    assert(has_summed);
    Flow sum;
    for (const unsigned int b : counted)
      add_flow(sum, 1, flows[b]);
    return of(sum);
  }

  Figures
  Coefficients::figures(const std::span<const Flow> flows) const
  {
    if (counted.empty())
      return {};
    const Values values = total(flows);
    Figures      found  = {{"drag coefficient", values.drag},
                           {"lift coefficient", values.lift},
                           {"moment coefficient", values.moment}};
    if (dimension == 3)
      found["side coefficient"] = values.side;
    return found;
  }

  double
  Coefficients::pressure(const SurfaceRow &row) const
  {
    return (row.pressure - reference.pressure) / reference.dynamic_pressure();
  }

  double
  Coefficients::friction(const SurfaceRow &row) const
  {
    return std::copysign(length_of(row.shear),
                         dot(row.shear, reference.drag_direction)) /
           reference.dynamic_pressure();
  }
} // namespace pentaflow::inline postprocess
