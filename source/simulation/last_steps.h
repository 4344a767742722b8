#pragma once

#include <pentaflow/output/summary.h>

#include <deque>

namespace pentaflow::inline simulation
{
  /// The forces and flows in the last steps of a steady run on a mesh.
  class LastSteps
  {
  public:
    /// Takes the @p values after each step.
    void
    add(const Iteration &iteration, Figures values);

    std::map<std::string, Summary::Unconverged>
    statistics() const;

    /// Sentences for the run's message, if there are statistics.
    std::string
    description() const;

  private:
    std::deque<Figures> accepted;
  };
} // namespace pentaflow::inline simulation
