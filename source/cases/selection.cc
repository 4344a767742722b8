#include <pentaflow/base/error.h>
#include <pentaflow/base/registry.h>
#include <pentaflow/base/text.h>
#include <pentaflow/cases/selection.h>

#include <dlfcn.h>

#include <algorithm>

namespace pentaflow::inline cases
{
  namespace
  {
    struct Registration
    {
      Dimensions  dimensions;
      CaseFactory factory;
    };

    Registry<Registration> &
    registry()
    {
      static Registry<Registration> cases;
      return cases;
    }

    /// Their classes register themselves. They stay loaded to the end.
    void
    load_libraries(const Section &root)
    {
      const Parameter libraries =
        root.declare("Libraries",
                     "",
                     Pattern::files,
                     "Shared libraries with further cases, boundary "
                     "conditions, source terms and derived quantities. They "
                     "are programs: name only those that you trust.");
      for (const std::filesystem::path &file : libraries.paths())
        if (dlopen(file.c_str(), RTLD_NOW) == nullptr)
          libraries.refuse(concatenate(
            "Cannot load ",
            dlerror(),
            ". Check the path, and build the library against this pentaflow."));
    }

    std::unique_ptr<Case>
    create(const std::string  &name,
           const Registration &registered,
           const Section      &root,
           const unsigned int  dimension)
    {
      return registered.factory(
        {root.subsection(capitalized(name)), root, dimension});
    }

    /// Whether the user chose something that a setting of the case was not
    /// written for: another mesh, or another type of boundary.
    bool
    has_rival(const Statement &setting, const Section &root)
    {
      const ParameterPath &path = setting.path;
      if (path.size() == 3 && same_name(path[0], "Boundary conditions"))
        {
          const Section conditions = root.subsection(path[0]);
          return std::ranges::count(conditions.subsection_names(), path[1]) >
                   0 &&
                 !conditions.subsection(path[1]).peek("Type").empty();
        }
      if (path.size() != 2 || !same_name(path[0], "Mesh"))
        return false;

      const Section mesh   = root.subsection(path[0]);
      const auto    is_set = [&](const char *name) {
        return !mesh.peek(name).empty();
      };
      const bool yields_to_box = same_name(path[1], "File") ||
                                 same_name(path[1], "Scale") ||
                                 same_name(path[1], "Generator") ||
                                 same_name(path[1], "Generator arguments");
      return is_set("File") || is_set("Generator") ||
             (yields_to_box &&
              (is_set("Lower corner") || is_set("Upper corner") ||
               is_set("Subdivisions")));
    }
  } // namespace

  SelectedCase
  select_case(ParameterStore &store)
  {
    const Section root = store.root();
    load_libraries(root);

    const auto choice =
      root.declare("Case",
                   "generic",
                   Pattern::choice(registry().names()),
                   "A case class, whose settings this file may override: " +
                     join(registry().names()) + ".");
    const auto &[name, registered] = registry().choose(choice);
    SelectedCase selected;
    selected.name = name;

    const Dimensions allowed   = registered.dimensions;
    const auto       dimension = root.declare("Dimension",
                                        std::to_string(allowed.usual),
                                        Pattern::integer(1, 3),
                                        "Of space: 1, 2 or 3.");
    store.read_constants();
    selected.dimension = dimension.integer();
    if (selected.dimension < allowed.lowest ||
        selected.dimension > allowed.highest)
      dimension.refuse(concatenate("The case '",
                                   selected.name,
                                   "' does not have it. Set it to ",
                                   allowed.usual,
                                   "."));

    selected.object = create(name, registered, root, selected.dimension);
    auto settings   = parse_parameter_text(
      selected.object->settings(), "The settings of '" + selected.name + "'");
    std::erase_if(settings, [&](const Statement &setting) {
      return has_rival(setting, root);
    });
    store.add_defaults(settings);
    return selected;
  }

  void
  describe_cases(const Section &root)
  {
    for (const auto &entry : registry().all())
      declare_only([&] {
        create(entry.first, entry.second, root, entry.second.dimensions.usual);
      });
  }
} // namespace pentaflow::inline cases

void
pentaflow::register_case(const std::string &name,
                         const Dimensions  &dimensions,
                         const CaseFactory &factory)
{
  registry().add(name, {dimensions, factory});
}
