#pragma once

#include <map>

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// Boundaries that a file gives by their nodes alone.
  using NodeSets = std::map<std::string, std::vector<Index>>;

  /**
   * Each face in no group joins the smallest of the @p sets that has all its
   * corners. Inside the domain that holds only for the @p mesh's walls. Points
   * are yet to be replaced by their @p welded ones.
   */
  void
  add_faces_of(NodeSets               sets,
               std::span<const Index> welded,
               ElementMesh           &mesh,
               const Notes           &notes);
} // namespace pentaflow::inline mesh
