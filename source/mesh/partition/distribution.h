#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/mesh/mesh.h>

#include <span>
#include <vector>

// A piece of a mesh is a Mesh with shared numbers whose cells no other rank
// has. A whole mesh on the root, with no cells elsewhere, is one way to make
// pieces.
namespace pentaflow::inline mesh
{
  /// Data that travels with the vertices: @p stride values for each.
  struct VertexValues
  {
    unsigned int        stride = 0;
    std::vector<double> values;
  };

  /// Sets the owners of a @p whole mesh so that the @p weights balance.
  void
  partition(Mesh &whole, std::span<const unsigned int> weights, int n_ranks);

  /// Collective. Gives each vertex to the lowest rank that has it or a partner.
  void
  claim_vertices(Mesh &piece, const Communicator &communicator);

  /// The piece that this rank answers for, out of its @p share. It keeps all
  /// the vertices.
  Mesh
  piece_of(const Mesh &share, int rank);

  /// Collective. Turns pieces into shares: each cell goes to every rank that
  /// owns one of its vertices.
  void
  deliver(Mesh &piece, VertexValues &data, const Communicator &communicator);

  /// Puts the vertices in reverse Cuthill-McKee order, and the cells after
  /// them. Drops vertices that no cell has.
  void
  reorder(Mesh &mesh, VertexValues &data);
} // namespace pentaflow::inline mesh
