#include <pentaflow/output/output_file.h>
#include <pentaflow/output/shared_file.h>

namespace pentaflow::inline output
{
  // MPI-IO would take a ':' in the path for the end of a file system's name,
  // and Open MPI's lets all files of one name share a semaphore.
  void
  write_together(const std::filesystem::path &file,
                 const std::vector<FilePart> &parts,
                 const Communicator          &communicator)
  {
    communicator.collectively([&] {
      OutputFile shared(file, OutputFile::Shared());
      for (const FilePart &part : parts)
        shared.write_at(part.offset, part.bytes);
      shared.sync();
      shared.close();
    });
  }
} // namespace pentaflow::inline output
