#include "command_line.h"

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/simulation/check.h>
#include <pentaflow/simulation/setup.h>
#include <pentaflow/simulation/signals.h>

#include <deal.II/base/config.h>

#include <boost/program_options.hpp>

#include <iostream>

namespace pentaflow::inline cli
{
  namespace
  {
    namespace po = boost::program_options;
    using Words  = std::vector<std::string>;

    po::options_description
    documented_options()
    {
      po::options_description options("Options");
      // clang-format off
      options.add_options()
        ("output", po::value<std::string>()->value_name("DIR"),
         "the result folder (default: output/ and the file's stem)")
        ("set", po::value<Words>()->value_name("NAME=VALUE"),
         "override a parameter, as in --set 'Time/Slabs=100'; may be repeated. "
         "With --set -, each line of the standard input is such a setting")
        ("check",
         "read everything, describe the mesh and the memory needed, and stop")
        ("resume", "go on from the newest checkpoint in the result folder")
        ("print-parameters", "print all parameters with their help")
        ("markdown", "with --print-parameters: print them as tables")
        ("json", "with --print-parameters: as deal.II's JSON")
        ("xml", "with --print-parameters: as deal.II's XML")
        ("version", "print the version")
        ("help,h", "print this text");
      // clang-format on
      return options;
    }

    po::variables_map
    parse(const int argc, const char *const *argv)
    {
      po::options_description options = documented_options();
      options.add_options()("file", po::value<Words>());
      po::positional_options_description positional;
      positional.add("file", -1);

      po::variables_map values;
      try
        {
          po::store(po::command_line_parser(argc, argv)
                      .options(options)
                      .positional(positional)
                      .style(po::command_line_style::default_style ^
                             po::command_line_style::allow_guessing)
                      .run(),
                    values);
        }
      catch (const po::error &error)
        {
          throw input_error("Cannot read the command line: ",
                            error.what(),
                            ". See pentaflow --help.");
        }
      return values;
    }

    /// Collective, since a launcher gives the standard input to the root alone.
    Words
    piped_settings()
    {
      // With more, parameters.prm would pass the limit of a parameter file.
      constexpr std::streamsize most_bytes = 900'000;

      const Communicator comm;
      std::string        text;
      if (comm.is_root())
        {
          text.resize(most_bytes + 1);
          text.resize(std::cin.read(text.data(), most_bytes + 1).gcount());
        }
      text = comm.broadcast(text);
      if (std::ssize(text) > most_bytes)
        throw input_error("The settings on the standard input pass their limit "
                          "of 900 kB. Give fewer values, or fewer digits.");

      Words lines = decode_lines(text);
      std::erase_if(lines, [](const auto &line) { return trim(line).empty(); });
      if (lines.empty())
        throw input_error("--set - finds nothing on the standard input. Give "
                          "it a line NAME=VALUE for each setting.");
      return lines;
    }

    SimulationInput
    input_in(const po::variables_map &values)
    {
      if (!values.contains("file") || values["file"].as<Words>().size() != 1)
        throw input_error(
          "Name one parameter file, as in 'pentaflow FILE.prm'. "
          "See pentaflow --help.");
      SimulationInput input = {.file    = values["file"].as<Words>().front(),
                               .resumes = values.contains("resume")};
      if (values.contains("set"))
        for (const std::string &argument : values["set"].as<Words>())
          for (std::string &setting :
               argument == "-" ? piped_settings() : Words{argument})
            input.settings.push_back(std::move(setting));
      if (values.contains("output"))
        {
          input.output = values["output"].as<std::string>();
          if (input.output.empty())
            throw input_error("--output is empty. Name a folder.");
        }
      return input;
    }

    ListingFormat
    format_in(const po::variables_map &values)
    {
      for (const auto &[option, format] :
           {std::pair{"xml", ListingFormat::xml},
            {"json", ListingFormat::json},
            {"markdown", ListingFormat::markdown}})
        if (values.contains(option))
          return format;
      return ListingFormat::prm;
    }

    void
    print_information(const po::variables_map &values)
    {
      if (values.contains("help"))
        std::cout << "Solves the compressible Navier-Stokes equations on "
                     "space-time meshes.\n\n"
                     "Usage: [mpirun -np N] pentaflow FILE.prm [options]\n\n"
                  << documented_options()
                  << "\nExit status: 0 done, 2 bad input, 3 the solver failed, "
                     "4 stopped with a\ncheckpoint, 1 anything else.\n";
      else if (values.contains("version"))
        std::cout << "pentaflow " PENTAFLOW_VERSION
                     " (deal.II " DEAL_II_PACKAGE_VERSION ")\n";
      else
        all_parameters()->print(std::cout, format_in(values));
    }
  } // namespace

  void
  run_command_line(const int argc, const char *const *argv)
  {
    const po::variables_map values = parse(argc, argv);

    if (values.contains("help") || values.contains("version") ||
        values.contains("print-parameters"))
      {
        if (Communicator().is_root())
          print_information(values);
      }
    else if (values.contains("check"))
      check(input_in(values));
    else
      {
        const SimulationInput input = input_in(values);
        catch_signals();
        run_all(input);
      }
  }
} // namespace pentaflow::inline cli
