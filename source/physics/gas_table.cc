#include "gas_table.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/whole_file.h>

#include <zlib.h>

#include <bit>
#include <cmath>
#include <cstring>

namespace pentaflow::inline physics
{
  namespace
  {
    static_assert(std::endian::native == std::endian::little);

    /// Some fifty times the size of a table.
    constexpr std::size_t most_table_bytes = 64'000'000;

    /// The numbers of a table's file, list by list.
    class TableLists
    {
    public:
      TableLists(std::string_view bytes, std::string file_name)
        : name(std::move(file_name))
      {
        if (!bytes.starts_with("pentaflow gas table 1\n"))
          throw input_error("The file \"",
                            name,
                            "\" is no table of a gas that this version can "
                            "read. Make one with pentaflow-gas.");
        // The second line names the fluid and the source, for a human reader.
        for (int line = 0; line < 2; ++line)
          bytes.remove_prefix(bytes.find('\n') + 1);

        std::uint64_t count = 0;
        require(bytes.size() > sizeof(count));
        std::memcpy(&count, bytes.data(), sizeof(count));
        bytes.remove_prefix(sizeof(count));
        require(count > 0 && count <= most_table_bytes / sizeof(double));

        std::vector<Bytef> planes(count * sizeof(double));
        uLongf             size = planes.size();
        require(uncompress(planes.data(),
                           &size,
                           reinterpret_cast<const Bytef *>(bytes.data()),
                           bytes.size()) == Z_OK &&
                size == planes.size());

        numbers.resize(count);
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < count; ++i)
          {
            for (std::size_t byte = 0; byte < sizeof(double); ++byte)
              bits += std::uint64_t{planes[byte * count + i]} << (8 * byte);
            numbers[i] = std::bit_cast<double>(bits);
          }
        require(std::ranges::all_of(
          numbers, [](const double number) { return std::isfinite(number); }));
        rest = numbers;
      }

      /// Each list begins with its length.
      std::span<const double>
      next(const std::size_t least, const std::size_t most)
      {
        require(!rest.empty() && rest[0] >= static_cast<double>(least) &&
                rest[0] <=
                  static_cast<double>(std::min(most, rest.size() - 1)));
        const auto list = rest.subspan(1, static_cast<std::size_t>(rest[0]));
        rest            = rest.subspan(1 + list.size());
        return list;
      }

      /// One that rises, by steps that are not tiny.
      std::span<const double>
      next_rising(const std::size_t least)
      {
        const auto   list = next(least, rest.size());
        const double step = 1e-6 * std::abs(list.back() - list.front());
        require(
          std::ranges::adjacent_find(list, [&](const double a, const double b) {
            return b - a <= step;
          }) == list.end());
        return list;
      }

      void
      require(const bool condition) const
      {
        if (!condition)
          throw input_error("The gas table \"",
                            name,
                            "\" is damaged or cut off. Copy it again, or make "
                            "it anew with pentaflow-gas.");
      }

    private:
      std::string             name;
      std::vector<double>     numbers;
      std::span<const double> rest;
    };
  } // namespace

  bool
  GasTable::condenses(const double p, const double T) const
  {
    if (T >= dew_temperatures.back())
      return false;

    // Clausius and Clapeyron's line, which also serves below the first point.
    const std::size_t i = std::upper_bound(dew_temperatures.begin() + 1,
                                           dew_temperatures.end(),
                                           T) -
                          dew_temperatures.begin();
    const double fraction =
      (1 / T - 1 / dew_temperatures[i - 1]) /
      (1 / dew_temperatures[i] - 1 / dew_temperatures[i - 1]);
    const double dew =
      dew_pressures[i - 1] *
      std::pow(dew_pressures[i] / dew_pressures[i - 1], fraction);

    // A saturated vapour whose temperature is rounded by 0.2 K is a gas still.
    constexpr double rounding = 1.01;
    return p > rounding * dew;
  }

  std::shared_ptr<const GasTable>
  parse_gas_table(const std::string_view bytes, const std::string &name)
  {
    TableLists lists(bytes, name);
    const auto constants    = lists.next(6, 6);
    const auto temperatures = lists.next_rising(2);
    const auto pressures = lists.next(temperatures.size(), temperatures.size());
    const auto are_positive = [](const std::span<const double> list) {
      return std::ranges::min(list) > 0;
    };
    lists.require(are_positive(constants.first(5)) &&
                  are_positive(temperatures) && are_positive(pressures));

    const auto table = std::make_shared<GasTable>(
      GasTable{.R                   = constants[0],
               .cv                  = constants[1],
               .lowest_temperature  = constants[2],
               .highest_temperature = constants[3],
               .highest_pressure    = constants[4],
               .has_transport       = constants[5] > 0,
               .dew_temperatures = {temperatures.begin(), temperatures.end()},
               .dew_pressures    = {pressures.begin(), pressures.end()},
               .x                = SplineAxis(lists.next_rising(8)),
               .y                = SplineAxis(lists.next_rising(8)),
               .fields           = {},
               .entropy          = {}});

    const std::size_t size = table->x.size() * table->y.size();
    for (std::size_t field = 0; field < 4; ++field)
      {
        const auto list = lists.next(size, size);
        lists.require(field == GasTable::energy || are_positive(list));
        table->fields.resize(size);
        for (std::size_t i = 0; i < size; ++i)
          table->fields[i][field] = list[i];
      }
    const auto entropy = lists.next(size, size);
    table->entropy.assign(entropy.begin(), entropy.end());
    return table;
  }

  std::shared_ptr<const GasTable>
  read_gas_table(const std::filesystem::path &file)
  {
    return parse_gas_table(read_whole_file(file, most_table_bytes),
                           file.filename().string());
  }
} // namespace pentaflow::inline physics
