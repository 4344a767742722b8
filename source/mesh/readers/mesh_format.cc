#include "mesh_format.h"

#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/whole_file.h>
#include <pentaflow/mesh/size_limit.h>

namespace pentaflow::inline mesh
{
  namespace
  {


    std::string
    contents_of(const std::filesystem::path &file)
    {
      const std::string byte_order_mark = "\xef\xbb\xbf";
      std::string       contents        = read_mesh_bytes(file);
      if (is_utf16(contents))
        contents = decode(contents) + '\n';
      if (contents.starts_with(byte_order_mark))
        contents.erase(0, byte_order_mark.size());
      return contents;
    }
  } // namespace

  std::string
  read_mesh_bytes(const std::filesystem::path &file)
  {
    return read_whole_file(file, memory_at_hand() / 4);
  }

  Registry<MeshFormat> &
  mesh_formats()
  {
    static Registry<MeshFormat> formats;
    return formats;
  }

  ElementMesh
  read_mesh_file(const std::filesystem::path &file,
                 const unsigned int           dimension,
                 const Notes                 &notes)
  {
    std::error_code   ignored;
    const std::string name =
      is_directory(file, ignored) ? "/" : lower_case(file.filename().string());
    MeshFile request = {file, "", dimension, notes};
    for (const auto &[title, format] : mesh_formats().all())
      if (format.knows_name != nullptr && format.knows_name(name))
        return format.read(request);

    request.contents = contents_of(file);
    std::vector<std::string> marks;
    for (const auto &[title, format] : mesh_formats().all())
      {
        if (format.knows_contents != nullptr &&
            format.knows_contents(request.contents))
          return format.read(request);
        marks.push_back(title + ", " + format.mark);
      }
    throw input_error(
      "This is no mesh. The formats are: ", join(marks, "; "), ".");
  }
} // namespace pentaflow::inline mesh
