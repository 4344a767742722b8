#pragma once

#include <pentaflow/base/error.h>

#include <filesystem>
#include <string>

namespace pentaflow::inline mesh
{
  /// The bytes of a mesh's file, unpacked, if they fit into the memory.
  std::string
  read_mesh_bytes(const std::filesystem::path &file);

  /// The same in UTF-8 if they were in UTF-16, and without a byte-order mark.
  std::string
  read_mesh_contents(const std::filesystem::path &file);

  /// For formats without binary parts: see decode().
  std::string
  as_plain_text(std::string contents);

  /// Refuses a list of nodes, faces or numbers that is too long for the memory.
  void
  require_room_for_list(double n_entries);

  /// Runs @p work. The message of its Error opens with a file's @p name.
  template <typename Work>
  auto
  with_file_name(const std::string &name, const Work &work)
  try
    {
      return work();
    }

  catch (const Error &error)
    {
      throw Error(error.status, name + ": " + error.what());
    }
} // namespace pentaflow::inline mesh
