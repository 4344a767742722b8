#include <pentaflow/base/error.h>
#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/statistics.h>

#include <algorithm>
#include <cmath>

#include "facets.h"
#include "mesh/partition/distribution.h"

namespace pentaflow::inline mesh
{
  namespace
  {


    /// The length of the spatial part of the facet's normal.
    double
    facet_measure(const Mesh &mesh, const BoundaryFacet &facet)
    {
      Point normal = area_vector(mesh.points, facet_corners(mesh, facet));
      if (mesh.space_time)
        normal[mesh.dimension - 1] = 0;
      return spatial_norm(normal);
    }

    /// Collective. Turns times into lengths that make the average cell even.
    void
    even_out_time(Mesh &piece, const Communicator &communicator)
    {
      const unsigned int time  = piece.dimension - 1;
      double             width = 0, duration = 0;
      for (Index c = 0; c < piece.n_cells(); ++c)
        {
          const Bounds bounds = bounds_of(piece.points, piece.cell(c));
          for (unsigned int axis = 0; axis < time; ++axis)
            width += bounds.extent(axis) / time;
          duration += bounds.extent(time);
        }
      width    = communicator.sum(width);
      duration = communicator.sum(duration);
      for (Point &point : piece.points)
        point[time] *= width / duration;
    }

    double
    cell_determinant(const Mesh &mesh, const Index c)
    {
      return std::abs(leading_determinant(edges_of(mesh.points, mesh.cell(c)),
                                          mesh.dimension));
    }

    double
    mean_ratio(const Mesh &mesh, const Index c)
    {
      double squares = 0;
      for (const Index a : mesh.cell(c))
        for (const Index b : mesh.cell(c))
          for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
            squares += std::pow(mesh.points[a][axis] - mesh.points[b][axis], 2);

      // A regular simplex with edges l has the determinant sqrt((d+1)/2^d) l^d.
      const double d = mesh.dimension;
      const double regular_square =
        2 * std::pow(cell_determinant(mesh, c) / std::sqrt(d + 1), 2 / d);
      return regular_square * d * (d + 1) / squares;
    }

    std::vector<MeshStatistics::Boundary>
    measure_boundaries(const Mesh &piece, const Communicator &communicator)
    {
      std::vector<double> counts(piece.boundary_names.size()),
        measures(counts.size());
      for (const BoundaryFacet &facet : piece.facets)
        if (facet.boundary < Mesh::bottom)
          {
            counts[facet.boundary] += 1;
            measures[facet.boundary] += facet_measure(piece, facet);
          }
      communicator.sum(counts);
      communicator.sum(measures);

      std::vector<MeshStatistics::Boundary> boundaries;
      for (std::size_t b = 0; b < counts.size(); ++b)
        boundaries.push_back({piece.boundary_names[b],
                              static_cast<std::uint64_t>(counts[b]),
                              measures[b]});
      return boundaries;
    }
  } // namespace

  MeshStatistics
  mesh_statistics(const Mesh &mesh, const Communicator &communicator)
  {
    const auto total = [&](const auto count) {
      return static_cast<std::uint64_t>(
        communicator.sum(static_cast<double>(count)));
    };
    Mesh piece = piece_of(mesh, communicator.rank());

    MeshStatistics statistics;
    statistics.dimension = mesh.dimension;
    statistics.n_vertices =
      total(std::ranges::count(mesh.owners, communicator.rank()));
    statistics.n_cells    = total(piece.n_cells());
    statistics.boundaries = measure_boundaries(piece, communicator);

    const Bounds bounds = bounds_of(mesh.points);
    for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
      {
        statistics.lower_corner[axis] = communicator.min(bounds.lower[axis]);
        statistics.upper_corner[axis] = communicator.max(bounds.upper[axis]);
      }

    double determinants = 0;
    for (Index c = 0; c < piece.n_cells(); ++c)
      determinants += cell_determinant(piece, c);
    statistics.volume =
      communicator.sum(determinants) / factorial(mesh.dimension);

    if (mesh.space_time)
      even_out_time(piece, communicator);
    double smallest = 1, sum = 0;
    for (Index c = 0; c < piece.n_cells(); ++c)
      {
        const double quality = mean_ratio(piece, c);
        smallest             = std::min(smallest, quality);
        sum += quality;
      }
    statistics.smallest_quality = communicator.min(smallest);
    statistics.mean_quality =
      communicator.sum(sum) / static_cast<double>(statistics.n_cells);
    return statistics;
  }

  std::string
  to_string(const MeshStatistics &statistics)
  {
    constexpr std::array<const char *, 5> cell_names = {
      {"points", "segments", "triangles", "tetrahedra", "pentatopes"}};
    std::ostringstream text;
    text << "Mesh: " << statistics.n_cells << ' '
         << cell_names.at(statistics.dimension) << ", " << statistics.n_vertices
         << " vertices\n"
         << "  from "
         << to_string(statistics.lower_corner, statistics.dimension) << " to "
         << to_string(statistics.upper_corner, statistics.dimension)
         << ", volume " << statistics.volume << '\n'
         << "  quality (1 is regular): smallest " << statistics.smallest_quality
         << ", mean " << statistics.mean_quality << '\n';
    for (const MeshStatistics::Boundary &boundary : statistics.boundaries)
      if (boundary.n_facets == 0)
        text << "  boundary " << boundary.name << ": periodic\n";
      else
        text << "  boundary " << boundary.name << ": " << boundary.n_facets
             << " facets, measure " << boundary.measure << '\n';
    return text.str();
  }
} // namespace pentaflow::inline mesh
