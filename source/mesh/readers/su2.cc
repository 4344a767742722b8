#include <pentaflow/base/text.h>

#include <set>
#include <utility>

#include "cell_shapes.h"
#include "raw_mesh.h"
#include "tokenizer.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    class Su2Reader
    {
    public:
      Su2Reader(const std::string &text, const Notes &to_user)
        : words(text, {"%", "="})
        , notes(to_user)
      {
        while (!words.peek().empty())
          if (!read_section())
            break;
        for (const char *key : {"NELEM", "NPOIN", "NMARK"})
          if (!seen.contains(key))
            words.refuse("the file is cut off, or has no line ", key, "=");
      }

      RawMesh raw;

    private:
      /// Tells whether more of the mesh may follow.
      bool
      read_section()
      {
        const std::string key(words.next());
        if (!words.accept("="))
          words.refuse("expected a keyword such as NPOIN=, but found ",
                       cited(key),
                       seen.empty() ? "" :
                                      "; the count before it may be too low");
        if (key.starts_with("FFD_") || key == "NPERIODIC")
          return false;
        if (!seen.insert(key).second)
          words.refuse(cited(key), " comes twice");

        if (key == "NDIME")
          dimension = words.natural("the dimension");
        else if (key == "NZONE" && words.natural("a count") != 1)
          words.refuse("the file has several zones; keep only that of the gas");
        else if (key == "NELEM")
          read_elements(key, checked_dimension(), RawMesh::no_group);
        else if (key == "NPOIN")
          read_points();
        else if (key == "NMARK")
          for (std::size_t left = words.count(key); left > 0; --left)
            read_marker();
        else if (key == "AOA_OFFSET" || key == "AOS_OFFSET")
          read_offset(key);
        else if (key.starts_with("MARKER_"))
          words.refuse("there are more markers than NMARK says");
        else
          words.rest_of_line();
        return true;
      }

      void
      read_offset(const std::string &key)
      {
        require_more("an angle");
        if (const double angle = words.real("an angle"); angle != 0 && notes)
          notes(
            concatenate("The mesh file has an ",
                        key,
                        " of ",
                        angle,
                        " degrees, which SU2 adds to the angle of the stream. "
                        "Here the stream has the Velocity that you give, so "
                        "add it there."));
        words.rest_of_line();
      }

      unsigned int
      checked_dimension() const
      {
        if (dimension != 2 && dimension != 3)
          words.refuse("NDIME= 2 or NDIME= 3 must come first");
        return dimension;
      }

      /// Reads the numbers that end a line, and counts them.
      unsigned int
      skip_numbers()
      {
        unsigned int n = 0;
        for (; words.line_has_more(); ++n)
          words.real("a number");
        return n;
      }

      void
      require_more(const char *meaning)
      {
        if (!words.line_has_more())
          words.refuse("the line lacks ", meaning);
      }

      void
      read_elements(const std::string  &key,
                    const unsigned int  of_dimension,
                    const std::uint16_t group)
      {
        for (std::size_t left = words.count(key); left > 0; --left)
          {
            const std::int64_t number = words.integer("an element's type");
            const auto         type   = vtk_type(static_cast<double>(number));
            if (!type || type->curved || type->is_lattice ||
                type->dimension != of_dimension)
              words.refuse("the type ",
                           number,
                           " is no linear element of dimension ",
                           of_dimension);
            Element element = {type->shape, group};
            for (unsigned int i = 0; i < n_corners(type->shape, of_dimension);
                 ++i)
              {
                require_more("a node number");
                element.corners[i] = node_index(
                  static_cast<double>(words.natural("a node number")), 0);
              }
            skip_numbers();
            raw.add(of_dimension, element);
          }
      }

      void
      read_points()
      {
        const std::size_t n_points = words.count("NPOIN");
        skip_numbers();
        // A node's number may follow, and must not pass for a lost coordinate.
        unsigned int n_spare = 0;
        for (std::size_t v = 0; v < n_points; ++v)
          {
            Point &point = raw.points.emplace_back();
            for (unsigned int axis = 0; axis < checked_dimension(); ++axis)
              {
                if (axis > 0)
                  require_more("a coordinate");
                point[axis] = words.real("a coordinate");
              }
            if (std::exchange(n_spare, skip_numbers()) != n_spare && v > 0)
              words.refuse("this node has more or fewer numbers than the last");
          }
      }

      void
      read_marker()
      {
        words.expect("MARKER_TAG");
        words.expect("=");
        require_more("the marker's name");
        const std::string_view line = words.rest_of_line();
        const std::string      name(line.substr(0, line.find('%')));
        words.expect("MARKER_ELEMS");
        words.expect("=");
        read_elements("MARKER_ELEMS",
                      checked_dimension() - 1,
                      raw.group(unquote(trim(name))));
      }

      Tokenizer             words;
      const Notes          &notes;
      std::size_t           dimension = 0;
      std::set<std::string> seen;
    };

    ElementMesh
    read_su2(MeshFile &file)
    {
      const std::string text = as_plain_text(std::move(file.contents));
      return Su2Reader(text, file.notes).raw.finish(file);
    }

    bool
    is_su2(const std::string &contents)
    {
      const std::string_view first = Tokenizer(contents, {"%", "="}).peek();
      return first == "NDIME" || first == "NZONE";
    }

    const RegisterMeshFormat
      su2_registration("SU2",
                       {.mark           = "which starts with NDIME=",
                        .ending         = ".su2",
                        .knows_contents = is_su2,
                        .read           = read_su2});
  } // namespace
} // namespace pentaflow::inline mesh
