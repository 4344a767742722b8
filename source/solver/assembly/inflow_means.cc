#include "inflow_means.h"

#include <pentaflow/physics/variables.h>

#include <algorithm>

#include "cell_view.h"

namespace pentaflow::inline solver
{
  InflowMeans::InflowMeans(const Slab                           &slab,
                           const Variables                      &variables,
                           const std::vector<const Condition *> &conditions,
                           const BoundaryNodes                  &nodes)
    : communicator(slab.nodes->communicator())
    , n_unknowns(std::size_t{slab.nodes->size()} * variables.size())
  {
    std::vector<double> touches_wall(conditions.size());
    for (const BoundaryNodes::Share &share : nodes.shares)
      if (conditions[share.boundary]->traits().has_stream &&
          nodes.is_on_wall(share.node))
        touches_wall[share.boundary] = 1;
    communicator.max(touches_wall);

    for (unsigned int boundary = 0; boundary < conditions.size(); ++boundary)
      {
        if (touches_wall[boundary] == 0)
          continue;
        Mean &mean    = means.emplace_back();
        mean.boundary = boundary;

        // Each point counts by the stream that enters there.
        Vector<2> sums = {};
        for (std::size_t f = 0; f < slab.lateral_facets.size(); ++f)
          {
            if (slab.lateral_facets[f].boundary != boundary)
              continue;
            CellView cell(slab, slab.lateral_facets[f].cell);
            for (const FacetPoint &at :
                 cell.facet(slab.lateral_facets[f].opposite))
              {
                const double area = spatial_norm(at.normal);
                const double outward =
                  dot(conditions[boundary]->stream(cell.position(at)),
                      at.normal) /
                  area;
                for (unsigned int a = 0; outward < 0 && a <= slab.dimension;
                     ++a)
                  if (nodes.share_of(f, a) != no_index)
                    {
                      const double weight = -outward * at.values[a];
                      add(sums, weight * area, Vector<2>{1, outward});
                      for (unsigned int i = 0; i < slab.dimension; ++i)
                        mean.weights.emplace_back(
                          cell.nodes[a] * variables.size() + 1 + i,
                          weight * at.normal[i]);
                    }
              }
          }
        communicator.sum(sums);
        for (auto &[entry, weight] : mean.weights)
          weight /= sums[0];
        mean.stream = sums[0] > 0 ? sums[1] / sums[0] : 0;
      }
  }

  double
  InflowMeans::weigh(const Mean &mean, const std::span<const double> Y) const
  {
    double sum = 0;
    for (const auto &[entry, weight] : mean.weights)
      sum += weight * Y[entry];
    return communicator.sum(sum);
  }

  void
  InflowMeans::measure(const std::span<const double> Y,
                       BoundaryNodes                &nodes) const
  {
    for (const Mean &mean : means)
      nodes.mean_excesses[mean.boundary] = weigh(mean, Y) - mean.stream;
  }

  void
  InflowMeans::linearize(
    BoundaryNodes                                &nodes,
    const std::function<void(std::span<double>)> &lateral_terms)
  {
    for (Mean &mean : means)
      {
        if (mean.stream == 0)
          continue;

        // The flux is linear in the mean, so a difference is exact.
        std::optional<double> &excess = nodes.mean_excesses[mean.boundary];
        const double           own    = excess.value_or(0);
        std::vector<double>    before(n_unknowns);
        mean.residual_slope = before;
        excess              = own + mean.stream;
        lateral_terms(mean.residual_slope);
        excess = own;
        lateral_terms(before);
        for (std::size_t i = 0; i < n_unknowns; ++i)
          mean.residual_slope[i] =
            (mean.residual_slope[i] - before[i]) / mean.stream;
      }
  }

  void
  InflowMeans::add_change(const std::span<const double> dY,
                          const std::span<double>       residual) const
  {
    for (const Mean &mean : means)
      {
        const double change = weigh(mean, dY);
        for (std::size_t i = 0; i < mean.residual_slope.size(); ++i)
          residual[i] += change * mean.residual_slope[i];
      }
  }
} // namespace pentaflow::inline solver
