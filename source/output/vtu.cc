#include <pentaflow/base/error.h>
#include <pentaflow/output/csv_file.h>
#include <pentaflow/output/vtu.h>

#include <deal.II/base/utilities.h>

#include <zlib.h>

#include <bit>
#include <cassert>

namespace pentaflow::inline output
{
  namespace
  {
    /// As one zlib block, after a header with the number of blocks and their
    /// sizes.
    std::string
    encode(const std::span<const std::byte> bytes)
    {
      uLongf             size = compressBound(bytes.size());
      std::vector<Bytef> block(size);
      if (compress2(block.data(),
                    &size,
                    reinterpret_cast<const Bytef *>(bytes.data()),
                    bytes.size(),
                    Z_BEST_SPEED) != Z_OK)
        throw std::bad_alloc();
      block.resize(size);
      const auto n_bytes = static_cast<std::uint32_t>(bytes.size());
      const auto header  = std::bit_cast<std::array<Bytef, 16>>(
        std::array{1U, n_bytes, n_bytes, static_cast<std::uint32_t>(size)});
      return dealii::Utilities::encode_base64({header.begin(), header.end()}) +
             dealii::Utilities::encode_base64(block);
    }

    /// An empty @p name is that of the points.
    std::string
    attributes(const char        *type,
               const std::string &name,
               const unsigned int n_components = 1)
    {
      return concatenate("type=\"",
                         type,
                         name.empty() ? "" : "\" Name=\"" + name,
                         n_components == 1 ? "" : "\" NumberOfComponents=\"3",
                         "\" format=\"binary\"");
    }

    template <typename Number>
    std::string
    data_array(const std::string         &description,
               const std::vector<Number> &values)
    {
      return "<DataArray " + description + ">\n" +
             encode(std::as_bytes(std::span(values))) + "\n</DataArray>\n";
    }

    std::string
    file_of(const std::string &type,
            const std::string &grid_attributes,
            const Piece       &piece,
            const std::string &content)
    {
      return concatenate(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"",
        type,
        "\" version=\"0.1\" compressor=\"vtkZLibDataCompressor\" "
        "byte_order=\"LittleEndian\">\n<",
        type,
        grid_attributes,
        ">\n<FieldData>\n<DataArray type=\"Float32\" Name=\"TIME\" "
        "NumberOfTuples=\"1\" format=\"ascii\">",
        format_number(piece.time),
        "</DataArray>\n</FieldData>\n",
        content,
        "</",
        type,
        ">\n</VTKFile>\n");
    }

    std::string
    cells_of(const Piece &piece)
    {
      // VTK's numbers for the shapes.
      constexpr std::array<std::uint8_t, 4> simplices     = {{1, 3, 5, 10}};
      constexpr std::uint8_t                quadrilateral = 9;
      const unsigned int                    n = piece.points_per_cell;
      const bool has_prisms                   = n > piece.dimension + 1;

      std::vector<Index> connectivity = piece.cell_points, offsets;
      for (Index end = n; end <= connectivity.size(); end += n)
        {
          offsets.push_back(end);
          // VTK goes round a quadrilateral.
          if (has_prisms)
            std::swap(connectivity[end - 2], connectivity[end - 1]);
        }
      const std::vector types(offsets.size(),
                              has_prisms ? quadrilateral :
                                           simplices[piece.dimension]);
      return "<Cells>\n" +
             data_array(attributes("Int32", "connectivity"), connectivity) +
             data_array(attributes("Int32", "offsets"), offsets) +
             data_array(attributes("UInt8", "types"), types) + "</Cells>\n";
    }
  } // namespace

  std::string
  to_vtu(const Piece &piece)
  {
    std::vector<float> coordinates;
    for (const Point &point : piece.points)
      coordinates.insert(coordinates.end(), point.begin(), point.begin() + 3);

    std::string text =
      concatenate("<Piece NumberOfPoints=\"",
                  piece.points.size(),
                  "\" NumberOfCells=\"",
                  piece.cell_points.size() / piece.points_per_cell,
                  "\">\n");
    text += "<Points>\n" +
            data_array(attributes("Float32", "", 3), coordinates) +
            "</Points>\n" + cells_of(piece) + "<PointData>\n";
    for (const auto &[name, n_components, values] : piece.arrays)
      {
        assert(values.size() == n_components * piece.points.size());
        text += data_array(attributes("Float32", name, n_components), values);
      }
    text += "</PointData>\n";
    if (piece.boundaries)
      text += "<CellData>\n" +
              data_array(attributes("Int32", "boundary"), *piece.boundaries) +
              "</CellData>\n";
    return file_of("UnstructuredGrid", "", piece, text + "</Piece>\n");
  }

  std::string
  to_pvtu(const Piece &piece, const std::vector<std::string> &files)
  {
    const auto declared = [](const std::string &description) {
      return "<PDataArray " + description + "/>\n";
    };
    std::string text = "<PPoints>\n" + declared(attributes("Float32", "", 3)) +
                       "</PPoints>\n<PPointData>\n";
    for (const PointArray &array : piece.arrays)
      text += declared(attributes("Float32", array.name, array.n_components));
    text += "</PPointData>\n";
    if (piece.boundaries)
      text += "<PCellData>\n" + declared(attributes("Int32", "boundary")) +
              "</PCellData>\n";
    for (const std::string &file : files)
      text += "<Piece Source=\"" + file + "\"/>\n";
    return file_of("PUnstructuredGrid", " GhostLevel=\"0\"", piece, text);
  }
} // namespace pentaflow::inline output
