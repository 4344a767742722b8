#pragma once

#include <pentaflow/solver/march.h>

#include <string>

#include "folder.h"
#include "vtu.h"

namespace pentaflow
{
  /// The numbered files: solutions with their list `solution.pvd`, and whole
  /// slabs. All functions are collective.
  class FieldFiles
  {
  public:
    FieldFiles(const Gas          &gas,
               bool                with_substeps,
               const Communicator &communicator);

    /// Once the @p folder has been rewound.
    void
    resume(Folder &folder, const Bookmark &bookmark);

    unsigned long
    n_solutions_written() const
    {
      return n_solutions;
    }

    void
    write_solution(Folder &folder, const Snapshot &state);

    /// For at most three dimensions of space and time.
    void
    write_slab_fields(Folder           &folder,
                      const SolvedSlab &result,
                      unsigned long     number) const;

    /// For a slab of simplices.
    void
    write_slab_mesh(Folder       &folder,
                    const Slab   &slab,
                    unsigned long number) const;

  private:
    VtuPiece
    empty_piece(unsigned int dimension, unsigned int points_per_cell) const;

    /// @p substeps may be empty.
    void
    add_point(VtuPiece                      &piece,
              const Point                   &point,
              std::span<const double>        primitives,
              std::span<const std::uint16_t> substeps) const;

    /// Returns the name of the file that holds or joins all pieces.
    std::string
    write_pieces(Folder            &folder,
                 const std::string &stem,
                 const VtuPiece    &piece) const;

    Gas           medium;
    bool          has_substeps;
    Communicator  comm;
    unsigned long n_solutions = 0;
  };
} // namespace pentaflow
