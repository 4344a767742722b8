// A library to preload. It appends each close, fsync and rename to the file
// $DISK_LOG, and fails those that $DISK_FAULT names, as in "close history.csv".

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace
{
  std::string
  file_of(const int descriptor)
  {
    std::error_code ignored;
    return std::filesystem::read_symlink(
      "/proc/self/fd/" + std::to_string(descriptor), ignored);
  }

  int
  logged(const std::string &call, const std::string &file, const long result)
  {
    const char *log_file = std::getenv("DISK_LOG");
    const char *setting  = std::getenv("DISK_FAULT");
    if (result != 0 || log_file == nullptr || setting == nullptr)
      return static_cast<int>(result);

    const std::string line = call + " " + file + "\n";
    const int log = open(log_file, O_WRONLY | O_CREAT | O_APPEND, S_IRWXU);
    syscall(SYS_write, log, line.data(), line.size());
    syscall(SYS_close, log);

    const std::string fault = setting;
    if (!fault.starts_with(call) ||
        file.find(fault.substr(call.size() + 1)) == std::string::npos)
      return 0;
    errno = EIO;
    return -1;
  }
} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C"
{
  int
  close(const int descriptor)
  {
    const std::string file = file_of(descriptor);
    return logged("close", file, syscall(SYS_close, descriptor));
  }

  int
  fsync(const int descriptor)
  {
    return logged("fsync", file_of(descriptor), syscall(SYS_fsync, descriptor));
  }

  int
  rename(const char *from, const char *to) noexcept
  {
    return logged("rename", from, renameat(AT_FDCWD, from, AT_FDCWD, to));
  }
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
