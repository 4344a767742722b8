#include <pentaflow/base/error.h>
#include <pentaflow/output/folder_lock.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

namespace pentaflow::inline output
{
  FolderLock::~FolderLock()
  {
    if (descriptor >= 0)
      close(descriptor);
  }

  void
  FolderLock::acquire(const std::filesystem::path &folder)
  {
    if (descriptor >= 0)
      return;
    descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    // A file system without locks must not keep every run out.
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 &&
        errno == EWOULDBLOCK)
      throw input_error("Another run is writing into the result folder ",
                        folder.string(),
                        ". Wait for it to end, or choose another folder with "
                        "--output.");
  }
} // namespace pentaflow::inline output
