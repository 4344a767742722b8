#pragma once

namespace pentaflow
{
  /// The whole program, from starting MPI to the exit status.
  int
  run_program(int argc, char **argv);
} // namespace pentaflow
