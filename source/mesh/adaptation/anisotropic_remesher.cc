
#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/vectors.h>
#include <pentaflow/mesh/remesher.h>

#include <algorithm>
#include <deque>
#include <numbers>
#include <utility>

#include "boundary_shape.h"
#include "local_remeshing.h"
#include "mesh/facets.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// By this much a size may grow over its own length.
    constexpr double growth = 0.6;

    /// The most that an edge on the boundary turns, in radians.
    constexpr double largest_turn = 0.25;

    constexpr double largest_aspect = 1e5;

    /// Inviscid gas that has lost total pressure cannot reach a trailing edge.
    /// Cells too fine would show it turning back, which never settles. They are
    /// held to this thinning, within this part of the boundary's size.
    constexpr double edge_thinning = 20, edge_reach = 0.1;

    /// An error near a trailing edge changes the whole flow, through the lift.
    /// So the @p targets count more towards each sharp edge, over a part of its
    /// boundary's size.
    std::vector<TargetMetric>
    weighted_to_sharp_edges(const Mesh                         &whole,
                            const MetricTriangulation          &tria,
                            const std::span<const TargetMetric> targets)
    {
      std::vector<Bounds>            bounds(whole.boundary_names.size());
      std::map<Index, std::uint16_t> edges;
      for (const BoundaryFacet &facet : whole.facets)
        for (const Index v : facet_corners(whole, facet))
          {
            bounds[facet.boundary].add(whole.points[v]);
            if (tria.vertices[v].is_corner &&
                tria.angle_at(v) > 1.6 * std::numbers::pi)
              edges[v] = facet.boundary;
          }

      std::vector<TargetMetric> weighted(targets.begin(), targets.end());
      for (Index v = 0; v < weighted.size(); ++v)
        {
          double nearest = HUGE_VAL;
          for (const auto &[edge, boundary] : edges)
            nearest =
              std::min(nearest,
                       spatial_distance(whole.points[v], whole.points[edge]) /
                         spatial_distance(bounds[boundary].lower,
                                          bounds[boundary].upper));
          TargetMetric &target = weighted[v];
          target.shape =
            std::pow(1 + 0.3 / (nearest + 1e-3), 0.7) * target.shape;
          if (target.viscous_length == 0 && nearest < edge_reach)
            target.most_thinning =
              std::min(target.most_thinning, edge_thinning);
        }
      return weighted;
    }

    /// Gives the vertices a metric that makes some number of nodes.
    class MetricNormalizer
    {
    public:
      MetricNormalizer(MetricTriangulation                &triangles,
                       const Curves                       &curves,
                       const std::span<const TargetMetric> at_vertices,
                       const double                        extent,
                       const double                        smallest_size)
        : tria(triangles)
        , targets(at_vertices)
        , least(std::pow(4 / extent, 2))
        , most(std::pow(std::max(smallest_size, 1e-9 * extent), -2))
        , curvatures(targets.size())
      {
        for (Index v = 0; v < targets.size(); ++v)
          if (tria.vertices[v].is_on_boundary && !tria.vertices[v].is_corner)
            curvatures[v] =
              curves.nearest(tria.vertices[v].point).value().curvature;
      }

      void
      size_for(const double n_nodes)
      {
        for (Index v = 0; v < targets.size(); ++v)
          tria.vertices[v].set_metric(
            (targets[v].shape + Metric{1e-200, 0, 1e-200}).logarithm());
        usual = std::pow(usual_size(), -2) * n_nodes /
                static_cast<double>(targets.size());
        const double plain = expected_nodes();
        double       scale = plain > 1e-100 ? n_nodes / plain : 0;
        for (unsigned int i = 0; i < 6; ++i)
          {
            set_metrics(scale);
            grade();
            const double ratio = n_nodes / expected_nodes();
            if (std::abs(ratio - 1) < 0.05)
              break;
            scale *= std::pow(ratio, 1.2);
          }
      }

    private:
      /// The geometric mean over the present triangles.
      double
      usual_size() const
      {
        double sum = 0;
        for (const MetricTriangulation::Triangle &triangle : tria.triangles)
          sum += std::log(2 * tria.area(triangle)) / 2;
        return std::exp(sum / static_cast<double>(tria.triangles.size()));
      }

      void
      set_metrics(const double scale)
      {
        for (Index v = 0; v < targets.size(); ++v)
          {
            Metric metric = scale * targets[v].shape;
            if (const double excess =
                  metric.largest_eigenvalue() /
                  (usual * std::pow(targets[v].most_thinning, 2));
                excess > 1 && !tria.vertices[v].is_corner)
              metric = 1 / excess * metric;
            metric =
              intersection(bounded(off_vacuum(v, metric)), targets[v].limit);

            if (tria.vertices[v].is_on_boundary)
              metric = with_room_in_gap(v, metric);

            // An edge on a curved wall must not bulge through its thin cell.
            const Vector<3> &bend = curvatures[v];
            if (const double size = length_of(bend); size > 0)
              {
                const double by_height =
                  std::sqrt(metric.squared_length(bend[0], bend[1])) / 2;
                metric =
                  intersection(metric,
                               std::max(1 / (largest_turn * largest_turn),
                                        by_height / (size * size)) *
                                 outer_product(-bend[1], bend[0]));
              }
            tria.vertices[v].metric = bounded(metric);
          }
      }

      /// Where a wall's speed jumps, ever smaller cells would draw a vacuum.
      Metric
      off_vacuum(const Index v, const Metric &metric) const
      {
        constexpr double least_thinning = 20;
        const double     allowed =
          std::max(std::pow(targets[v].viscous_length, -2),
                   usual * least_thinning * least_thinning);
        const double excess =
          metric.determinant() / metric.largest_eigenvalue() / allowed;
        return excess > 1 ? 1 / excess * metric : metric;
      }

      /// A gap that one cell spans shows nothing of the flow across it.
      Metric
      with_room_in_gap(const Index v, Metric metric) const
      {
        constexpr double edges_across = 3;
        for (const Index w : tria.neighbors(v))
          if (tria.vertices[w].is_on_boundary && !tria.is_boundary_edge(v, w))
            {
              const Vector<3> way =
                from_to(tria.vertices[v].point, tria.vertices[w].point);
              metric = intersection(metric,
                                    std::pow(edges_across / dot(way, way), 2) *
                                      outer_product(way[0], way[1]));
            }
        return metric;
      }

      Metric
      bounded(const Metric &metric) const
      {
        const double lowest =
          std::max(least,
                   std::min(most, metric.largest_eigenvalue()) /
                     (largest_aspect * largest_aspect));
        return metric.mapped([&](const double value) {
          return std::max(std::min(value, most), lowest);
        });
      }

      /// Keeps the sizes from growing too fast, from each vertex to the next.
      void
      grade()
      {
        std::deque<Index> open;
        std::vector<bool> is_open(targets.size(), true);
        for (Index v = 0; v < targets.size(); ++v)
          open.push_back(v);
        for (std::size_t n_left = 30 * targets.size();
             !open.empty() && n_left > 0;
             --n_left)
          {
            const Index v = open.front();
            open.pop_front();
            is_open[v]                              = false;
            const MetricTriangulation::Vertex &from = tria.vertices[v];
            for (const Index w : tria.neighbors(v))
              {
                Metric         &metric = tria.vertices[w].metric;
                const Vector<3> way =
                  from_to(from.point, tria.vertices[w].point);
                const double grown =
                  1 + growth *
                        std::sqrt(from.metric.squared_length(way[0], way[1]));
                const Metric old = std::exchange(
                  metric,
                  intersection(metric, 1 / (grown * grown) * from.metric));
                if (metric.determinant() > 1.1 * old.determinant() &&
                    !is_open[w])
                  {
                    is_open[w] = true;
                    open.push_back(w);
                  }
              }
          }
        for (MetricTriangulation::Vertex &vertex : tria.vertices)
          vertex.logarithm = vertex.metric.logarithm();
      }

      double
      expected_nodes() const
      {
        // Measured: a fitted mesh has this many nodes on a unit of the metric's
        // area.
        constexpr double density = 1.25;
        double           area    = 0;
        for (const MetricTriangulation::Triangle &triangle : tria.triangles)
          {
            // The mean of an exponential, by the middles of the edges.
            const auto half_trace = [&](const unsigned int i) {
              const Metric &logarithm =
                tria.vertices[triangle[i % 3]].logarithm;
              return (logarithm.xx + logarithm.yy) / 2;
            };
            for (unsigned int i = 0; i < 3; ++i)
              area += tria.area(triangle) / 3 *
                      std::exp((half_trace(i) + half_trace(i + 1)) / 2);
          }
        return density * area;
      }

      MetricTriangulation          &tria;
      std::span<const TargetMetric> targets;

      /// Of the eigenvalues.
      double least;
      double most;
      double usual = 0;

      std::vector<Vector<3>> curvatures;
    };

    /// A new mesh of the plane in place of a @p whole one, with up to @p
    /// n_nodes and not much fewer. Its triangles follow the @p targets at the
    /// old vertices.
    Mesh
    remesh(const Mesh                         &whole,
           const BoundaryShape                &shape,
           const std::span<const TargetMetric> targets,
           const double                        n_nodes,
           const double                        smallest_size)
    {
      const Curves       &curves = shape.curves();
      MetricTriangulation tria(whole);
      for (MetricTriangulation::Vertex &vertex : tria.vertices)
        if (vertex.is_on_boundary)
          vertex.is_corner |= curves.nearest(vertex.point).value().is_corner;

      const Bounds bounds = bounds_of(whole.points);
      const double aim    = 0.95 * n_nodes;
      MetricNormalizer(tria,
                       curves,
                       weighted_to_sharp_edges(whole, tria, targets),
                       std::max(bounds.extent(0), bounds.extent(1)),
                       smallest_size)
        .size_for(aim);
      fit_to_metric(tria, curves);

      // Edges may differ from 1 without being changed, so this takes a few
      // tries.
      for (unsigned int i = 0; i < 8 && tria.n_living_vertices() > n_nodes; ++i)
        {
          const double change = std::log(aim / tria.n_living_vertices());
          for (MetricTriangulation::Vertex &vertex : tria.vertices)
            vertex.set_metric(vertex.logarithm + Metric{change, 0, change});
          fit_to_metric(tria, curves);
        }
      return tria.to_mesh();
    }
  } // namespace

  /// Both are mapped.
  struct AnisotropicRemesher::Given
  {
    Mesh          mesh;
    BoundaryShape shape;
  };

  AnisotropicRemesher::AnisotropicRemesher(const MeshSettings &settings,
                                           const Communicator &communicator)
    : comm(communicator)
  {
    Mesh whole = load_whole_mesh(settings, comm);
    comm.collectively([&] {
      if (!comm.is_root())
        return;
      BoundaryShape shape(fine_boundary(settings, whole));
      if (settings.mapping)
        {
          shape = shape.mapped(*settings.mapping);
          for (Point &point : whole.points)
            point = shifted({}, 1, value_at(*settings.mapping, point));
        }
      given =
        std::make_unique<Given>(Given{std::move(whole), std::move(shape)});
    });
  }

  AnisotropicRemesher::~AnisotropicRemesher() = default;

  AdaptedMesh
  AnisotropicRemesher::stretched(const AdaptedMesh *const            present,
                                 const Mesh                         &share,
                                 const std::span<const TargetMetric> targets,
                                 const double                        n_nodes,
                                 const double smallest_size) const
  {
    struct NumberedTarget
    {
      std::uint64_t number;
      TargetMetric  target;
    };

    std::vector<NumberedTarget> numbered;
    for (Index v = 0; v < share.points.size(); ++v)
      if (share.owners[v] == comm.rank())
        numbered.push_back({share.numbers[v], targets[v]});
    numbered = comm.gather(numbered);
    std::ranges::sort(numbered, {}, &NumberedTarget::number);

    AdaptedMesh result = {AdaptedMesh::Kind::stretched};
    comm.collectively([&] {
      if (!given)
        return;
      const Mesh &whole = present != nullptr ? present->whole : given->mesh;
      std::vector<TargetMetric> in_order;
      for (const std::uint64_t number : whole.numbers)
        in_order.push_back(std::ranges::lower_bound(
                             numbered, number, {}, &NumberedTarget::number)
                             ->target);
      result.whole =
        remesh(whole, given->shape, in_order, n_nodes, smallest_size);
    });
    return result;
  }
} // namespace pentaflow::inline mesh
