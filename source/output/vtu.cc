#include "vtu.h"

#include <deal.II/base/data_out_base.h>

#include <sstream>

#include "simplex_geometry.h"

namespace pentaflow
{
  namespace
  {
    namespace DataOutBase    = dealii::DataOutBase;
    namespace Interpretation = dealii::DataComponentInterpretation;

    using VectorRanges =
      std::vector<std::tuple<unsigned int,
                             unsigned int,
                             std::string,
                             Interpretation::DataComponentInterpretation>>;

    VectorRanges
    vector_ranges(const std::vector<std::string> &names)
    {
      VectorRanges ranges;
      for (unsigned int first = 0, end = 0; first < names.size(); first = end)
        {
          while (end < names.size() && names[end] == names[first])
            ++end;
          if (end > first + 1)
            ranges.emplace_back(first,
                                end - 1,
                                names[first],
                                Interpretation::component_is_part_of_vector);
        }
      return ranges;
    }

    DataOutBase::VtkFlags
    flags(const double time)
    {
      DataOutBase::VtkFlags result;
      result.time                = time;
      result.print_date_and_time = false;
#if DEAL_II_VERSION_GTE(9, 5, 0)
      result.compression_level = DataOutBase::CompressionLevel::best_speed;
#else
      result.compression_level = DataOutBase::VtkFlags::best_speed;
#endif
      return result;
    }

    template <int dim>
    std::string
    write_patches(const VtuPiece &piece)
    {
      const unsigned int n_vertices = piece.points_per_cell;
      const auto n_components = static_cast<unsigned int>(piece.names.size());
      const auto shape =
        dealii::ReferenceCell::n_vertices_to_type(dim, n_vertices);

      std::vector<DataOutBase::Patch<dim, 3>> patches(piece.cell_points.size() /
                                                      n_vertices);
      for (unsigned int c = 0; c < patches.size(); ++c)
        {
          auto &patch          = patches[c];
          patch.patch_index    = c;
          patch.reference_cell = shape;
          patch.data.reinit(n_components, n_vertices);

          const auto cell = entries_of(piece.cell_points, c, n_vertices);
          for (unsigned int v = 0; v < n_vertices; ++v)
            {
              const Point &point = piece.points[cell[v]];
              patch.vertices[v]  = {point[0], point[1], point[2]};
              const auto data = entries_of(piece.data, cell[v], n_components);
              for (unsigned int i = 0; i < n_components; ++i)
                patch.data(i, v) = data[i];
            }
        }

      std::ostringstream text;
      DataOutBase::write_vtu(patches,
                             piece.names,
                             vector_ranges(piece.names),
                             flags(piece.time),
                             text);
      return std::move(text).str();
    }
  } // namespace

  std::string
  to_vtu(const VtuPiece &piece)
  {
    switch (piece.dimension)
      {
        case 1:
          return write_patches<1>(piece);
        case 2:
          return write_patches<2>(piece);
        default:
          return write_patches<3>(piece);
      }
  }

  std::string
  to_pvtu(const VtuPiece &piece, const std::vector<std::string> &files)
  {
    std::ostringstream text;
    DataOutBase::write_pvtu_record(
      text, files, piece.names, vector_ranges(piece.names), flags(piece.time));
    return std::move(text).str();
  }
} // namespace pentaflow
