#include <pentaflow/base/error.h>
#include <pentaflow/base/whole_file.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <memory>

namespace pentaflow::inline base
{
  namespace
  {
    constexpr std::string_view gzip_mark = "\x1f\x8b\x08";

    Error
    too_large(const std::string &name, const double most_bytes)
    {
      return input_error("The file \"",
                         name,
                         "\" has more than ",
                         static_cast<std::uintmax_t>(most_bytes / 1e6),
                         " MB, which is too large. Export a coarser one.");
    }

    /// Hands what gzip has @p packed to @p take, piece by piece.
    template <typename Take>
    void
    unpack(std::string_view packed, const std::string &name, const Take &take)
    {
      z_stream stream = {};
      if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK)
        throw std::bad_alloc();
      const std::unique_ptr<z_stream, int (*)(z_streamp)> guard(&stream,
                                                                inflateEnd);
      std::array<char, 1U << 16U>                         piece;
      for (int status = Z_OK;
           status != Z_STREAM_END || packed.starts_with(gzip_mark);)
        {
          // A file may hold several streams, one after the other.
          if (status == Z_STREAM_END)
            inflateReset(&stream);
          const uInt offered = std::min(packed.size(), piece.size());
          stream.next_in     = reinterpret_cast<const Bytef *>(packed.data());
          stream.avail_in    = offered;
          stream.next_out    = reinterpret_cast<Bytef *>(piece.data());
          stream.avail_out   = piece.size();
          status             = inflate(&stream, Z_NO_FLUSH);
          if (status != Z_OK && status != Z_STREAM_END)
            throw input_error("The packed file \"",
                              name,
                              "\" is damaged or cut off. Copy it again.");
          packed.remove_prefix(offered - stream.avail_in);
          take(std::string_view(piece.data(), piece.size() - stream.avail_out));
        }
    }

    std::string
    unpacked(const std::string &packed,
             const std::string &name,
             const double       most_bytes)
    {
      // The first pass only counts, so a file that is too large takes no
      // memory.
      std::size_t size = 0;
      unpack(packed, name, [&](const std::string_view piece) {
        size += piece.size();
        if (static_cast<double>(size) > most_bytes)
          throw too_large(name, most_bytes);
      });
      std::string contents;
      contents.reserve(size);
      unpack(
        packed, name, [&](const std::string_view piece) { contents += piece; });
      return contents;
    }
  } // namespace

  std::string
  read_whole_file(const std::filesystem::path &file, const double most_bytes)
  {
    const std::string name = file.filename().string();
    std::error_code   failure;
    const auto        size = std::filesystem::file_size(file, failure);
    if (failure)
      throw input_error(
        "There is no file \"",
        name,
        "\" to read (",
        failure.message(),
        "). Check the path, which is relative to the file that names it.");
    if (static_cast<double>(size) > most_bytes)
      throw too_large(name, most_bytes);

    std::string contents(size, '\0');
    if (!std::ifstream(file, std::ios::binary)
           .read(contents.data(), static_cast<std::streamsize>(size)))
      throw input_error(
        "The file \"", name, "\" cannot be read. Check its permissions.");
    if (contents.starts_with(gzip_mark))
      contents = unpacked(contents, name, most_bytes);
    if (contents.empty())
      throw input_error("The file \"", name, "\" is empty. Export it again.");
    return contents;
  }
} // namespace pentaflow::inline base
