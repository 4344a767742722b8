#include <pentaflow/physics/sampling.h>
#include <pentaflow/postprocess/derived_quantity.h>
#include <pentaflow/postprocess/pieces.h>
#include <pentaflow/space/spatial_field.h>

#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/data_out_faces.h>

#include "patch_merger.h"

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// The gas_arrays().
    template <int dim>
    class GasFields : public dealii::DataPostprocessor<dim>
    {
    public:
      explicit GasFields(const Gas &medium)
        : gas(medium)
      {
      }

      void
      evaluate_vector_field(
        const dealii::DataPostprocessorInputs::Vector<dim> &inputs,
        std::vector<dealii::Vector<double>> &results) const override
      {
        for (std::size_t q = 0; q < results.size(); ++q)
          {
            const auto &values = inputs.solution_values[q];
            std::ranges::copy(
              gas_components(to_sample(
                gas, padded({values.begin(), values.size()}, 0, dim))),
              results[q].begin());
          }
      }

      std::vector<std::string>
      get_names() const override
      {
        std::vector<std::string> names;
        for (const Piece::Array &array : gas_arrays())
          for (unsigned int i = 0; i < array.n_components; ++i)
            names.push_back(array.name + '_' + "xyz"[i]);
        return names;
      }

      dealii::UpdateFlags
      get_needed_update_flags() const override
      {
        return dealii::update_values;
      }

    private:
      const Gas &gas;
    };

    template <int dim>
    PatchMerger
    merger_for(const Quantities &quantities)
    {
      PatchMerger merger;
      for (const Piece::Array &array : gas_arrays())
        merger.add_array(array, array.n_components);
      for (const auto &quantity : quantities.in_dimension<dim>())
        {
          const auto names = quantity->get_names();
          const bool is_vector =
            quantity->get_data_component_interpretation()[0] ==
            dealii::DataComponentInterpretation::component_is_part_of_vector;
          merger.add_array({names[0], is_vector ? 3U : 1U}, names.size());
        }
      return merger;
    }

    /// Collective. Tells a DataOut or DataOutFaces of the same arrays.
    template <int dim, typename Out>
    void
    attach(Out                     &out,
           const SpatialField<dim> &field,
           const GasFields<dim>    &gas_fields,
           const Quantities        &quantities)
    {
      out.attach_dof_handler(field.dof_handler);
      out.add_data_vector(field.solution, gas_fields);
      for (const auto &quantity : quantities.in_dimension<dim>())
        out.add_data_vector(field.solution, *quantity);
    }

    /// Shows its patches, which not every deal.II does.
    template <typename Out>
    struct Open : Out
    {
      using Out::get_patches;
    };

    /// Takes the faces of a list, in its order.
    template <int dim>
    struct ListedFaces : Open<dealii::DataOutFaces<dim>>
    {
      using Face = typename dealii::DataOutFaces<dim>::FaceDescriptor;

      Face
      first_face() override
      {
        next = 0;
        return next_face({});
      }

      Face
      next_face(const Face & /*last*/) override
      {
        return next < faces.size() ? faces[next++] : Face();
      }

      std::vector<Face> faces;
      std::size_t       next = 0;
    };

    template <int dim>
    Piece
    cells_of(const SpatialField<dim> &field,
             const FieldKeeper       &keeper,
             const Slice             &slice,
             const Quantities        &quantities)
    {
      using Cell = typename dealii::Triangulation<dim>::cell_iterator;
      const auto          &triangulation = field.triangulation;
      const GasFields<dim> gas_fields(field.gas);
      PatchMerger          merger = merger_for<dim>(quantities);
      Piece piece = {dim, dim + 1, field.time, {}, {}, merger.means(), {}};
      if (!keeper.has_gas())
        return piece;

      Open<dealii::DataOut<dim>> out;
      attach(out, field, gas_fields, quantities);
      for (const Index point : keeper.slice_points())
        piece.points.push_back(slice.points[point]);

      // The ghost cells come last. They complete the means of gradients.
      const int n_cells = quantities.empty() || piece.points.empty() ?
                            triangulation.n_locally_owned_active_cells() :
                            triangulation.n_active_cells();

      // All patches at once would take as much memory as the matrix.
      const int n_at_once = std::max(2000, n_cells / 16);
      keeper.communicator().collectively([&] {
        for (int first = 0; first < n_cells; first += n_at_once)
          {
            const int end = std::min(first + n_at_once, n_cells);
            out.set_cell_selection(
              [&](const auto &) { return Cell(&triangulation, 0, first); },
              [&](const auto &, const Cell &cell) {
                return cell->index() + 1 < end ? std::next(cell) :
                                                 triangulation.end();
              });
            out.build_patches(field.mapping);

            Cell cell(&triangulation, 0, first);
            for (const auto &patch : out.get_patches())
              {
                const double size = cell->measure();
                for (unsigned int v = 0; v <= dim; ++v)
                  {
                    const Index point = cell->vertex_index(v);
                    if (point < piece.points.size())
                      merger.add(
                        point, size, &patch.data(0, v), patch.data.n_cols());
                    if (cell->is_locally_owned())
                      piece.cell_points.push_back(point);
                  }
                ++cell;
              }
          }
      });
      piece.arrays = merger.means();
      return piece;
    }

    template <int dim>
    Piece
    faces_of(const SpatialField<dim>            &field,
             const FieldKeeper                  &keeper,
             const Slice                        &slice,
             const Quantities                   &quantities,
             const std::span<const unsigned int> boundaries)
    {
      const GasFields<dim> gas_fields(field.gas);
      PatchMerger          merger = merger_for<dim>(quantities);
      Piece                piece  = {dim - 1,
                                     dim,
                                     field.time,
                                     {},
                                     {},
                                     merger.means(),
                                     std::vector<std::int32_t>()};
      if (!keeper.has_gas())
        return piece;

      ListedFaces<dim> out;
      attach(out, field, gas_fields, quantities);
      for (const auto &cell : field.triangulation.active_cell_iterators())
        if (cell->is_locally_owned())
          for (const unsigned int f : cell->face_indices())
            if (std::ranges::count(boundaries, cell->face(f)->boundary_id()) >
                0)
              out.faces.emplace_back(cell, f);
      keeper.communicator().collectively(
        [&] { out.build_patches(field.mapping); });


      std::map<Index, Index> point_of_vertex;
      for (std::size_t i = 0; i < out.faces.size(); ++i)
        {
          const auto  face = out.faces[i].first->face(out.faces[i].second);
          const auto &data = out.get_patches()[i].data;
          piece.boundaries->push_back(face->boundary_id());
          for (unsigned int v = 0; v < dim; ++v)
            {
              const auto [entry, is_new] = point_of_vertex.try_emplace(
                face->vertex_index(v), piece.points.size());
              if (is_new)
                piece.points.push_back(
                  slice.points[keeper.slice_points()[entry->first]]);
              piece.cell_points.push_back(entry->second);
              merger.add(
                entry->second, face->measure(), &data(0, v), data.n_cols());
            }
        }
      piece.arrays = merger.means();
      return piece;
    }
  } // namespace

  Piece
  cell_piece(FieldKeeper      &keeper,
             const Snapshot   &state,
             const Quantities &quantities)
  {
    return keeper.with_field_of(state, [&](const auto &field) {
      return cells_of(field, keeper, state.slice, quantities);
    });
  }

  Piece
  boundary_piece(FieldKeeper                        &keeper,
                 const Snapshot                     &state,
                 const Quantities                   &quantities,
                 const std::span<const unsigned int> boundaries)
  {
    assert(state.slice.dimension > 1);
    return state.slice.dimension == 2 ? faces_of(keeper.field_of<2>(state),
                                                 keeper,
                                                 state.slice,
                                                 quantities,
                                                 boundaries) :
                                        faces_of(keeper.field_of<3>(state),
                                                 keeper,
                                                 state.slice,
                                                 quantities,
                                                 boundaries);
  }
} // namespace pentaflow::inline postprocess
