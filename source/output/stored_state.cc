#include "stored_state.h"

#include <pentaflow/base/error.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <span>

#include "simplex_geometry.h"

namespace pentaflow
{
  namespace
  {
    static_assert(std::endian::native == std::endian::little &&
                    sizeof(Index) == 4,
                  "The file holds numbers as they lie in memory.");

    constexpr std::array<char, 8> magic_word = {
      {'P', 'F', 'S', 'T', 'A', 'T', 'E', '\n'}};
    constexpr std::uint32_t format_version = 1;

    struct Header
    {
      std::array<char, 8> magic;
      std::uint32_t       version;
      std::uint32_t       dimension;
      double              time;
      std::uint64_t       n_points;
      std::uint64_t       n_cells;

      std::uint64_t
      file_size() const
      {
        return sizeof(Header) +
               n_points * (2 * dimension + 2) * sizeof(double) +
               n_cells * (dimension + 1) * sizeof(Index) +
               sizeof(std::uint32_t);
      }
    };

    template <typename T>
    void
    append(std::string &bytes, const T *items, const std::size_t count)
    {
      bytes.append(reinterpret_cast<const char *>(items), count * sizeof(T));
    }

    /// Reads a file and keeps the checksum of what it has read.
    class Reader
    {
    public:
      explicit Reader(const std::filesystem::path &file)
        : path(file)
        , stream(file, std::ios::binary)
      {
        if (!stream)
          refuse("cannot be opened");
      }

      template <typename T>
      void
      read(T *items, const std::size_t count)
      {
        const std::size_t n_bytes = count * sizeof(T);
        if (!stream.read(reinterpret_cast<char *>(items),
                         static_cast<std::streamsize>(n_bytes)))
          refuse("is cut off");
        crc.process_bytes(items, n_bytes);
      }

      void
      verify_checksum()
      {
        const std::uint32_t expected = crc.checksum();
        std::uint32_t       stored   = 0;
        read(&stored, 1);
        if (stored != expected)
          refuse("is damaged: its checksum is wrong");
      }

      [[noreturn]] void
      refuse(const std::string &reason) const
      {
        throw input_error("The initial state ",
                          path.string(),
                          " ",
                          reason,
                          ". Repeat the run that wrote it, or name another "
                          "result folder in 'Initial condition/File'.");
      }

    private:
      std::filesystem::path path;
      std::ifstream         stream;
      boost::crc_32_type    crc;
    };

    /// Checks the counts against the file's @p size before they are trusted.
    Header
    read_header(Reader &reader, const std::uintmax_t size)
    {
      Header header{};
      reader.read(&header, 1);
      if (header.magic != magic_word)
        reader.refuse("was not written by pentaflow");
      if (header.version != format_version)
        reader.refuse(concatenate("has format version ",
                                  header.version,
                                  ", and this program reads version ",
                                  format_version));
      if (header.dimension < 1 || header.dimension > 3 || header.n_cells == 0 ||
          std::max(header.n_points, header.n_cells) >= no_index ||
          header.file_size() < size)
        reader.refuse("is damaged: its header does not fit its content");
      if (header.file_size() > size)
        reader.refuse("is cut off");
      return header;
    }

    bool
    is_valid(const StoredState &state)
    {
      const auto finite = [](const double x) { return std::isfinite(x); };
      for (std::size_t p = 0; p < state.points.size(); ++p)
        {
          const auto values = entries_of(state.values, p, state.dimension + 2);
          if (!std::ranges::all_of(state.points[p], finite) ||
              !std::ranges::all_of(values, finite) || values.front() <= 0 ||
              values.back() <= 0)
            return false;
        }
      return std::ranges::max(state.cell_points) < state.points.size();
    }
  } // namespace

  std::string
  to_bytes(const StoredState &state)
  {
    const Header header{magic_word,
                        format_version,
                        state.dimension,
                        state.time,
                        state.points.size(),
                        state.cell_points.size() / (state.dimension + 1)};

    std::string bytes;
    bytes.reserve(header.file_size());
    append(bytes, &header, 1);
    for (const Point &point : state.points)
      append(bytes, point.data(), state.dimension);
    append(bytes, state.values.data(), state.values.size());
    append(bytes, state.cell_points.data(), state.cell_points.size());

    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    const std::uint32_t checksum = crc.checksum();
    append(bytes, &checksum, 1);
    return bytes;
  }

  StoredState
  read_stored_state(const std::filesystem::path &file)
  {
    Reader       reader(file);
    const Header header = read_header(reader, std::filesystem::file_size(file));

    StoredState state{
      header.dimension,
      header.time,
      std::vector<Point>(header.n_points),
      std::vector<double>(header.n_points * (header.dimension + 2)),
      std::vector<Index>(header.n_cells * (header.dimension + 1))};
    for (Point &point : state.points)
      reader.read(point.data(), state.dimension);
    reader.read(state.values.data(), state.values.size());
    reader.read(state.cell_points.data(), state.cell_points.size());
    reader.verify_checksum();
    if (!is_valid(state))
      reader.refuse("holds impossible values");
    return state;
  }
} // namespace pentaflow
