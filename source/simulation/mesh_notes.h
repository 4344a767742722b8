#pragma once

#include <pentaflow/simulation/console.h>

#include <set>

namespace pentaflow::inline simulation
{
  /// Passes notes on. In a run with many meshes it holds them back until their
  /// mesh proves to be one that counts, and gives each kind only once.
  class MeshNotes
  {
  public:
    explicit MeshNotes(const Console &console)
      : print(console.notes())
    {
    }

    void
    add(const std::string &note)
    {
      if (holds_back)
        held.push_back(note);
      else
        print(note);
    }

    /// For one that holds whatever becomes of the mesh.
    void
    add_lasting(const std::string &note)
    {
      if (!holds_back || kinds.insert(kind_of(note)).second)
        print(note);
    }

    void
    discard()
    {
      held.clear();
    }

    void
    release()
    {
      for (const std::string &note : held)
        add_lasting(note);
      held.clear();
    }

    bool holds_back = false;

  private:
    static std::string
    kind_of(std::string note)
    {
      std::erase_if(note, [](const char c) {
        return std::string_view("0123456789.e+-").find(c) !=
               std::string_view::npos;
      });
      return note;
    }

    Notes                    print;
    std::vector<std::string> held;
    std::set<std::string>    kinds;
  };
} // namespace pentaflow::inline simulation
