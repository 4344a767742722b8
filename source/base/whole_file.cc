#include <pentaflow/base/error.h>
#include <pentaflow/base/whole_file.h>

#include <zlib.h>

#include <array>
#include <memory>

namespace pentaflow::inline base
{
  std::string
  read_whole_file(const std::filesystem::path &file, const double most_bytes)
  {
    const std::string name = '"' + file.filename().string() + '"';
    std::error_code   failure;
    std::uintmax_t    size = std::filesystem::file_size(file, failure);
    if (failure)
      throw input_error(
        "There is no file ",
        name,
        " to read (",
        failure.message(),
        "). Check the path, which is relative to the file that names it.");

    const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(
      gzopen(file.c_str(), "rb"), gzclose);
    if (!stream)
      throw input_error(
        "The file ", name, " cannot be read. Check its permissions.");
    const auto read = [&](char *const bytes, const std::size_t n) {
      const std::size_t n_read = gzfread(bytes, 1, n, stream.get());
      int               status = Z_OK;
      gzerror(stream.get(), &status);
      if (status != Z_OK)
        throw input_error(
          "The file ", name, " is damaged or cut off. Copy it again.");
      return n_read;
    };

    // A first pass only counts, so a file that is too large takes no memory.
    const auto limit = static_cast<std::uintmax_t>(most_bytes);
    if (gzdirect(stream.get()) == 0)
      {
        std::array<char, 1U << 16U> piece;
        for (size = 0; size <= limit && gzeof(stream.get()) == 0;)
          size += read(piece.data(), piece.size());
        gzrewind(stream.get());
      }
    if (size > limit)
      throw input_error("The file ",
                        name,
                        " has more than ",
                        limit / 1'000'000,
                        " MB, which is too large. Export a coarser one.");

    std::string contents(size, '\0');
    contents.resize(read(contents.data(), size));
    if (contents.empty())
      throw input_error("The file ", name, " is empty. Export it again.");
    return contents;
  }
} // namespace pentaflow::inline base
