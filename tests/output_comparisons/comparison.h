#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/cases/case.h>
#include <pentaflow/cli/program.h>

#include <array>
#include <fstream>
#include <iomanip>
#include <string>

namespace pentaflow
{
  /**
   * Writes the file `output`, of results divided by their exact values.
   * numdiff allows 1e-6, so fewer decimals make a wider tolerance.
   */
  class Ratios
  {
  public:
    Ratios()
    {
      if (Communicator().is_root())
        file.open("output");
    }

    void
    print(const std::string &name,
          const double       value,
          const double       exact,
          const int          decimals = 8)
    {
      file << name << ": " << std::fixed << std::setprecision(decimals)
           << value / exact << '\n';
    }

  private:
    std::ofstream file;
  };

  /// Runs the whole program on a case class, and returns its exit status.
  template <typename Comparison>
  int
  run_comparison(const unsigned int dimension)
  {
    const RegisterCase<Comparison> registration(
      "comparison", {dimension, dimension, dimension});

    std::string           program = "pentaflow", file = SOURCE_DIR "/case.prm";
    std::string           option = "--output", folder = "results";
    std::array<char *, 5> arguments = {
      {program.data(), file.data(), option.data(), folder.data(), nullptr}};
    return run_program(4, arguments.data());
  }
} // namespace pentaflow
