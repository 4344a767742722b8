#pragma once

#include <pentaflow/mesh/mesh.h>

#include <deal.II/grid/tria.h>

#include <map>

namespace pentaflow
{
  /**
   * A whole mesh, as Case::mesh_generator() wants it, from the active cells of
   * a serial @p triangulation without hanging nodes. Cells that are no
   * simplices are split. A boundary whose id is not among the @p names is
   * called by that number.
   *
   * This header needs deal.II: see `pentaflow_setup_deal_ii_target()` in the
   * manual.
   */
  template <int dim>
  Mesh
  to_mesh(const dealii::Triangulation<dim> &triangulation,
          const std::map<dealii::types::boundary_id, std::string> &names = {});
} // namespace pentaflow
