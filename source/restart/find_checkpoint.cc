#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include "stored_checkpoint.h"

namespace pentaflow::inline restart
{
  namespace
  {
    namespace fs = std::filesystem;

    /// After a crash of the machine, a table may lack rows that were written
    /// before the checkpoint.
    void
    require_tables(const FoundCheckpoint &checkpoint)
    {
      for (const auto &[name, size] : checkpoint.position.file_sizes)
        if (std::error_code missing;
            file_size(checkpoint.file.parent_path() / name, missing) < size &&
            !missing)
          throw input_error("The checkpoint ",
                            checkpoint.file.string(),
                            " is ahead of ",
                            name,
                            ", which has lost lines.");
    }

    bool
    is_there(const fs::path &file, const Communicator &comm)
    {
      std::error_code unreachable;
      return comm.any(comm.is_root() && exists(file, unreachable));
    }
  } // namespace

  std::optional<FoundCheckpoint>
  find_checkpoint(const fs::path     &folder,
                  const Communicator &communicator,
                  const Notes        &notes)
  {
    std::vector<std::string>       faults;
    std::optional<FoundCheckpoint> found;
    for (const fs::path &file :
         {folder / newest_checkpoint, folder / previous_checkpoint})
      if (!found && is_there(file, communicator))
        try
          {
            std::unique_ptr<CheckpointReader> reader;
            communicator.collectively([&] {
              reader = std::make_unique<CheckpointReader>(
                file,
                ReaderNumber{static_cast<std::uint64_t>(communicator.rank()),
                             static_cast<std::uint64_t>(communicator.size())});
            });
            const std::uint32_t mismatch =
              communicator.parity(reader->mismatch);
            communicator.collectively([&] {
              found = {reader->verified(mismatch), file};
              if (communicator.is_root())
                require_tables(*found);
            });
          }
        catch (const Error &error)
          {
            found.reset();
            faults.emplace_back(error.what());
          }

    // What comes before a run's first checkpoint is its start.
    if (!found && is_there(folder / previous_checkpoint, communicator))
      throw input_error(
        join(faults, " "),
        " Copy the result folder again, or start a new run without --resume.");
    for (const std::string &fault : faults)
      notes(fault);
    if (!found)
      notes(concatenate("There is no whole checkpoint in ",
                        folder.string(),
                        ", so the run starts from its beginning."));
    return found;
  }
} // namespace pentaflow::inline restart
