#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>

#include <boost/core/noncopyable.hpp>
#include <gmsh.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <utility>

#include "geo_script.h"
#include "gmsh_model.h"
#include "mesh/adaptation/boundary_mesh.h"
#include "mesh_format.h"
#include "msh_file.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// A new folder that only this user may enter, for as long as it lives.
    class PrivateFolder : boost::noncopyable
    {
    public:
      PrivateFolder()
      {
        std::error_code failure;
        std::string     name =
          (std::filesystem::temp_directory_path(failure) / "pentaflow-XXXXXX")
            .string();
        if (failure || mkdtemp(name.data()) == nullptr)
          throw Error(
            ExitStatus::other,
            "Cannot make a temporary folder. Set TMPDIR to a writable one.");
        path = name;
      }

      ~PrivateFolder()
      {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
      }

      std::filesystem::path path;
    };

    void
    write_copy(const std::filesystem::path &copy, const std::string &contents)
    {
      if (!(std::ofstream(copy, std::ios::binary) << contents << std::flush))
        throw Error(ExitStatus::other,
                    "Cannot write " + copy.string() +
                      ". Set TMPDIR to a folder with room.");
    }

    /// A silent Gmsh on one thread, which ignores the user's option files. It
    /// is never finalized: up to version 4.11, a Gmsh that is built with MPI
    /// would finalize that too.
    class Session : boost::noncopyable
    {
    public:
      Session()
      {
        // A user's program may have finalized it since the last time.
        gmsh::initialize(0, nullptr, false);
        if (std::exchange(was_used, true))
          restore_options();
        else
          std::atexit(refuse_exit);
        gmsh::option::setNumber("General.Terminal", 0);
        gmsh::option::setNumber("General.NumThreads", 1);
        // Gmsh then logs its errors. It would otherwise throw them from within
        // OpenMP regions, which ends the program.
        gmsh::option::setNumber("General.AbortOnError", 1);
        gmsh::logger::start();
        is_open = true;
      }

      ~Session()
      {
        is_open = false;
        gmsh::logger::stop();
        gmsh::clear();
      }

    private:
      /// The last script may have set any. Older versions of Gmsh can undo that
      /// only in another script.
      static void
      restore_options()
      {
        const PrivateFolder folder;
        write_copy(folder.path / "reset.geo", "Delete Options;\n");
        gmsh::open((folder.path / "reset.geo").string());
        gmsh::clear();
      }

      /// A script must not end the program as if all were done.
      static void
      refuse_exit()
      {
        if (!is_open)
          return;
        std::fputs(
          "Error: A file that the Gmsh script includes ends the program. "
          "Remove its 'Exit;'.\n",
          stderr);
        std::_Exit(static_cast<int>(ExitStatus::bad_input));
      }

      static inline bool was_used = false, is_open = false;
    };

    /// A changed script, for as long as it lives. It lies beside the original
    /// if it can, since Gmsh looks there for the files that it names.
    class ScriptCopy : boost::noncopyable
    {
    public:
      ScriptCopy(const std::filesystem::path &original,
                 const std::string           &script)
      {
        const std::string suffix = ".geo";
        std::string       name =
          original.parent_path() / (".pentaflow-XXXXXX" + suffix);
        if (const int made =
              mkstemps(name.data(), static_cast<int>(suffix.size()));
            made >= 0)
          {
            close(made);
            path = name;
          }
        else
          path = elsewhere.emplace().path / "script.geo";
        write_copy(path, script);
      }

      ~ScriptCopy()
      {
        std::error_code ignored;
        std::filesystem::remove(path, ignored);
      }

      std::filesystem::path path;

    private:
      std::optional<PrivateFolder> elsewhere;
    };

    /// Gmsh itself applies this option only when it saves a mesh.
    ElementMesh
    with_scaling_factor(ElementMesh mesh)
    {
      double factor = 1;
      gmsh::option::getNumber("Mesh.ScalingFactor", factor);
      if (!(factor > 0) || !std::isfinite(factor))
        throw input_error(
          "Its Mesh.ScalingFactor is ", factor, ". Give a positive one.");
      for (Point &point : mesh.points)
        for (double &coordinate : point)
          coordinate *= factor;
      return mesh;
    }

    [[noreturn]] void
    refuse_by_report(const std::string &report)
    {
      throw input_error("Gmsh reports \"",
                        report,
                        "\". Open the file in Gmsh, and correct it.");
    }

    void
    refuse_logged_errors()
    {
      const std::string        prefix = "Error: ";
      std::vector<std::string> log;
      gmsh::logger::get(log);
      for (const std::string &line : log)
        if (line.starts_with(prefix))
          refuse_by_report(line.substr(prefix.size()));
    }

    /// Runs @p work in a session, and turns what Gmsh throws into input errors.
    ElementMesh
    with_gmsh(const std::function<ElementMesh()> &work)
    {
      const Session session;
      try
        {
          return work();
        }
      catch (const Error &)
        {
          throw;
        }
      catch (const std::string &report)
        {
          refuse_by_report(report);
        }
      catch (const std::exception &failure)
        {
          refuse_by_report(failure.what());
        }
      catch (...)
        {
          refuse_logged_errors();
          refuse_by_report("an unknown error");
        }
    }

    /// Runs a Gmsh script, meshes its geometry, and calls @p extract.
    ElementMesh
    run_script(const std::filesystem::path        &file,
               const unsigned int                  dimension,
               const std::function<ElementMesh()> &extract)
    {
      // Gmsh takes a missing file for a new model.
      const std::string script = read_mesh_bytes(file);
      if (is_utf16(script))
        throw input_error(
          "Gmsh cannot run a script in UTF-16. Save it as UTF-8.");

      const std::filesystem::path original = std::filesystem::absolute(file);
      std::optional<ScriptCopy>   copy;
      if (const std::string tamed = without_exits(script);
          tamed != script || lower_case(file.extension()) == ".gz")
        copy.emplace(original, tamed);
      return with_gmsh([&] {
        gmsh::open((copy ? copy->path : original).string());
        refuse_logged_errors();
        // A model of a higher dimension may be one cell thick.
        const int drawn = std::max(gmsh::model::getDimension(), 0);
        if (drawn < static_cast<int>(dimension))
          require_dimension(drawn, dimension);

        // The script may have meshed already, or have asked for threads, whose
        // meshes differ from run to run.
        for (const char *option : {"General.NumThreads",
                                   "Mesh.MaxNumThreads1D",
                                   "Mesh.MaxNumThreads2D",
                                   "Mesh.MaxNumThreads3D"})
          gmsh::option::setNumber(option, 1);
        if (meshed_dimension() < drawn)
          gmsh::model::mesh::generate(drawn);
        refuse_logged_errors();
        return with_scaling_factor(extract());
      });
    }

    /// Takes the @p contents of a Gmsh mesh file. It never runs a script.
    ElementMesh
    read_msh(std::string        contents,
             const unsigned int dimension,
             const Notes       &notes)
    {
      // Gmsh would run NAME.opt beside the file, so it gets a copy in
      // isolation.
      const MshFile       file = screen_msh(std::move(contents));
      const PrivateFolder folder;
      const auto          copy = folder.path / "mesh.msh";
      write_copy(copy, file.contents);

      return with_gmsh([&] {
        // In format 2 each element has its own group, but Gmsh keeps groups by
        // entity, and many exporters give all elements the same one.
        const bool entities_are_groups = file.version < 3;
        gmsh::option::setNumber("Mesh.SwitchElementTags",
                                entities_are_groups ? 1 : 0);
        // Partitions in such a file would replace the entities by new ones.
        gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
        gmsh::open(copy.string());
        refuse_logged_errors();
        return extract_gmsh_model(dimension, entities_are_groups, notes);
      });
    }

    const RegisterMeshFormat script_format(
      "a Gmsh script",
      {.mark       = "which is run only if its name ends in .geo",
       .knows_name = is_script_name,
       .read       = [](MeshFile &file) {
         return run_script(file.path, file.dimension, [&] {
           return extract_gmsh_model(file.dimension, false, file.notes);
         });
       }});

    const RegisterMeshFormat
      mesh_format("Gmsh",
                  {.mark = "which starts with $MeshFormat",
                   .knows_contents =
                     [](const std::string &contents) {
                       return contents.find("$MeshFormat") < 10000;
                     },
                   .read =
                     [](MeshFile &file) {
                       return read_msh(
                         std::move(file.contents), file.dimension, file.notes);
                     }});
  } // namespace

  BoundaryMesh
  boundary_of_script(const std::filesystem::path &file,
                     const unsigned int           dimension,
                     const unsigned int           times,
                     const WallNames             &walls)
  {
    const ElementMesh mesh     = run_script(file, dimension, [&] {
      return refine_gmsh_boundary(dimension, times, walls);
    });
    BoundaryMesh      boundary = {dimension, mesh.points};
    for (Point &point : boundary.points)
      std::fill(point.begin() + dimension, point.end(), 0);
    for (const Element &face : mesh.faces)
      boundary.add_face(
        std::span(face.corners).first(n_corners(face.shape, dimension - 1)),
        face.boundary);
    return boundary;
  }
} // namespace pentaflow::inline mesh
