#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/base/formula.h>
#include <pentaflow/base/parameters.h>
#include <pentaflow/mesh/mesh.h>
#include <pentaflow/output/final_state.h>
#include <pentaflow/physics/formulation.h>

#include <functional>
#include <memory>
#include <string>

namespace pentaflow
{
  /// What the constructor of a case class gets.
  struct CaseInput
  {
    /// The case's own subsection, which bears its name.
    Section section;

    /// The top level, to peek() at what the user set elsewhere.
    Section root;

    unsigned int dimension;
  };

  /// What a run solves.
  struct Equations
  {
    unsigned int dimension = 0;
    Gas          gas;
    Formulation  formulation = Formulation::conservative;
    /// About the x axis, with y as the radius.
    bool is_axisymmetric = false;
    bool is_turbulent    = false;
  };

  /**
   * A flow problem in C++. A derived class reads its subsection in a
   * constructor that takes a CaseInput, overrides what it needs, and registers
   * itself in its own file:
   *
   *     const RegisterCase<Nozzle> registration("nozzle");
   *
   * The functions are called on all ranks, in the order given here.
   */
  class Case
  {
  public:
    virtual ~Case() = default;

    /// In the syntax of a parameter file. The user's settings override them.
    virtual std::string
    settings() const
    {
      return {};
    }

    /// Throws an input error if the case does not hold for these equations.
    /// Their formulation is not read yet.
    virtual void
    refuse_unfit(const Equations & /*equations*/) const
    {
    }

    /**
     * Adds constants and fields for all formulas outside `Gas`. The formulation
     * is read later, but before a field is evaluated. @p equations outlives the
     * run, so fields may keep a reference to it.
     */
    virtual void
    define(Symbols & /*symbols*/, const Equations & /*equations*/) const
    {
    }

    /// What makes the whole mesh where the settings name no other. to_mesh()
    /// makes one of a deal.II triangulation.
    virtual std::function<Mesh()>
    mesh_generator(const Equations & /*equations*/) const
    {
      return {};
    }

    /// Results for the screen and for `summary.json`.
    virtual Figures
    figures(const FinalState & /*state*/) const
    {
      return {};
    }
  };

  /// The dimensions of space that a case allows, and its default.
  struct Dimensions
  {
    unsigned int lowest  = 1;
    unsigned int highest = 3;
    unsigned int usual   = 2;
  };

  using CaseFactory = std::function<std::unique_ptr<Case>(const CaseInput &)>;

  void
  register_case(const std::string &name,
                const Dimensions  &dimensions,
                const CaseFactory &factory);

  /// Define one object of this type, at namespace scope, for each case class.
  template <typename Derived>
  struct RegisterCase
  {
    explicit RegisterCase(const char       *name,
                          const Dimensions &dimensions = {}) noexcept
    {
      register_case(name, dimensions, [](const CaseInput &input) {
        return std::make_unique<Derived>(input);
      });
    }
  };
} // namespace pentaflow
