// Runs a parameter file, and writes what it said and found into the file
// `output`, less all that depends on the machine or on the solver's path.

#include <pentaflow/cli/program.h>

#include <boost/algorithm/string.hpp>
#include <nlohmann/json.hpp>

#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <vector>

namespace
{
  const std::filesystem::path results = "results";

  /// Returns the exit status.
  int
  run_into(std::ostream &screen, char *parameter_file)
  {
    std::string           program = "pentaflow", option = "--output";
    std::string           folder    = results;
    std::array<char *, 5> arguments = {
      {program.data(), parameter_file, option.data(), folder.data(), nullptr}};

    auto *const out    = std::cout.rdbuf(screen.rdbuf());
    auto *const error  = std::cerr.rdbuf(screen.rdbuf());
    const int   status = pentaflow::run_program(4, arguments.data());
    std::cout.rdbuf(out);
    std::cerr.rdbuf(error);
    return status;
  }

  void
  print_summary(std::ostream &out)
  {
    const auto summary =
      nlohmann::json::parse(std::ifstream(results / "summary.json"));
    for (const char *key : {"status", "method", "slabs", "cells", "unknowns"})
      out << key << ": " << summary.at(key) << '\n';
    for (const auto &[name, value] : summary.at("figures").items())
      out << name << ": " << value.get<double>() << '\n';
  }

  void
  print_cell(std::ostream &out, const std::string &cell)
  {
    std::istringstream text(cell);
    if (double value = 0; text >> value && text.eof())
      out << (std::abs(value) < 1e-8 ? 0 : value);
    else
      out << (cell.empty() ? "-" : cell);
  }

  void
  print_table(std::ostream &out, const std::string &name)
  {
    std::ifstream            table(results / name);
    std::vector<std::string> titles, cells;
    if (table)
      out << '\n' << name << '\n';
    for (std::string row; std::getline(table, row); out << '\n')
      {
        boost::split(cells, row, [](const char c) { return c == ','; });
        if (titles.empty())
          titles = cells;
        for (std::size_t i = 0; i < cells.size(); ++i)
          if (!titles.at(i).ends_with("iterations") && titles[i] != "volume")
            print_cell(out << (i > 0 ? " " : ""), cells[i]);
      }
  }
} // namespace

int
main(const int argc, char **argv)
try
  {
    if (argc != 2)
      throw std::invalid_argument("Name one parameter file.");
    std::stringstream screen;
    const int         status = run_into(screen, argv[1]);

    // Only the first rank speaks.
    if (screen.str().empty())
      return 0;
    std::ofstream out("output");
    out << std::setprecision(9) << "exit status: " << status << '\n';
    const std::string folder = std::filesystem::path(argv[1]).parent_path();
    for (std::string line; std::getline(screen, line);)
      if (line.starts_with("Note: ") || line.starts_with("Error: "))
        out << boost::erase_all_copy(line, folder + "/") << '\n';

    if (!exists(results / "summary.json"))
      return 0;
    print_summary(out);
    for (const std::string name :
         {"history", "boundaries", "probes", "lines", "surfaces"})
      print_table(out, name + ".csv");
    std::filesystem::remove_all(results);
    return 0;
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
