// Uses all that the headers of commit a086841 offered. It has only to compile
// and link, against the installation of any later commit.

#include <pentaflow/base/error.h>
#include <pentaflow/base/field.h>
#include <pentaflow/base/formula.h>
#include <pentaflow/base/parameters.h>
#include <pentaflow/base/point.h>
#include <pentaflow/cases/case.h>
#include <pentaflow/mesh/grid.h>
#include <pentaflow/mesh/mesh.h>
#include <pentaflow/output/final_state.h>
#include <pentaflow/physics/flow.h>
#include <pentaflow/physics/formulation.h>
#include <pentaflow/physics/gas.h>

#include <type_traits>

namespace released
{
  using namespace pentaflow;

  template <typename... Values>
  void
  use(const Values &.../*values*/)
  {
  }

  static_assert(std::is_same_v<Point, std::array<double, 4>> && time_axis == 3);
  static_assert(std::is_same_v<Figures, std::map<std::string, double>>);
  static_assert(std::is_same_v<VectorField, std::array<Field, 3>>);
  static_assert(std::is_base_of_v<std::runtime_error, Error>);
  static_assert(static_cast<int>(ExitStatus::solver_failed) == 3);

  void
  use_base(const Section &section, Symbols &symbols)
  {
    use(Error(ExitStatus::other, concatenate(1, "")).status,
        ExitStatus::done,
        ExitStatus::bad_input,
        input_error(1),
        solver_error(1),
        to_string(Point(), 2),
        Index{no_index});

    const Field field(Field::Function([](const Point &) { return 1.0; }),
                      false);
    use(field({}),
        field.is_constant(),
        Field(0).is_zero(),
        field.depends_on_time());
    symbols.define("a", 1.0);
    symbols.define("b", symbols.compile("a"));

    const Parameter value = section.subsection("A").declare("B", "", "");
    use(section.peek("B"), section.subsection_names());
    use(value.given(),
        value.text(),
        value.boolean(),
        value.real(),
        value.positive_real(),
        value.integer(0, 1),
        value.choice({"a"}));
    use(value.reals(),
        value.names(),
        value.paths(),
        value.path(),
        value.point(2),
        value.points(2),
        value.segments(2));
    use(value.field(),
        value.vector_field(2),
        PartialVectorField(value.partial_vector_field(2)));
    value.refuse("");
  }

  void
  use_gas(const Section &root)
  {
    const Gas gas = {287, 1.4, 0.71, Gas::ViscosityLaw::constant, 1, 1, 1};
    use(gas.R,
        gas.gamma,
        gas.prandtl_number,
        gas.viscosity_law,
        gas.reference_viscosity,
        gas.reference_temperature,
        gas.sutherland_temperature,
        Gas::ViscosityLaw::inviscid,
        Gas::ViscosityLaw::sutherland);
    use(gas.is_viscous(),
        gas.cp(),
        gas.density(1.0, 1.0),
        gas.sound_speed(1.0),
        gas.conductivity(gas.viscosity(1.0)),
        read_gas(root),
        Formulation::conservative,
        Formulation::reduced);
  }

  void
  use_mesh(const Notes &notes)
  {
    const Mesh mesh = make_grid(
      {{0, 1}},
      [](const Point &, const unsigned int axis, const bool upper) {
        return box_side_name(axis, upper);
      },
      [](const Point &) { return true; },
      0);
    const BoundaryFacet facet = mesh.facets.front();
    use(mesh.dimension,
        mesh.points,
        mesh.numbers,
        mesh.cell_vertices,
        mesh.boundary_names,
        mesh.shared_numbers,
        mesh.owners,
        mesh.space_time,
        mesh.n_cells(),
        mesh.cell(facet.cell),
        facet.opposite,
        facet.boundary,
        Mesh::bottom,
        Mesh::top);
    notes("");
  }

  void
  use_state(const FinalState           &state,
            const FinalState::Quantity &quantity,
            const FinalState::Region   &region)
  {
    use(state.time(),
        state.dimension(),
        state.gas(),
        state.integrate(quantity),
        state.maximum(quantity),
        state.mass_flow(0, 0),
        state.mass_flow(0, 0, region));
    const Sample gas =
      state.sample(std::vector<Point>(1))[0].value_or(Sample());
    use(gas.pressure, gas.velocity[2], gas.temperature, gas.density, gas.mach);
    const SurfaceRow row = state.surface("")[0];
    use(row.point, row.pressure, row.shear[2], row.heat_flux);
    const Flow flow = state.flow("");
    use(flow.mass,
        flow.force[2],
        flow.heat,
        flow.power,
        flow.viscous_force[2],
        flow.conduction,
        flow.torque[2]);
  }

  void
  use_cases(const CaseInput   &input,
            const Equations   &equations,
            const CaseFactory &factory,
            Symbols           &symbols)
  {
    use(input.section,
        input.root,
        input.dimension,
        equations.dimension,
        equations.gas,
        equations.formulation);
    register_case(
      "", Dimensions{.lowest = 1, .highest = 3, .usual = 2}, factory);
    const std::unique_ptr<Case> object = factory(input);
    object->define(symbols, equations);
    use(
      object->settings(), object->mesh_generator(equations)(), &Case::figures);
  }
} // namespace released
