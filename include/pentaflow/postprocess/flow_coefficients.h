#pragma once

#include <pentaflow/base/figures.h>
#include <pentaflow/base/parameters.h>
#include <pentaflow/solver/march.h>

#include <optional>

namespace pentaflow::inline postprocess
{
  /// The section `Flow coefficient`.
  struct FlowCoefficientSettings
  {
    Parameter inlet;
    Parameter outlet;

    /// Zero for none.
    double area;
  };

  /// Nothing if the section is empty.
  std::optional<FlowCoefficientSettings>
  read_flow_coefficient(const Section &root);

  /// How easily the gas passes from an inlet to an outlet. The definitions are
  /// in doc/guide/flow_coefficients.md.
  class FlowCoefficients
  {
  public:
    static constexpr std::array figure_names = {
      "discharge coefficient", "loss coefficient", "Kv", "Cv"};

    /// Refuses boundaries that are not among the @p names, or let no gas pass.
    FlowCoefficients(const FlowCoefficientSettings  &settings,
                     const Problem                  &problem,
                     const std::vector<std::string> &names);

    /// Collective. Those that have a value. The @p notes say why others do not.
    Figures
    figures(const Snapshot       &state,
            std::span<const Flow> flows,
            const Communicator   &communicator,
            const Notes          &notes) const;

  private:
    Gas                       gas;
    std::vector<unsigned int> inlets;
    std::vector<unsigned int> outlets;
    double                    area;
  };
} // namespace pentaflow::inline postprocess
