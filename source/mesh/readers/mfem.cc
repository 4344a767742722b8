#include <pentaflow/base/error.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <string_view>

#include "readers.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// The words of a text in which `#` starts a comment.
    class Words
    {
    public:
      explicit Words(const std::string_view contents)
        : text(contents)
      {
      }

      template <typename... Pieces>
      [[noreturn]] void
      refuse(const Pieces &...fault) const
      {
        throw input_error("Line ",
                          1 +
                            std::ranges::count(text.substr(0, position), '\n'),
                          ": ",
                          fault...,
                          ". Correct it, or export the mesh again.");
      }

      void
      expect(const std::string_view word)
      {
        if (next() != word)
          refuse("expected \"", word, "\"");
      }

      template <typename Number>
      Number
      number(const char *meaning)
      {
        const std::string_view word  = next();
        const char            *end   = word.data() + word.size();
        Number                 value = 0;
        const auto             result =
          std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), end, value);
        if (result.ec != std::errc() || result.ptr != end)
          refuse("expected ", meaning);
        return value;
      }

      /// The heading of a section and its count, which the rest must fit.
      std::size_t
      section(const std::string_view name)
      {
        expect(name);
        const auto count = number<std::size_t>("a count");
        if (count > (text.size() - position) / 2)
          refuse("the file is too short for the ",
                 count,
                 " entries of \"",
                 name,
                 "\"");
        return count;
      }

    private:
      std::string_view
      next()
      {
        constexpr std::string_view blanks = " \t\r\n";
        std::size_t start = text.find_first_not_of(blanks, position);
        while (start != std::string_view::npos && text[start] == '#')
          start = text.find_first_not_of(blanks, text.find('\n', start));
        if (start == std::string_view::npos)
          refuse("the file is cut off");
        position = std::min(text.find_first_of(blanks, start), text.size());
        return text.substr(start, position - start);
      }

      std::string_view text;
      std::size_t      position = 0;
    };

    Shape
    read_shape(Words &words, const unsigned int dimension)
    {
      // By dimension and code. The pentatope's has changed with MFEM's version.
      static const std::map<std::pair<unsigned int, unsigned int>, Shape>
                 shapes = {{{0, 0}, Shape::simplex},
                           {{1, 1}, Shape::simplex},
                           {{2, 2}, Shape::simplex},
                           {{2, 3}, Shape::quadrilateral},
                           {{3, 4}, Shape::simplex},
                           {{3, 5}, Shape::hexahedron},
                           {{3, 6}, Shape::prism},
                           {{3, 7}, Shape::pyramid},
                           {{4, 6}, Shape::simplex},
                           {{4, 7}, Shape::simplex},
                           {{4, 8}, Shape::simplex}};
      const auto code   = words.number<unsigned int>("a geometry code");
      const auto entry  = shapes.find({dimension, code});
      if (entry == shapes.end())
        words.refuse(
          "the geometry ", code, " is no known shape of dimension ", dimension);
      return entry->second;
    }

    /// Reads what follows an element's attribute, and raises @p n_needed to the
    /// number of vertices that it implies.
    Element
    read_element(Words             &words,
                 const unsigned int dimension,
                 std::size_t       &n_needed)
    {
      Element element = {read_shape(words, dimension)};
      for (unsigned int i = 0; i < n_corners(element.shape, dimension); ++i)
        {
          element.corners[i] = words.number<Index>("a vertex number");
          n_needed = std::max(n_needed, std::size_t{element.corners[i]} + 1);
        }
      return element;
    }

    void
    read_cells(Words &words, ElementMesh &mesh, std::size_t &n_needed)
    {
      const std::size_t n_cells = words.section("elements");
      require_room_for(static_cast<double>(n_cells));
      for (std::size_t c = 0; c < n_cells; ++c)
        {
          words.number<int>("an attribute");
          mesh.cells.push_back(read_element(words, mesh.dimension, n_needed));
        }
    }

    void
    read_faces(Words &words, ElementMesh &mesh, std::size_t &n_needed)
    {
      std::map<int, std::vector<Element>> groups;
      for (std::size_t left = words.section("boundary"); left > 0; --left)
        {
          std::vector<Element> &faces =
            groups[words.number<int>("an attribute")];
          faces.push_back(read_element(words, mesh.dimension - 1, n_needed));
          if (mesh.dimension == 4 && faces.back().shape != Shape::simplex)
            words.refuse("the face of a pentatope must be a tetrahedron");
        }
      for (const auto &[attribute, faces] : groups)
        {
          const auto boundary =
            boundary_index(mesh.boundary_names, std::to_string(attribute));
          for (const Element &face : faces)
            mesh.faces.push_back({face.shape, boundary, face.corners});
        }
    }

    void
    read_points(Words &words, ElementMesh &mesh, const std::size_t n_needed)
    {
      const std::size_t n_points = words.section("vertices");
      if (n_points < n_needed)
        words.refuse("the elements use vertex ",
                     n_needed - 1,
                     ", but there are only ",
                     n_points,
                     ", counted from 0");
      require_dimension(
        words.number<int>(
          "the number of coordinates (curved meshes are not read)"),
        mesh.dimension);
      for (std::size_t v = 0; v < n_points; ++v)
        std::generate_n(mesh.points.emplace_back().begin(),
                        mesh.dimension,
                        [&] { return words.number<double>("a coordinate"); });
    }
  } // namespace

  ElementMesh
  read_mfem(const std::string &contents, const unsigned int dimension)
  {
    Words words(contents);
    for (const char *word : {"MFEM", "mesh", "v1.0", "dimension"})
      words.expect(word);
    require_dimension(words.number<int>("the dimension"), dimension);

    ElementMesh mesh;
    mesh.dimension       = dimension;
    std::size_t n_needed = 0;
    read_cells(words, mesh, n_needed);
    read_faces(words, mesh, n_needed);
    read_points(words, mesh, n_needed);
    return mesh;
  }

  namespace
  {
    const RegisterMeshFormat
      registration("MFEM",
                   {.mark = "which starts with MFEM",
                    .knows_contents =
                      [](const std::string &contents) {
                        return contents.starts_with("MFEM");
                      },
                    .read =
                      [](MeshFile &file) {
                        return read_mfem(file.contents, file.dimension);
                      }});
  } // namespace
} // namespace pentaflow::inline mesh
