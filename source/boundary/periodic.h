#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow::inline boundary
{
  /// Names a translated partner. The mesh then joins the two, so that neither
  /// has facets.
  class Periodic : public Condition
  {
  public:
    Periodic(const Section &section, unsigned int /*dimension*/)
      : partner(
          section
            .declare("Partner",
                     "",
                     Pattern::text,
                     "The boundary of which this one is a translated copy.")
            .text())
    {
    }

    explicit Periodic(std::string name)
      : partner(std::move(name))
    {
    }

    std::string partner;
  };
} // namespace pentaflow::inline boundary
