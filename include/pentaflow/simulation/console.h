#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <iostream>
#include <memory>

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
      return [*this](const std::string &message) {
        print("Note: " + message);
        printed->push_back(message);
      };
    }

    /// Those of all copies of this console.
    const std::vector<std::string> &
    notes_so_far() const
    {
      return *printed;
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

    std::shared_ptr<std::vector<std::string>> printed =
      std::make_shared<std::vector<std::string>>();
  };
} // namespace pentaflow::inline simulation
