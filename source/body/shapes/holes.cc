#include <map>
#include <set>

#include "shells.h"

namespace pentaflow::inline body
{
  namespace
  {
    using Loop = std::vector<Index>;

    /// Parts @p edges, of which each vertex has an even number, into loops.
    std::vector<Loop>
    loops_of(const std::vector<Edge>     &edges,
             const std::vector<Vector3d> &vertices)
    {
      std::map<Index, std::vector<Index>> links;
      for (const auto &[a, b] : edges)
        {
          links[a].push_back(b);
          links[b].push_back(a);
        }

      std::vector<Loop> loops;
      for (const auto &[start, unused] : links)
        {
          Loop            path    = {start};
          std::set<Index> on_path = {start};
          while (!links[path.back()].empty())
            {
              // The sharpest turn leads back along a crack, and not on to the
              // next one.
              const Index here    = path.back();
              const auto  heading = [&](const Index to) -> Vector3d {
                return (vertices[to] - vertices[here]).normalized();
              };
              const Vector3d back =
                heading(path.size() > 1 ? path.rbegin()[1] : here);
              const Index next =
                std::ranges::max(links[here], {}, [&](const Index to) {
                  return heading(to).dot(back);
                });
              std::erase(links[here], next);
              std::erase(links[next], here);

              if (on_path.insert(next).second)
                {
                  path.push_back(next);
                  continue;
                }
              Loop &loop = loops.emplace_back(1, next);
              for (; path.back() != next; path.pop_back())
                {
                  loop.push_back(path.back());
                  on_path.erase(path.back());
                }
            }
        }
      return loops;
    }

    /// Ear clipping, with the shortest chord first. That zips up a crack,
    /// however it bends.
    void
    triangulate(const Loop &loop, SurfaceMesh &mesh)
    {
      const std::size_t        n = loop.size();
      std::vector<std::size_t> before(n), after(n);
      for (std::size_t i = 0; i < n; ++i)
        {
          before[i] = (i + n - 1) % n;
          after[i]  = (i + 1) % n;
        }
      const auto corner = [&](const std::size_t i) {
        return std::pair(
          (mesh.vertices[loop[before[i]]] - mesh.vertices[loop[after[i]]])
            .norm(),
          i);
      };

      std::set<std::pair<double, std::size_t>> corners;
      for (std::size_t i = 0; i < n; ++i)
        corners.insert(corner(i));
      for (std::size_t left = n; left > 2; --left)
        {
          const std::size_t i = corners.begin()->second, a = before[i],
                            b = after[i];
          mesh.faces.push_back({{loop[a], loop[i], loop[b]}});
          for (const std::size_t changed : {a, i, b})
            corners.erase(corner(changed));
          after[a]  = b;
          before[b] = a;
          corners.insert({corner(a), corner(b)});
        }
    }
  } // namespace

  std::vector<Edge>
  fill_holes(SurfaceMesh &mesh, const Shells &shells)
  {
    std::vector<Edge> open;
    for (const Shells::Patch &patch : shells.patches)
      if (patch.shells.empty())
        open.insert(open.end(), patch.border.begin(), patch.border.end());
    keep_odd(open);

    std::vector<Edge> holes;
    for (const Loop &loop : loops_of(open, mesh.vertices))
      {
        triangulate(loop, mesh);
        holes.resize(mesh.faces.size() - mesh.first_cap,
                     std::minmax(loop[0], loop[1]));
      }
    return holes;
  }
} // namespace pentaflow::inline body
