#include "heat_capacity.h"

#include <algorithm>

namespace pentaflow::inline physics
{
  namespace
  {
    constexpr double log_step = 0.01;
  }

  HeatCapacity::HeatCapacity(const double cp)
    : pieces{{1, cp, 0, cp, 0}}
  {
  }

  HeatCapacity::HeatCapacity(const Function &cp,
                             const double    from,
                             const double    to)
    : lowest(from)
    , highest(to)
  {
    const auto count = static_cast<unsigned int>(
      std::max(1.0, std::round(std::log(to / from) / log_step)));
    pieces_per_log = count / std::log(to / from);

    pieces.push_back({from, cp(from), 0, 0, cp(from) * std::log(from)});
    for (unsigned int i = 1; i <= count; ++i)
      {
        const double T = i == count ? to : from * std::exp(i / pieces_per_log);
        Piece       &last = pieces.back();
        last.slope        = (cp(T) - last.cp) / (T - last.T);
        const Values end  = within(last, T);
        pieces.push_back({T, cp(T), 0, end.h.value, end.entropy.value});
      }

    // h is cp T where cp is first at its least. Below that, a fit may soar.
    auto least = std::ranges::find_if(
      pieces, [](const Piece &piece) { return piece.slope >= 0; });
    if (least == pieces.end() - 1)
      least = pieces.begin();
    const double offset = least->cp * least->T - least->h;
    for (Piece &piece : pieces)
      piece.h += offset;
  }

  std::optional<HeatCapacity>
  HeatCapacity::wherever_valid(const Function &cp,
                               const double    R,
                               const double    usual)
  {
    // Wide enough for any units of temperature.
    constexpr double       coldest     = 1e-4;
    constexpr unsigned int count       = 2400;
    const auto             temperature = [](const unsigned int i) {
      return coldest * std::exp(i * log_step);
    };
    const auto is_valid = [&](const unsigned int i) {
      const double value = cp(temperature(i));
      return std::isfinite(value) && value > R;
    };

    const auto limited = [&](const double low, const double high) {
      HeatCapacity capacity(cp, low, high);
      capacity.has_hard_limits = true;
      return capacity;
    };

    double from = 1, to = 1;
    for (unsigned int first = 0, last = 0; first < count; first = ++last)
      {
        if (!is_valid(first))
          continue;
        while (last + 1 < count && is_valid(last + 1))
          ++last;
        const double low = temperature(first), high = temperature(last);
        if (low <= usual && usual < high)
          return limited(low, high);
        if (high / low > to / from)
          std::tie(from, to) = std::pair(low, high);
      }
    return to > from ? std::optional(limited(from, to)) : std::nullopt;
  }

  HeatCapacity::Values
  HeatCapacity::within(const Piece &piece, const Property &T)
  {
    const Property rise = T - piece.T;
    return {piece.cp + piece.slope * rise,
            piece.h + rise * (piece.cp + 0.5 * piece.slope * rise),
            piece.entropy + piece.slope * rise +
              (piece.cp - piece.slope * piece.T) * log(T * (1 / piece.T))};
  }

  HeatCapacity::Values
  HeatCapacity::at(const Property &T) const
  {
    Piece first = pieces.front();
    if (!(T.value > first.T))
      {
        first.slope = 0;
        return within(first, T);
      }
    const double place = std::min(pieces_per_log * std::log(T.value / first.T),
                                  static_cast<double>(pieces.size() - 1));
    return within(pieces[place > 0 ? static_cast<std::size_t>(place) : 0], T);
  }
} // namespace pentaflow::inline physics
