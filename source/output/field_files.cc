#include "field_files.h"

#include <pentaflow/base/error.h>
#include <pentaflow/mesh/mixd.h>
#include <pentaflow/slab/whole_mesh.h>

#include <iomanip>
#include <utility>

#include "csv_file.h"
#include "sampler.h"
#include "simplex_geometry.h"

namespace pentaflow
{
  namespace
  {
    constexpr const char *collection_name = "solution.pvd";
    constexpr const char *collection_header =
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"Collection\" version=\"0.1\">\n"
      "  <Collection>\n";
    constexpr const char *collection_footer = "  </Collection>\n"
                                              "</VTKFile>\n";

    void
    add_to_collection(Folder &folder, const std::string &entry)
    {
      folder.growing_file(collection_name, collection_header)
        .append(entry, collection_footer);
    }

    std::string
    numbered(const std::string &stem, const unsigned long number)
    {
      return concatenate(stem, '-', std::setfill('0'), std::setw(5), number);
    }

    /// Viewers integrate with signed volumes, so each cell is made positive.
    void
    add_owned_cells(VtuPiece                 &piece,
                    const std::vector<Index> &cell_points,
                    const std::vector<bool>  &is_owned)
    {
      const unsigned int n = piece.points_per_cell, dimension = piece.dimension;
      for (std::size_t c = 0; c < is_owned.size(); ++c)
        if (is_owned[c])
          {
            for (const Index point : entries_of(cell_points, c, n))
              piece.cell_points.push_back(point);
            const auto cell = std::span(piece.cell_points).last(n);
            const auto corners =
              corners_of(piece.points, cell.first(dimension + 1));
            if (signed_volume(dimension, corners) >= 0)
              continue;
            std::swap(cell[0], cell[1]);
            if (n > dimension + 1)
              std::swap(cell[n / 2], cell[n / 2 + 1]);
          }
    }
  } // namespace

  FieldFiles::FieldFiles(const Gas          &gas,
                         const bool          with_substeps,
                         const Communicator &communicator)
    : medium(gas)
    , has_substeps(with_substeps)
    , comm(communicator)
  {
  }

  void
  FieldFiles::resume(Folder &folder, const Bookmark &bookmark)
  {
    n_solutions = bookmark.n_solutions;
    if (n_solutions > 0)
      folder.on_root([&] { add_to_collection(folder, ""); });
  }

  void
  FieldFiles::write_solution(Folder &folder, const Snapshot &state)
  {
    const Slice &slice = state.slice;
    VtuPiece     piece = empty_piece(slice.dimension, slice.dimension + 1);
    piece.time         = slice.time;
    for (std::size_t p = 0; p < slice.points.size(); ++p)
      add_point(piece,
                slice.points[p],
                entries_of(state.values, p, slice.dimension + 2),
                slice.substeps);
    add_owned_cells(piece, slice.cell_points, slice.cell_is_owned);

    const std::string file =
      write_pieces(folder, numbered("solution", n_solutions++), piece);
    folder.on_root([&] {
      add_to_collection(folder,
                        concatenate("    <DataSet timestep=\"",
                                    format_number(slice.time),
                                    "\" part=\"0\" file=\"",
                                    file,
                                    "\"/>\n"));
    });
  }

  void
  FieldFiles::write_slab_fields(Folder             &folder,
                                const SolvedSlab   &result,
                                const unsigned long number) const
  {
    const Slab &slab  = result.slab;
    VtuPiece    piece = empty_piece(slab.dimension + 1, slab.points_per_cell());
    piece.time        = slab.end_time;

    const std::size_t stride = slab.dimension + 2;
    for (std::size_t p = 0; p < slab.points.size(); ++p)
      {
        Point point           = slab.points[p];
        point[slab.dimension] = point[time_axis];
        add_point(piece,
                  point,
                  result.values.subspan(slab.node_of_point[p] * stride, stride),
                  slab.substeps);
      }
    add_owned_cells(piece, slab.cell_points, slab.cell_is_owned);
    write_pieces(folder, numbered("slab", number), piece);
  }

  void
  FieldFiles::write_slab_mesh(Folder             &folder,
                              const Slab         &slab,
                              const unsigned long number) const
  {
    const Mesh        mesh = gather_whole_mesh(slab, comm);
    const std::string stem = numbered("slab", number);
    folder.on_root([&] {
      const auto directory = folder.claim(stem);
      for (const char *file : {"/minf", "/mxyz", "/mien", "/mrng"})
        folder.claim(stem + file);
      write_mixd(mesh, directory);
    });
  }

  VtuPiece
  FieldFiles::empty_piece(const unsigned int dimension,
                          const unsigned int points_per_cell) const
  {
    VtuPiece piece;
    piece.dimension       = dimension;
    piece.points_per_cell = points_per_cell;
    piece.names           = {"pressure",
                             "velocity",
                             "velocity",
                             "velocity",
                             "temperature",
                             "density",
                             "mach"};
    if (has_substeps)
      piece.names.emplace_back("substeps");
    return piece;
  }

  void
  FieldFiles::add_point(VtuPiece                            &piece,
                        const Point                         &point,
                        const std::span<const double>        primitives,
                        const std::span<const std::uint16_t> substeps) const
  {
    const auto [p, u, T, density, mach] = to_sample(medium, primitives);
    for (const double value : {p, u[0], u[1], u[2], T, density, mach})
      piece.data.push_back(static_cast<float>(value));
    if (has_substeps)
      piece.data.push_back(substeps.empty() ?
                             1 :
                             static_cast<float>(substeps[piece.points.size()]));
    piece.points.push_back(point);
  }

  std::string
  FieldFiles::write_pieces(Folder            &folder,
                           const std::string &stem,
                           const VtuPiece    &piece) const
  {
    if (comm.size() == 1)
      {
        folder.write(stem + ".vtu", to_vtu(piece));
        return stem + ".vtu";
      }

    // Not every reader takes a piece without cells.
    const auto name = [&](const int rank) {
      return concatenate(stem, '.', rank, ".vtu");
    };
    const bool               writes = !piece.cell_points.empty();
    std::vector<std::string> files;
    for (const int rank : comm.gather(std::vector(writes ? 1 : 0, comm.rank())))
      files.push_back(name(rank));

    folder.on_root([&] {
      for (const std::string &file : files)
        folder.claim(file);
    });
    comm.collectively([&] {
      if (!writes)
        return;
      OutputFile file(folder.path() / name(comm.rank()));
      file.append(to_vtu(piece));
      file.close();
    });
    folder.write(stem + ".pvtu", to_pvtu(piece, files));
    return stem + ".pvtu";
  }
} // namespace pentaflow
