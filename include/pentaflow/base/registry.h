#pragma once

#include <pentaflow/base/parameters.h>
#include <pentaflow/base/text.h>

#include <map>
#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /**
   * The classes of one kind that a parameter file can name, with an @p Entry
   * that makes each. They add themselves as the program or a library loads.
   */
  template <typename Entry>
  class Registry
  {
  public:
    /// A name that is taken is refused only if someone chooses it, since
    /// nothing can be reported while a library loads.
    void
    add(const std::string &name, const Entry &entry)
    {
      entries.emplace(name, entry);
    }

    /// In the order of the alphabet.
    std::vector<std::string>
    names() const
    {
      std::vector<std::string> all;
      for (const auto &[name, entry] : entries)
        if (all.empty() || all.back() != name)
          all.push_back(name);
      return all;
    }

    /// The registered name and the entry for a @p name, in any letter case. A
    /// refusal points to the parameter that is its @p origin.
    const std::pair<const std::string, Entry> &
    find(const std::string &name, const Parameter &origin) const
    {
      const std::pair<const std::string, Entry> *found = nullptr;
      for (const auto &candidate : entries)
        if (same_name(candidate.first, name))
          {
            if (found != nullptr)
              origin.refuse("Two classes have the name '" + name +
                            "'. Register yours under another.");
            found = &candidate;
          }
      if (found == nullptr)
        origin.refuse(
          entries.empty() ?
            "There is no such class. Name its library in Libraries." :
            "It must be one of: " + join(names()) + ".");
      return *found;
    }

    const std::pair<const std::string, Entry> &
    choose(const Parameter &choice) const
    {
      return find(choice.given() ? choice.text() : "", choice);
    }

    const std::multimap<std::string, Entry> &
    all() const
    {
      return entries;
    }

  private:
    std::multimap<std::string, Entry> entries;
  };

  /// An object of this type, at namespace scope, adds an entry to a @p
  /// registry.
  template <typename Entry, Registry<Entry> &(*registry)()>
  struct Register
  {
    Register(const char *name, const Entry &entry) noexcept
    {
      registry().add(name, entry);
    }
  };
} // namespace pentaflow::inline base
