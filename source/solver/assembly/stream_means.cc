#include "stream_means.h"

#include <algorithm>

#include "facet_flux.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// Calls @p visit with each facet of a @p boundary, its cell, and each of
    /// its points.
    template <typename Visit>
    void
    for_each_facet_point(const Slab        &slab,
                         const unsigned int boundary,
                         const Visit       &visit)
    {
      for (Index f = 0; f < slab.lateral_facets.size(); ++f)
        if (const BoundaryFacet &facet = slab.lateral_facets[f];
            facet.boundary == boundary)
          {
            CellView cell(slab, facet.cell);
            for (const FacetPoint &at : cell.facet(facet.opposite))
              if (spatial_norm(at.normal) > 0)
                visit(f, cell, at);
          }
    }

    /// With as many intervals as the @p boundary's longest time steps make.
    BoundaryNodes::MeanExcess
    zero_excess(const Slab &slab, const unsigned int boundary)
    {
      double step = 0;
      for_each_facet_point(
        slab, boundary, [&](Index, const CellView &cell, const FacetPoint &) {
          step = std::max(step, cell.duration());
        });
      step                  = slab.nodes->communicator().max(step);
      const double duration = slab.end_time - slab.start_time;
      const long   n        = step > 0 ? std::lround(duration / step) : 1;
      return {slab.start_time, duration, std::vector<double>(4 * n)};
    }
  } // namespace

  StreamMeans::StreamMeans(
    const Problem                        &to_solve,
    const std::vector<const Condition *> &boundary_conditions,
    BoundaryNodes                        &boundary_nodes)
    : problem(to_solve)
    , conditions(boundary_conditions)
    , nodes(boundary_nodes)
    , responses(conditions.size())
  {
  }

  void
  StreamMeans::begin(const Slab &next)
  {
    slab = &next;
    fits.clear();
    for (unsigned int b = 0; b < conditions.size(); ++b)
      {
        const auto is_on_wall = [&](const BoundaryNodes::Share &share) {
          return share.boundary == b && nodes.has_friction(share.node);
        };
        nodes.mean_excesses[b].reset();
        if (conditions[b]->traits().has_stream &&
            slab->nodes->communicator().any(
              std::ranges::any_of(nodes.shares, is_on_wall)))
          {
            nodes.mean_excesses[b] = zero_excess(next, b);
            fits.push_back(make_fit(b));
          }
      }
  }

  StreamMeans::Fit
  StreamMeans::make_fit(const unsigned int boundary) const
  {
    const BoundaryNodes::MeanExcess &excess = *nodes.mean_excesses[boundary];
    const auto                       for_each_use = [&](const auto &use) {
      for_each_facet_point(
        *slab,
        boundary,
        [&](const Index facet, const CellView &cell, const FacetPoint &at) {
          const Point  place = cell.position(at);
          const double flow =
            dot(nodes.data.velocity(boundary, facet, cell, at), at.normal);
          const auto [first, s] = excess.locate(place[time_axis], flow < 0);
          for (std::size_t a = 0; flow != 0 && a < cell.points.size(); ++a)
            if (at.values[a] > 0 && slab->nodes->is_owned(cell.nodes[a]))
              use(cell.nodes[a],
                  at.normal,
                  flow,
                  first,
                  s,
                  at.values[a] * std::abs(flow));
        });
    };

    // For each line the sums of 1, s and s^2.
    std::vector<double> moments(3 * excess.coefficients.size() / 2);
    for_each_use([&](Index,
                     const Point &,
                     double,
                     const std::size_t first,
                     const double      s,
                     const double      weight) {
      for (unsigned int k = 0; k < 3; ++k)
        moments[3 * first / 2 + k] += weight * std::pow(s, k);
    });
    slab->nodes->communicator().sum(moments);

    Fit fit = {boundary, {}, std::vector<double>(excess.coefficients.size())};
    for_each_use([&](const Index       node,
                     const Point      &normal,
                     const double      flow,
                     const std::size_t first,
                     const double      s,
                     const double      weight) {
      // Points at one time, as in a steady run, tell nothing of a slope.
      constexpr double least_variance = 1e-6;
      const double    *sums           = &moments[3 * first / 2];
      const double     mean           = sums[1] / sums[0];
      const double     variance       = sums[2] / sums[0] - mean * mean;
      const double     slope =
        variance > least_variance ? (s - mean) / variance : 0;
      const double    share   = weight / (sums[0] * spatial_norm(normal));
      const Vector<2> weights = {share * (1 - mean * slope), share * slope};

      for (unsigned int k = 0; k < 2; ++k)
        fit.of_stream[first + k] += weights[k] * flow;
      for (unsigned int i = 0; i < slab->dimension; ++i)
        fit.links.push_back({std::size_t{node} * problem.variables().size() +
                               Variables::velocity(i),
                             first,
                             {weights[0] * normal[i], weights[1] * normal[i]}});
    });
    slab->nodes->communicator().sum(fit.of_stream);
    return fit;
  }

  std::vector<double>
  StreamMeans::apply(const Fit &fit, const std::span<const double> Y) const
  {
    std::vector<double> coefficients(fit.of_stream.size());
    for (const auto &[entry, first, weights] : fit.links)
      for (unsigned int k = 0; k < 2; ++k)
        coefficients[first + k] += weights[k] * Y[entry];
    slab->nodes->communicator().sum(coefficients);
    return coefficients;
  }

  void
  StreamMeans::measure(const std::span<const double> Y)
  {
    for (const Fit &fit : fits)
      std::ranges::transform(
        apply(fit, Y),
        fit.of_stream,
        nodes.mean_excesses[fit.boundary]->coefficients.begin(),
        std::minus());
  }

  void
  StreamMeans::linearize(const std::span<const double> Y)
  {
    const Variables variables = problem.variables();
    for (const Fit &fit : fits)
      {
        const unsigned int         b      = fit.boundary;
        BoundaryNodes::MeanExcess &excess = *nodes.mean_excesses[b];
        responses[b].clear();
        for_each_facet_point(
          *slab,
          b,
          [&](const Index facet, const CellView &cell, const FacetPoint &at) {
            const Point     place  = cell.position(at);
            const Vector<3> stream = nodes.data.velocity(b, facet, cell, at);
            if (dot(stream, at.normal) == 0)
              return;
            const auto [first, s] =
              excess.locate(place[time_axis], dot(stream, at.normal) < 0);

            // The flux is linear in the mean, so a difference is exact.
            const auto integrand = [&] {
              return FacetFlux(problem,
                               *slab,
                               *conditions[b],
                               facet,
                               nodes,
                               cell,
                               at,
                               Y)
                .integrand();
            };
            const double step = std::sqrt(dot(stream, stream));
            const double own  = excess.coefficients[first];
            excess.coefficients[first] += step;
            Condition::Flux change     = integrand();
            excess.coefficients[first] = own;
            add(change, -1.0, integrand());

            for (std::size_t a = 0; a < cell.points.size(); ++a)
              if (at.values[a] > 0 && slab->nodes->is_owned(cell.nodes[a]))
                for (unsigned int k = 0; k < variables.n_of_gas(); ++k)
                  {
                    const double slope =
                      at.values[a] *
                      change[padded_index(k, slab->dimension)].value / step;
                    responses[b].push_back(
                      {std::size_t{cell.nodes[a]} * variables.size() + k,
                       first,
                       {slope, slope * s}});
                  }
          });
      }
  }

  void
  StreamMeans::add_change(const std::span<const double> dY,
                          const std::span<double>       residual) const
  {
    for (const Fit &fit : fits)
      {
        const std::vector<double> change = apply(fit, dY);
        for (const auto &[entry, first, weights] : responses[fit.boundary])
          if (first < change.size())
            residual[entry] +=
              weights[0] * change[first] + weights[1] * change[first + 1];
      }
  }
} // namespace pentaflow::inline solver
