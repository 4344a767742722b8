#include <pentaflow/base/error.h>
#include <pentaflow/geometry/vectors.h>

#include "survey.h"

namespace pentaflow::inline simulation
{
  namespace
  {
    bool
    may_move(const Survey &survey, const unsigned int boundary)
    {
      if (const Body *const body = survey.body_at(boundary))
        return body->motion.depends_on_time() || body->deforms();
      const MeshSettings &mesh = survey.setup.mesh;
      return mesh.space_time ||
             (mesh.mapping &&
              std::ranges::any_of(*mesh.mapping, &Field::depends_on_time));
    }

    /// Collective. The share of a @p velocity that crosses a boundary, and
    /// where it crosses fastest.
    std::pair<double, Point>
    crossing(const Survey      &survey,
             const unsigned int boundary,
             const VectorField &velocity)
    {
      std::array<double, 2> sums = {};

      struct Place
      {
        double speed = 0;
        Point  point = {};
      } worst;

      for (const double time : survey.times)
        survey.for_each_center(
          boundary,
          time,
          [&](const Point &center, const double area, const Point &normal) {
            const Vector<3> u      = value_at(velocity, center);
            const double    across = std::abs(dot(u, normal));
            add(sums, area, Vector<2>{across, length_of(u)});
            if (across > worst.speed)
              worst = {across, center};
          });
      survey.comm.sum(sums);
      return {sums[0] / sums[1],
              std::ranges::max(
                survey.comm.all_gather(std::vector{worst}), {}, &Place::speed)
                .point};
    }
  } // namespace

  void
  note_blowing_walls(const Survey &survey, const Notes &notes)
  {
    for (unsigned int b = 0; b < survey.names.size(); ++b)
      if (const auto velocity = survey.conditions[b]->given().velocity;
          velocity && survey.conditions[b]->traits().is_wall &&
          !may_move(survey, b))
        // The facets of a cut body follow its surface only roughly.
        if (const auto [share, place] = crossing(survey, b, *velocity);
            share > (survey.body_at(b) != nullptr ? 0.2 : 0.05))
          notes(
            concatenate("The Velocity of the wall '",
                        survey.names[b],
                        "' goes through it, most at ",
                        to_string(place, survey.start.dimension),
                        ", but the wall rests and passes no gas. To blow or "
                        "suck there, use the Type prescribed or mass flow. To "
                        "move the wall, use Mesh/Mapping or a body."));
  }
} // namespace pentaflow::inline simulation
