#include <pentaflow/geometry/simplices.h>
#include <pentaflow/geometry/vectors.h>
#include <pentaflow/mesh/coarsening.h>

#include <algorithm>

#include "facets.h"
#include "mesh/partition/distribution.h"
#include "mesh/partition/vertex_graph.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// A vertex goes only along an edge up to this many times as long as its
    /// shortest, and no cell keeps less than this part of its volume. Together
    /// they keep the angles of stretched cells from growing obtuse.
    constexpr double longest_collapse = 2, least_volume_kept = 0.4;

    /// Facets whose normals have a smaller cosine meet in a ridge.
    constexpr double ridge_cosine = 0.95;

    /// A pass removes up to half the vertices. They go on until this part is
    /// left, or a few have not got there.
    constexpr double       part_left   = 0.33;
    constexpr unsigned int most_passes = 3;

    bool
    has(const std::span<const Index> corners, const Index vertex)
    {
      return std::ranges::count(corners, vertex) > 0;
    }

    /// Simplices of one dimension, of which collapses change or remove some.
    class Simplices
    {
    public:
      Simplices(std::vector<Index> all_corners,
                const unsigned int corners_of_each,
                const std::size_t  n_vertices)
        : corners(std::move(all_corners))
        , n_corners(corners_of_each)
        , places(
            sort_into_buckets(corners.size(),
                              n_vertices,
                              [this](const Index i) { return corners[i]; }))
        , is_gone(corners.size() / n_corners)
      {
      }

      std::span<const Index>
      operator[](const Index simplex) const
      {
        return entries_of(corners, simplex, n_corners);
      }

      /// Whether all that had the @p vertex at first, and are left, pass a @p
      /// test.
      template <typename Test>
      bool
      all_at(const Index vertex, const Test &test) const
      {
        return std::ranges::all_of(places[vertex], [&](const Index place) {
          return is_gone[place / n_corners] || test(place / n_corners);
        });
      }

      /// A @p measure of a @p simplex, as it would be after a collapse.
      template <typename Measure>
      auto
      after(const Index    simplex,
            const Index    from,
            const Index    to,
            const Measure &measure) const
      {
        FacetVertices moved = {};
        std::ranges::replace_copy((*this)[simplex], moved.begin(), from, to);
        return measure(std::span(moved).first(n_corners));
      }

      void
      collapse(const Index from, const Index to)
      {
        for (const Index place : places[from])
          if (has((*this)[place / n_corners], to))
            is_gone[place / n_corners] = true;
          else
            corners[place] = to;
      }

      /// The corners of those that are left.
      std::vector<Index>
      remaining() const
      {
        std::vector<Index> left;
        for (std::size_t place = 0; place < corners.size(); ++place)
          if (!is_gone[place / n_corners])
            left.push_back(corners[place]);
        return left;
      }

      std::vector<Index> corners;
      unsigned int       n_corners;

      /// Of each vertex among the first `corners`.
      Buckets           places;
      std::vector<bool> is_gone;
    };

    /// In an order that makes their area vectors point alike, in or out.
    std::vector<Index>
    oriented_facets(const Mesh &mesh)
    {
      std::vector<Index> all;
      for (const BoundaryFacet &facet : mesh.facets)
        {
          std::vector<Index> corners = facet_corners(mesh, facet);
          if (dot(spatial_part(area_vector(mesh.points, corners)),
                  from_to(mesh.points[corners[0]],
                          mesh.points[mesh.cell(facet.cell)[facet.opposite]])) <
              0)
            std::swap(corners[0], corners[1]);
          all.insert(all.end(), corners.begin(), corners.end());
        }
      return all;
    }

    /// Collapses edges of which no two share a vertex.
    class Collapser
    {
    public:
      Collapser(const Mesh &share, const int rank)
        : mesh(share)
        , n_vertices(mesh.points.size())
        , cells(mesh.cell_vertices, mesh.dimension + 1, n_vertices)
        , facets(oriented_facets(mesh), mesh.dimension, n_vertices)
        , graph(
            vertex_graph(mesh.cell_vertices, mesh.dimension + 1, n_vertices))
        , sizes(n_vertices, HUGE_VAL)
      {
        std::vector<std::uint64_t> periodic;
        for (Index v = 0; v < n_vertices; ++v)
          if (mesh.shared_numbers[v] != mesh.numbers[v])
            periodic.push_back(mesh.shared_numbers[v]);
        sort_unique(periodic);

        const auto is_ghost = [&](const Index v) {
          return mesh.owners[v] != rank;
        };
        for (Index v = 0; v < n_vertices; ++v)
          {
            is_locked.push_back(
              is_ghost(v) || std::ranges::any_of(graph[v], is_ghost) ||
              std::ranges::binary_search(periodic, mesh.shared_numbers[v]));
            for (const Index w : graph[v])
              sizes[v] = std::min(sizes[v], length(v, w));
          }
      }

      Mesh
      run()
      {
        std::vector<std::tuple<double, Index, Index>> edges;
        for (Index v = 0; v < n_vertices; ++v)
          for (const Index w : graph[v])
            if (std::pair(sizes[v], v) > std::pair(sizes[w], w) &&
                length(v, w) <= longest_collapse * sizes[v])
              edges.emplace_back(length(v, w), v, w);
        std::ranges::sort(edges);

        // The end in the larger cells goes first, so that the layers above a
        // wall agree on which are to stay.
        std::vector<bool> is_used(n_vertices);
        for (const auto &[size, v, w] : edges)
          if (!is_used[v] && !is_used[w] && (collapse(v, w) || collapse(w, v)))
            is_used[v] = is_used[w] = true;
        return result();
      }

    private:
      double
      length(const Index v, const Index w) const
      {
        return spatial_distance(mesh.points[v], mesh.points[w]);
      }

      /// Returns whether that was allowed.
      bool
      collapse(const Index from, const Index to)
      {
        if (is_locked[from] ||
            length(from, to) > longest_collapse * sizes[from] ||
            !keeps_boundary(from, to) || !keeps_cells(from, to))
          return false;
        cells.collapse(from, to);
        facets.collapse(from, to);
        return true;
      }

      bool
      keeps_cells(const Index from, const Index to) const
      {
        const auto volume = [&](const std::span<const Index> corners) {
          return edge_determinant(mesh.dimension, mesh.points, corners);
        };
        return cells.all_at(from, [&](const Index c) {
          return has(cells[c], to) ||
                 cells.after(c, from, to, volume) / volume(cells[c]) >
                   least_volume_kept;
        });
      }

      /// The edge must lie in each face of the boundary that its first end
      /// does.
      bool
      keeps_boundary(const Index from, const Index to) const
      {
        const auto normal = [&](const std::span<const Index> corners) {
          return direction_of(spatial_part(area_vector(mesh.points, corners)));
        };
        return facets.all_at(from, [&](const Index f) {
          const Vector<3> own       = normal(facets[f]);
          const auto      is_no_way = [&](const Index other) {
            return !has(facets[other], to) ||
                   mesh.facets[other].boundary != mesh.facets[f].boundary ||
                   dot(normal(facets[other]), own) < ridge_cosine;
          };
          return has(facets[f], to) ||
                 (!facets.all_at(from, is_no_way) &&
                  dot(facets.after(f, from, to, normal), own) >= ridge_cosine);
        });
      }

      /// It still has all the vertices.
      Mesh
      result() const
      {
        Mesh coarse          = mesh;
        coarse.cell_vertices = cells.remaining();
        coarse.facets.clear();
        const Simplices left(coarse.cell_vertices, cells.n_corners, n_vertices);
        for (Index f = 0; f < mesh.facets.size(); ++f)
          if (!facets.is_gone[f])
            left.all_at(facets[f][0], [&](const Index c) {
              const auto is_off = [&](const Index v) {
                return !has(facets[f], v);
              };
              if (std::ranges::count_if(left[c], is_off) > 1)
                return true;
              coarse.facets.push_back(
                {c,
                 static_cast<std::uint16_t>(
                   std::ranges::find_if(left[c], is_off) - left[c].begin()),
                 mesh.facets[f].boundary});
              return false;
            });
        return coarse;
      }

      const Mesh &mesh;
      std::size_t n_vertices;
      Simplices   cells;
      Simplices   facets;
      Buckets     graph;

      /// Of each vertex: the length of its shortest edge.
      std::vector<double> sizes;
      std::vector<bool>   is_locked;
    };
  } // namespace

  void
  coarsen(Mesh &share, const int rank)
  {
    const double wanted = part_left * share.points.size();
    for (unsigned int pass = 0;
         pass < most_passes && share.points.size() > wanted;
         ++pass)
      {
        share = Collapser(share, rank).run();
        VertexValues none;
        reorder(share, none);
      }
  }
} // namespace pentaflow::inline mesh
