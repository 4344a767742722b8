#include "parameter_listing.h"

#include <pentaflow/base/text.h>

#include <deal.II/base/parameter_handler.h>

namespace pentaflow
{
  namespace
  {
    template <typename Action>
    void
    in_subsection_of(const ParameterPath      &path,
                     dealii::ParameterHandler &handler,
                     const Action             &action)
    {
      for (std::size_t i = 0; i + 1 < path.size(); ++i)
        handler.enter_subsection(quote_if_needed(path[i]));
      action();
      for (std::size_t i = 0; i + 1 < path.size(); ++i)
        handler.leave_subsection();
    }
  } // namespace

  ParameterListing::ParameterListing()
    : handler(std::make_unique<dealii::ParameterHandler>())
  {
  }

  ParameterListing::~ParameterListing() = default;

  void
  ParameterListing::declare(const ParameterPath &path,
                            const std::string   &default_value,
                            const std::string   &help)
  {
    in_subsection_of(path, *handler, [&] {
      handler->declare_entry(
        path.back(), default_value, dealii::Patterns::Anything(), help);
    });
  }

  void
  ParameterListing::set(const ParameterPath &path, const std::string &value)
  {
    in_subsection_of(path, *handler, [&] { handler->set(path.back(), value); });
  }

  void
  ParameterListing::print(std::ostream &out) const
  {
    using Handler = dealii::ParameterHandler;
    handler->print_parameters(out,
                              Handler::PRM | Handler::KeepDeclarationOrder);
  }
} // namespace pentaflow
