#include "staggered_triangles.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

namespace pentaflow::inline cases
{
  namespace
  {
    /// The points from `first` to `last` lie at one time.
    struct Row
    {
      Index first;
      Index last;
    };

    /// Fills the band between two rows, always along the shorter diagonal.
    void
    add_band(const Row &lower,
             const Row &upper,
             const bool at_bottom,
             const bool at_top,
             Mesh      &mesh)
    {
      constexpr std::uint16_t xmin = 0, xmax = 1;
      const auto x = [&](const Index point) { return mesh.points[point][0]; };

      mesh.facets.push_back({mesh.n_cells(), 2, xmin});
      for (Index a = lower.first, b = upper.first;
           a < lower.last || b < upper.last;)
        {
          const bool along_lower =
            b == upper.last ||
            (a < lower.last && x(a + 1) - x(b) < x(b + 1) - x(a));
          const auto  behind = static_cast<std::uint16_t>(along_lower ? 0 : 1);
          const auto  across = static_cast<std::uint16_t>(1 - behind);
          const Index cell   = mesh.n_cells();

          mesh.cell_vertices.insert(mesh.cell_vertices.end(), {a, b});
          mesh.cell_vertices.push_back(along_lower ? ++a : ++b);
          if (along_lower ? at_bottom : at_top)
            mesh.facets.push_back(
              {cell, across, along_lower ? Mesh::bottom : Mesh::top});
          if (a == lower.last && b == upper.last)
            mesh.facets.push_back({cell, behind, xmax});
        }
    }
  } // namespace

  Mesh
  staggered_triangles(const double       length,
                      const unsigned int n_cells,
                      const double       duration,
                      const double       n_steps)
  {
    // With an even number of bands, the top is cut like the bottom.
    const auto n_bands =
      2 * static_cast<unsigned int>(std::ceil(n_steps / std::numbers::sqrt3));

    std::minstd_rand random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto       shift = [&] {
      return 0.2 *
             (static_cast<double>(random()) / std::minstd_rand::max() - 0.5);
    };

    Mesh mesh;
    mesh.dimension       = 2;
    mesh.boundary_names  = {"xmin", "xmax"};
    const auto add_point = [&](const double i, const double j) {
      mesh.points.push_back(
        {{i / n_cells * length, j / n_bands * duration, 0, 0}});
      return static_cast<Index>(mesh.points.size() - 1);
    };

    Row lower{};
    for (unsigned int j = 0; j <= n_bands; ++j)
      {
        const unsigned int odd      = j % 2;
        const bool         is_inner = j > 0 && j < n_bands;
        const Index        first    = add_point(0, j);
        for (unsigned int i = 1; i < n_cells + odd; ++i)
          {
            const double along_x = is_inner ? shift() : 0;
            const double along_t = is_inner ? shift() : 0;
            add_point(i - 0.5 * odd + along_x, j + along_t);
          }
        const Row upper{first, add_point(n_cells, j)};
        if (j > 0)
          add_band(lower, upper, j == 1, j == n_bands, mesh);
        lower = upper;
      }
    mesh.numbers.resize(mesh.points.size());
    std::iota(mesh.numbers.begin(), mesh.numbers.end(), 0);
    return mesh;
  }
} // namespace pentaflow::inline cases
