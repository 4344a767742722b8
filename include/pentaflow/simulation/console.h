#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <iostream>

namespace pentaflow::inline simulation
{
  /// Standard output, on the root alone.
  class Console
  {
  public:
    /// A quiet one prints only notes.
    explicit Console(const Communicator &communicator, const bool quiet = false)
      : is_root(communicator.is_root())
      , is_quiet(quiet)
    {
    }

    template <typename... Pieces>
    void
    line(const Pieces &...pieces) const
    {
      if (!is_quiet)
        print(concatenate(pieces...));
    }

    Notes
    notes() const
    {
      return [*this](const std::string &message) { print("Note: " + message); };
    }

  private:
    void
    print(const std::string &text) const
    {
      if (is_root)
        std::cout << text << '\n' << std::flush;
    }

    bool is_root;
    bool is_quiet;
  };
} // namespace pentaflow::inline simulation
