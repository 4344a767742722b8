#include <pentaflow/base/error.h>
#include <pentaflow/body/body.h>

#include <cmath>
#include <fstream>

namespace pentaflow
{
  namespace
  {
    constexpr std::uintmax_t largest_file = 600'000'000;
    constexpr std::size_t    most_bodies  = 1000;

    struct Declarations
    {
      explicit Declarations(const Section &section)
        : shape(section.declare(
            "Shape", "", "A formula of x, y, z and t that is negative inside."))
        , file(section.declare(
            "Surface file",
            "",
            "In 3D, instead of a shape: a closed STL surface, text or binary."))
        , scale(section.declare(
            "Scale", "1", "Multiplies the coordinates of the surface file."))
        , translation(section.declare(
            "Translation",
            "",
            "A vector of formulas of t. The body turns first, and then moves."))
        , angle(section.declare(
            "Rotation angle",
            "0",
            "A formula of t, in radians, by the right-hand rule."))
        , center(section.declare("Rotation center",
                                 "",
                                 "A point; without it, the origin. It moves "
                                 "with the body, and torque is about it."))
        , axis(section.declare(
            "Rotation axis", "0, 0, 1", "A direction, of any length."))
      {
      }

      Parameter shape, file, scale, translation, angle, center, axis;
    };

    std::string
    contents_of(const std::filesystem::path &file)
    {
      std::error_code failure;
      const auto      size = std::filesystem::file_size(file, failure);
      if (failure)
        throw input_error("There is no such file to read (",
                          failure.message(),
                          "). The path is relative to the file that names it.");
      if (size > largest_file)
        throw input_error("It has more than ",
                          largest_file / 1'000'000,
                          " MB. Export a coarser surface.");

      std::string bytes(size, '\0');
      if (!std::ifstream(file, std::ios::binary)
             .read(bytes.data(), static_cast<std::streamsize>(size)))
        throw input_error("It cannot be read. Check its permissions.");
      return bytes;
    }

    std::shared_ptr<const Surface>
    read_surface(const Parameter &file, const double scale)
    {
      const std::filesystem::path path = file.path();
      try
        {
          std::vector<Triangle> triangles = parse_stl(contents_of(path));
          for (Triangle &triangle : triangles)
            for (auto &corner : triangle)
              for (double &coordinate : corner)
                coordinate *= scale;
          return std::make_shared<const Surface>(triangles);
        }
      catch (const Error &error)
        {
          file.refuse(error.what());
        }
    }

    /// A field does not say which coordinates it uses, so it is tried out.
    void
    require_time_alone(const Parameter &parameter, const Field &field)
    {
      constexpr double time = 0.618;
      if (!field.is_constant() &&
          (!field.depends_on_time() ||
           std::abs(field({{0, 0, 0, time}}) - field({{1.1, 2.3, 4.7, time}})) >
             0))
        parameter.refuse("A body is rigid, so this may depend on t alone. To "
                         "deform a body, let its Shape depend on t.");
    }

    /// Written as a vector of formulas of t, or as a point.
    VectorField
    read_vector(const Parameter &parameter, const unsigned int dimension)
    {
      if (!parameter.given())
        return {{Field(0.), Field(0.), Field(0.)}};
      if (dimension > 1 && parameter.text().find(';') == std::string::npos)
        {
          const Point point = parameter.point(dimension);
          return {{Field(point[0]), Field(point[1]), Field(point[2])}};
        }

      VectorField vector = parameter.vector_field(dimension);
      for (const Field &component : vector)
        require_time_alone(parameter, component);
      return vector;
    }

    Motion
    read_motion(const Declarations &given, const unsigned int dimension)
    {
      Motion motion;
      if (given.translation.given())
        motion.translation = given.translation.vector_field(dimension);
      for (const Field &component : motion.translation)
        require_time_alone(given.translation, component);

      motion.angle = given.angle.field();
      require_time_alone(given.angle, motion.angle);
      if (dimension == 1 && !motion.angle.is_zero())
        given.angle.refuse("Nothing can turn in one dimension. Remove it.");

      motion.center = read_vector(given.center, dimension);
      motion.axis   = read_vector(given.axis, 3);
      const bool is_tilted =
        !motion.axis[0].is_zero() || !motion.axis[1].is_zero();
      if (!is_tilted && motion.axis[2].is_zero())
        given.axis.refuse("Give a direction that is not zero.");
      if (is_tilted && dimension < 3)
        given.axis.refuse("Below three dimensions the axis is z. Remove it.");
      return motion;
    }

    Body
    read_body(const Section     &section,
              const std::string &name,
              const unsigned int dimension)
    {
      const Declarations given(section);
      if (given.shape.given() == given.file.given())
        throw input_error("The body '",
                          name,
                          "' needs either a Shape or a Surface file, and not "
                          "both.");

      Body body;
      body.name          = name;
      body.motion        = read_motion(given, dimension);
      const double scale = given.scale.positive_real();
      if (given.shape.given() && scale != 1)
        given.scale.refuse("It scales a surface file only. Remove it.");

      if (given.shape.given())
        body.shape = given.shape.field();
      else if (dimension == 3)
        body.surface = read_surface(given.file, scale);
      else
        given.file.refuse("An STL surface needs Dimension = 3. Give a Shape.");
      return body;
    }
  } // namespace

  std::vector<Body>
  read_bodies(const Section &root, const unsigned int dimension)
  {
    const Section section = root.subsection("Bodies");
    const auto    names   = section.subsection_names();
    if (names.size() > most_bodies)
      throw input_error("There are more than ",
                        most_bodies,
                        " bodies. Unite those that move together.");

    std::vector<Body> bodies;
    bodies.reserve(names.size());
    for (const std::string &name : names)
      bodies.push_back(read_body(section.subsection(name), name, dimension));
    return bodies;
  }

  void
  describe_bodies(const Section &root)
  {
    const Declarations example(root.subsection("Bodies").subsection("a body"));
  }
} // namespace pentaflow
