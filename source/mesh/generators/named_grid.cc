#include "named_grid.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <iomanip>
#include <set>

// An optimised deal.II does not check what its generators are given, so that is
// done here.

namespace pentaflow::inline mesh
{
  namespace
  {
    /// One argument of a generator.
    struct Argument
    {
      enum Kind
      {
        real,
        positive,
        not_negative,
        count,
        count_or_zero,

        /// The cells round a whole shell, of which a sphere can have only some
        /// numbers.
        shell_count,
        flag,
        point,
        counts
      };

      const char *name;
      Kind        kind;

      /// Whether it must exceed the argument before it.
      bool is_larger = false;
    };

    /// A function of deal.II's GridGenerator.
    struct Generator
    {
      const char           *name;
      unsigned int          least_dimension;
      std::vector<Argument> arguments;
    };

    const std::vector<Generator> &
    generators()
    {
      using enum Argument::Kind;
      const Argument left = {"left", real}, right = {"right", real, true},
                     colorize = {"colorize", flag}, center = {"center", point},
                     radius      = {"radius", positive},
                     inner       = {"inner radius", positive},
                     outer       = {"outer radius", positive, true},
                     around      = {"cells around, or 0", count_or_zero},
                     all_around  = {around.name, shell_count},
                     half_length = {"half length", positive},
                     lower       = {"lower corner", point},
                     upper       = {"upper corner", point, true};
      static const std::vector<Generator> all = {
        {"channel_with_cylinder",
         2,
         {{"shell width", not_negative},
          {"shells", count_or_zero},
          {"skewness", not_negative},
          colorize}},

        {"concentric_hyper_shells",
         2,
         {center,
          inner,
          outer,
          {"shells", count},
          {"skewness", not_negative},
          all_around,
          colorize}},
        {"cylinder", 2, {radius, half_length}},
        {"cylinder_shell",
         3,
         {{"length", positive},
          inner,
          outer,
          around,
          {"cells along, or 0", count_or_zero}}},
        {"eccentric_hyper_shell",
         2,
         {{"inner center", point},
          {"outer center", point},
          inner,
          outer,
          all_around}},
        {"half_hyper_ball", 2, {center, radius}},
        {"half_hyper_shell", 2, {center, inner, outer, around, colorize}},
        {"hyper_ball", 2, {center, radius, {"round inside", flag}}},
        {"hyper_ball_balanced", 2, {center, radius}},
        {"hyper_cube", 1, {left, right, colorize}},
        {"hyper_cube_slit", 2, {left, right, colorize}},
        {"hyper_cube_with_cylindrical_hole",
         2,
         {inner,
          outer,
          {"length", positive},
          {"cells along", count},
          colorize}},
        {"hyper_L", 2, {left, right, colorize}},
        {"hyper_rectangle", 1, {lower, upper, colorize}},
        {"hyper_shell", 2, {center, inner, outer, all_around, colorize}},
        {"plate_with_a_hole",
         2,
         {inner,
          outer,
          {"pad below", not_negative},
          {"pad above", not_negative},
          {"pad left", not_negative},
          {"pad right", not_negative},
          center,
          {"polar manifold id", count_or_zero},
          {"transfinite manifold id", count_or_zero},
          {"length", positive},
          {"slices", count},
          colorize}},
        {"quarter_hyper_ball", 2, {center, radius}},
        {"quarter_hyper_shell", 2, {center, inner, outer, around, colorize}},
        {"subdivided_cylinder",
         3,
         {{"cells along", count}, radius, half_length}},
        {"subdivided_hyper_cube",
         1,
         {{"cells along a side", count}, left, right, colorize}},
        {"subdivided_hyper_rectangle",
         1,
         {{"cells along each axis", counts}, lower, upper, colorize}},
        {"torus",
         3,
         {{"radius of the ring", positive},
          {"radius of the tube", positive},
          {"cells along", count},
          {"angle", positive}}},
        {"truncated_cone",
         2,
         {{"left radius", positive}, {"right radius", positive}, half_length}}};
      return all;
    }

    /// Turns a user's arguments into deal.II's, one after another.
    class ArgumentReader
    {
    public:
      ArgumentReader(const Parameter   &given,
                     const std::string &generator_usage,
                     const unsigned int mesh_dimension)
        : parameter(given)
        , usage(generator_usage)
        , dimension(mesh_dimension)
      {
      }

      std::string
      read(const Argument &argument, const std::string &text)
      {
        if (argument.kind == Argument::flag)
          {
            const auto truth = to_boolean(text);
            require(truth.has_value(), argument, "true or false");
            return truth.value_or(false) ? "true" : "false";
          }

        const bool is_list =
          argument.kind == Argument::point || argument.kind == Argument::counts;
        const auto items = split(text, ',');
        require(items.size() == (is_list ? dimension : 1),
                argument,
                is_list ?
                  concatenate(dimension, " numbers, with ',' between them") :
                  "one number");
        std::vector<std::string> numbers;
        for (unsigned int i = 0; i < items.size(); ++i)
          {
            const double value = parameter.to_real(items[i]);
            check(argument, value);
            require(!argument.is_larger || value > last[i],
                    argument,
                    "above the argument before it");
            last[i] = value;
            numbers.push_back(concatenate(std::setprecision(17), value));
          }
        return join(numbers, ",");
      }

      /// The product of all counts so far.
      double n_cells = 1;

    private:
      void
      check(const Argument &argument, const double value)
      {
        require(argument.kind != Argument::positive || value > 0,
                argument,
                "positive");
        require(argument.kind != Argument::not_negative || value >= 0,
                argument,
                "0 or more");
        require(argument.kind != Argument::shell_count || dimension < 3 ||
                  std::set<double>{0, 6, 12, 24, 48, 96}.contains(value),
                argument,
                "0, 6, 12, 24, 48 or 96");

        const bool may_be_zero = argument.kind == Argument::count_or_zero ||
                                 argument.kind == Argument::shell_count;
        if (!may_be_zero && argument.kind != Argument::count &&
            argument.kind != Argument::counts)
          return;
        const double least = may_be_zero ? 0 : 1;
        require(value >= least && value <= 1e6 && value == std::round(value),
                argument,
                concatenate("a whole number from ", least, " to a million"));
        n_cells *= std::max(value, 1.0);
      }

      void
      require(const bool         is_fit,
              const Argument    &argument,
              const std::string &wanted) const
      {
        if (!is_fit)
          parameter.refuse(concatenate("The argument '",
                                       argument.name,
                                       "' must be ",
                                       wanted,
                                       ". All are: ",
                                       usage,
                                       "."));
      }

      const Parameter   &parameter;
      const std::string &usage;
      unsigned int       dimension;
      Point              last = {};
    };
  } // namespace

  std::vector<std::string>
  generator_names()
  {
    std::vector<std::string> names(generators().size());
    std::ranges::transform(generators(), names.begin(), &Generator::name);
    return names;
  }

  NamedGrid
  read_named_grid(const Parameter   &name,
                  const Parameter   &arguments,
                  const unsigned int dimension)
  {
    const Generator &generator = generators()[name.choice()];
    if (dimension < generator.least_dimension || dimension > 3)
      name.refuse(concatenate("deal.II does not make it with ",
                              dimension,
                              dimension == 1 ? " coordinate" : " coordinates",
                              ". Choose another mesh."));

    std::vector<std::string> titles(generator.arguments.size());
    std::ranges::transform(
      generator.arguments, titles.begin(), &Argument::name);
    const std::string        usage = join(titles, " : ");
    std::vector<std::string> items =
      split(arguments.given() ? arguments.text() : "", ':');
    if (items.size() != titles.size())
      arguments.refuse(concatenate(generator.name,
                                   " takes ",
                                   titles.size(),
                                   ", with ':' between them: ",
                                   usage,
                                   "."));

    ArgumentReader reader(arguments, usage, dimension);
    for (std::size_t i = 0; i < items.size(); ++i)
      items[i] = reader.read(generator.arguments[i], items[i]);
    const bool counts_one_side =
      generator.name == std::string("subdivided_hyper_cube");
    require_room_for(std::pow(reader.n_cells, counts_one_side ? dimension : 1) *
                     factorial(dimension));
    return {generator.name, join(items, " : "), usage};
  }
} // namespace pentaflow::inline mesh
