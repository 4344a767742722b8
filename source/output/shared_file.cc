#include <pentaflow/output/output_file.h>
#include <pentaflow/output/shared_file.h>

#include <algorithm>
#include <cerrno>

namespace pentaflow::inline output
{
  namespace
  {
    /// Spares a single rank the loading of MPI-IO.
    void
    write_alone(const std::filesystem::path &path,
                const std::vector<FilePart> &parts)
    {
      OutputFile file(path);
      for (const FilePart &part : parts)
        file.append(part.bytes);
      file.sync();
      file.close();
    }

    bool
    write_part(MPI_File file, const FilePart &part)
    {
      // MPI counts in ints.
      constexpr std::size_t piece = std::size_t{1} << 30U;
      for (std::size_t done = 0; done < part.bytes.size(); done += piece)
        {
          const int count =
            static_cast<int>(std::min(piece, part.bytes.size() - done));
          const std::size_t place = part.offset + done;
          MPI_Status        status;
          int               written = 0;
          if (MPI_File_write_at(file,
                                static_cast<MPI_Offset>(place),
                                &part.bytes[done],
                                count,
                                MPI_BYTE,
                                &status) == MPI_SUCCESS)
            MPI_Get_count(&status, MPI_BYTE, &written);
          if (written != count)
            return false;
        }
      return true;
    }
  } // namespace

  void
  write_together(const std::filesystem::path &file,
                 const std::vector<FilePart> &parts,
                 const Communicator          &communicator)
  {
    if (communicator.size() == 1)
      return write_alone(file, parts);

    // MPI's own codes do not tell a full disk from any other fault.
    int        cause   = 0;
    const auto attempt = [&](const auto &succeeds) {
      errno = 0;
      if (!succeeds() && cause == 0)
        cause = errno != 0 ? errno : EIO;
    };

    MPI_File handle = MPI_FILE_NULL;
    attempt([&] {
      return MPI_File_open(communicator.handle(),
                           file.c_str(),
                           MPI_MODE_WRONLY,
                           MPI_INFO_NULL,
                           &handle) == MPI_SUCCESS;
    });
    if (!communicator.any(cause != 0))
      {
        for (const FilePart &part : parts)
          attempt([&] { return write_part(handle, part); });
        attempt([&] {
          return MPI_File_sync(handle) == MPI_SUCCESS || errno == EINVAL ||
                 errno == ENOTSUP;
        });
        attempt([&] { return MPI_File_close(&handle) == MPI_SUCCESS; });
      }
    communicator.collectively([&] {
      if (cause != 0)
        throw write_error(file, {cause, std::generic_category()});
    });
  }
} // namespace pentaflow::inline output
