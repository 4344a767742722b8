#include "mesh_format.h"

#include <pentaflow/base/error.h>

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Reads the contents of the @p file unless its name tells enough.
    const MeshFormat &
    find_format(MeshFile &file)
    {
      std::error_code   ignored;
      const bool        is_folder = is_directory(file.path, ignored);
      const std::string name      = lower_case(file.path.filename().string());
      for (const auto &[title, format] : mesh_formats().all())
        if (is_folder ?
              format.knows_folder != nullptr && format.knows_folder(file.path) :
              format.knows_name != nullptr && format.knows_name(name))
          return format;
      if (is_folder)
        throw input_error(
          "This folder holds neither MIXD's file \"minf\" nor "
          "OpenFOAM's polyMesh. Name the mesh's file, or run blockMesh first.");

      file.contents = read_mesh_contents(file.path);
      if (file.contents.starts_with("version https://git-lfs"))
        throw input_error("This file only points to a mesh in Git LFS. Fetch "
                          "that with \"git lfs pull\".");
      for (const auto &[title, format] : mesh_formats().all())
        if (format.knows_contents != nullptr &&
            format.knows_contents(file.contents))
          return format;

      std::vector<std::string> marks;
      for (const auto &[title, format] : mesh_formats().all())
        {
          if (format.ending != nullptr &&
              (name.ends_with(format.ending) ||
               name.ends_with(concatenate(format.ending, ".gz"))))
            return format;
          marks.push_back(title + ", " + format.mark);
        }
      throw input_error(
        "This is no mesh. The formats are: ", join(marks, "; "), ".");
    }
  } // namespace

  Registry<MeshFormat> &
  mesh_formats()
  {
    static Registry<MeshFormat> formats;
    return formats;
  }

  void
  refuse_for_lack_of(const char *library, const char *debian_package)
  {
    throw input_error(
      "This format needs the library ",
      library,
      ", which was missing when pentaflow was built. Install it (in Debian, ",
      debian_package,
      ") and build again, or convert the mesh to Gmsh's format.");
  }

  ElementMesh
  read_mesh_file(MeshFile file)
  {
    ElementMesh mesh    = find_format(file).read(file);
    mesh.may_have_seams = true;
    return mesh;
  }
} // namespace pentaflow::inline mesh
