#pragma once

#include <filesystem>

namespace pentaflow::inline output
{
  /// Keeps other runs out of a result folder. The system holds the lock, and
  /// drops it however the program ends.
  class FolderLock
  {
  public:
    FolderLock()                   = default;
    FolderLock(const FolderLock &) = delete;
    FolderLock &
    operator=(const FolderLock &) = delete;
    ~FolderLock();

    /// Does nothing if it is held, or the @p folder is not there yet. Throws an
    /// input error, on this rank, if another run has it.
    void
    acquire(const std::filesystem::path &folder);

  private:
    int descriptor = -1;
  };
} // namespace pentaflow::inline output
