#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/mesh/mixd.h>
#include <pentaflow/mesh/size_limit.h>

#include <boost/endian/buffers.hpp>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <fstream>
#include <map>
#include <sstream>

#include "mesh_format.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    using Integer = boost::endian::big_int32_buf_t;
    using Real    = boost::endian::big_float64_buf_t;

    /// The corner of a simplex that lies opposite MIXD's face number @p face.
    unsigned int
    opposite_corner(const unsigned int dimension, const unsigned int face)
    {
      constexpr std::array<std::array<unsigned int, 5>, 4> corners = {
        {{{1, 0}}, {{2, 0, 1}}, {{3, 2, 0, 1}}, {{4, 3, 2, 0, 1}}}};
      return corners[dimension - 1][face];
    }

    /// The file `minf`: lines of a key and its value.
    class Header
    {
    public:
      explicit Header(const std::filesystem::path &file)
        : path(file)
      {
        for (const std::string &line : decode_lines(read_mesh_bytes(file)))
          {
            std::istringstream words(trim(line));
            std::string        key, number;
            words >> key;
            if (key == "boundary" && words >> number)
              key += " " + number;
            std::getline(words >> std::ws, values[key]);
          }
      }

      std::string
      value(const std::string &key, const std::string &fallback = "") const
      {
        const auto entry = values.find(key);
        return entry == values.end() || entry->second.empty() ? fallback :
                                                                entry->second;
      }

      std::size_t
      count(const std::string &key) const
      {
        const std::string text   = value(key);
        std::int32_t      number = 0;
        std::from_chars(text.data(), text.data() + text.size(), number);
        if (number <= 0)
          throw input_error(
            "There is no line \"",
            key,
            " N\" with a count N from 1 to 2^31. Add or correct it.");
        return number;
      }

      /// The file that the header names, or else the one named like itself.
      std::filesystem::path
      file(const std::string &key) const
      {
        std::string name = path.filename().string();
        name.erase(name.size() - std::min(name.size(), key.size()));
        return path.parent_path() / value(key, name + key);
      }

    private:
      std::filesystem::path              path;
      std::map<std::string, std::string> values;
    };

    /// A binary file of rows of equal length.
    template <typename Entry>
    class Table
    {
    public:
      Table(const std::filesystem::path &file, const std::size_t rows)
        : bytes(read_mesh_bytes(file))
        , n_rows(rows)
      {
        if (bytes.size() % (n_rows * sizeof(Entry)) != 0)
          throw input_error("The ",
                            bytes.size(),
                            " bytes of \"",
                            file.filename().string(),
                            "\" do not make the ",
                            n_rows,
                            " rows that minf promises. Correct ne and nn, or "
                            "copy the file again if it is cut off.");
      }

      std::size_t
      n_columns() const
      {
        return bytes.size() / (n_rows * sizeof(Entry));
      }

      auto
      operator()(const std::size_t row, const std::size_t column) const
      {
        Entry entry;
        std::memcpy(entry.data(),
                    &bytes[(row * n_columns() + column) * sizeof(Entry)],
                    sizeof(Entry));
        return entry.value();
      }

    private:
      std::string bytes;
      std::size_t n_rows;
    };

    void
    read_mixd_points(const Header &header, ElementMesh &mesh)
    {
      const std::size_t n_points = header.count("nn");
      const Table<Real> mxyz(header.file("mxyz"), n_points);
      require_dimension(static_cast<std::int64_t>(mxyz.n_columns()),
                        mesh.dimension);
      mesh.points.resize(n_points);
      for (std::size_t v = 0; v < n_points; ++v)
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          mesh.points[v][axis] = mxyz(v, axis);
    }

    void
    read_mixd_cells(const Header &header, ElementMesh &mesh)
    {
      const std::size_t    n_cells = header.count("ne");
      const Table<Integer> mien(header.file("mien"), n_cells);
      const std::size_t    n = mien.n_columns();
      const Shape          shape =
        mesh.dimension == 2 && n == 4 ? Shape::quadrilateral : Shape::simplex;
      if (n != n_corners(shape, mesh.dimension))
        throw input_error("The cells in mien have ",
                          n,
                          " nodes each. Only simplices and quadrilaterals "
                          "are read from MIXD: check ne, or convert the mesh "
                          "to Gmsh's format.");

      require_room_for(static_cast<double>(n_cells));
      mesh.cells.resize(n_cells, {shape});
      for (std::size_t c = 0; c < n_cells; ++c)
        for (unsigned int i = 0; i < n; ++i)
          {
            const std::int64_t node = mien(c, i);
            if (node < 1 || node > std::ssize(mesh.points))
              throw input_error("Cell ",
                                c + 1,
                                " in mien has the node ",
                                node,
                                ", which is not from 1 to ",
                                mesh.points.size(),
                                ". Write mien as big-endian 32-bit integers "
                                "that count from 1.");
            mesh.cells[c].corners[i] = static_cast<Index>(node - 1);
          }
    }

    Element
    face_of(const Element     &cell,
            const unsigned int dimension,
            const unsigned int face)
    {
      if (cell.shape == Shape::quadrilateral)
        return {Shape::simplex,
                0,
                {{cell.corners[face], cell.corners[(face + 1) % 4]}}};
      Element result = cell;
      result.corners[opposite_corner(dimension, face)] =
        cell.corners[dimension];
      return result;
    }

    void
    read_mixd_faces(const Header &header, ElementMesh &mesh)
    {
      const Table<Integer> mrng(header.file("mrng"), mesh.cells.size());
      const unsigned int   n_faces =
        n_corners(mesh.cells[0].shape, mesh.dimension);
      if (mrng.n_columns() != n_faces)
        throw input_error("The file mrng has ",
                          mrng.n_columns(),
                          " faces for each cell, not ",
                          n_faces,
                          ". Export the mesh again.");

      std::map<std::int32_t, std::vector<Element>> groups;
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int f = 0; f < n_faces; ++f)
          if (mrng(c, f) > 0)
            groups[mrng(c, f)]
              .emplace_back(face_of(mesh.cells[c], mesh.dimension, f))
              .cell = static_cast<Index>(c);

      for (const auto &[group, faces] : groups)
        {
          const std::string number = std::to_string(group);
          add_boundary(mesh,
                       decode_name(header.value("boundary " + number, number)),
                       faces);
        }
    }

    ElementMesh
    read_mixd(MeshFile &file)
    {
      std::error_code ignored;
      const Header    header(
        is_directory(file.path, ignored) ? file.path / "minf" : file.path);
      ElementMesh mesh;
      mesh.dimension = file.dimension;
      read_mixd_points(header, mesh);
      read_mixd_cells(header, mesh);
      read_mixd_faces(header, mesh);
      return mesh;
    }

    template <typename Entries>
    void
    write_file(const std::filesystem::path &file, const Entries &entries)
    {
      const auto    bytes = std::as_bytes(std::span(entries));
      std::ofstream out(file, std::ios::binary);
      out.write(reinterpret_cast<const char *>(bytes.data()),
                std::ssize(bytes));
      out.close();
      if (!out)
        throw Error(ExitStatus::other,
                    "Cannot write " + file.string() +
                      ". Check the folder's permissions and free space.");
    }

    /// Boundaries count from 1; the bottom and the top follow the named ones.
    std::vector<Integer>
    face_groups(const Mesh &mesh)
    {
      const unsigned int   n = mesh.dimension + 1;
      std::vector<Integer> groups(mesh.cell_vertices.size(), Integer(0));
      for (const BoundaryFacet &facet : mesh.facets)
        for (unsigned int f = 0; f < n; ++f)
          if (opposite_corner(mesh.dimension, f) == facet.opposite)
            groups[std::size_t{facet.cell} * n + f] =
              1 + (facet.boundary < Mesh::bottom ?
                     facet.boundary :
                     static_cast<int>(mesh.boundary_names.size()) +
                       facet.boundary - Mesh::bottom);
      return groups;
    }

    const RegisterMeshFormat mixd_registration(
      "MIXD",
      {.mark = "whose name ends in minf",
       .knows_name =
         [](const std::string &name) { return name.ends_with("minf"); },
       .knows_folder =
         [](const std::filesystem::path &folder) {
           std::error_code ignored;
           return exists(folder / "minf", ignored);
         },
       .read = read_mixd});
  } // namespace

  void
  write_mixd(const Mesh &mesh, const std::filesystem::path &folder)
  {
    std::string header = concatenate("ne ",
                                     mesh.n_cells(),
                                     "\nnn ",
                                     mesh.points.size(),
                                     "\nnsd ",
                                     mesh.dimension,
                                     "\nnen ",
                                     mesh.dimension + 1,
                                     "\n");
    for (std::size_t b = 0; b < mesh.boundary_names.size(); ++b)
      header +=
        concatenate("boundary ", b + 1, " ", mesh.boundary_names[b], "\n");

    std::vector<Real> coordinates;
    for (const Point &point : mesh.points)
      for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
        coordinates.emplace_back(point[axis]);
    std::vector<Integer> nodes;
    nodes.reserve(mesh.cell_vertices.size());
    for (const Index v : mesh.cell_vertices)
      nodes.emplace_back(static_cast<std::int32_t>(v + 1));

    std::error_code reported_by_write_file;
    std::filesystem::create_directories(folder, reported_by_write_file);
    write_file(folder / "minf", header);
    write_file(folder / "mxyz", coordinates);
    write_file(folder / "mien", nodes);
    write_file(folder / "mrng", face_groups(mesh));
  }
} // namespace pentaflow::inline mesh
