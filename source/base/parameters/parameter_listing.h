#pragma once

#include <pentaflow/base/parameter_store.h>

#include <iosfwd>
#include <memory>

namespace dealii
{
  class ParameterHandler;
}

namespace pentaflow::inline base
{
  /// The declared parameters and their values, in deal.II's ParameterHandler.
  class ParameterListing
  {
  public:
    ParameterListing();
    ~ParameterListing();

    void
    declare(const ParameterPath &path,
            const std::string   &default_value,
            const Pattern       &pattern,
            const std::string   &help);

    /// Passes over a value that does not fit, which its conversion refuses.
    void
    set(const ParameterPath &path,
        const Pattern       &pattern,
        const std::string   &value);

    void
    print(std::ostream &out, ListingFormat format) const;

  private:
    void
    print_markdown(std::ostream &out) const;

    /// The manual's rows for one subsection.
    struct Table
    {
      std::string title;
      std::string rows;
    };

    /// One for each subsection, in the order of declaration.
    std::vector<Table> tables;

    std::unique_ptr<dealii::ParameterHandler> handler;
  };
} // namespace pentaflow::inline base
