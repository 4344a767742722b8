#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <iostream>

namespace pentaflow
{
  /// Standard output, on the root alone.
  class Console
  {
  public:
    explicit Console(const Communicator &communicator)
      : speaks(communicator.is_root())
    {
    }

    template <typename... Pieces>
    void
    line(const Pieces &...pieces) const
    {
      if (speaks)
        std::cout << concatenate(pieces...) << '\n' << std::flush;
    }

    Notes
    notes() const
    {
      return [*this](const std::string &message) { line("Note: ", message); };
    }

  private:
    bool speaks;
  };
} // namespace pentaflow
