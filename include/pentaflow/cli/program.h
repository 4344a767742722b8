#pragma once

namespace pentaflow::inline cli
{
  /// The whole program, from starting MPI to the exit status.
  int
  run_program(int argc, char **argv);
} // namespace pentaflow::inline cli
