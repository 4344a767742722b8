#pragma once

#include <memory>

namespace pentaflow
{
  /**
   * Starts MPI and the other libraries, and ends them. Make one first thing in
   * `main()`, unless your program has deal.II's `MPI_InitFinalize`. It must
   * outlive every Simulation.
   */
  class Environment
  {
  public:
    Environment();
    ~Environment();

    /// Whether this is the rank that should print.
    bool
    is_root() const;

  private:
    struct Libraries;
    std::unique_ptr<Libraries> libraries;
  };
} // namespace pentaflow
