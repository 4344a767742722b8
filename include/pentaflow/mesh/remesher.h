#pragma once

#include <pentaflow/geometry/metric.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <cmath>

namespace pentaflow::inline mesh
{
  /// What the flow asks of the triangles at a vertex.
  struct TargetMetric
  {
    /// But for a factor that all vertices share.
    Metric shape;

    /// It holds whatever that factor is.
    Metric limit;

    /// How much thinner than the usual cell of the mesh its own may be.
    double most_thinning = HUGE_VAL;

    /// Over a shorter length, viscous stress could rival the pressure. It is
    /// zero in an inviscid gas.
    double viscous_length = 0;
  };

  /// Makes meshes of smaller cells out of the given one: a box through p4est,
  /// and any other by bisection.
  class Refiner
  {
  public:
    /// Collective. The @p settings must last.
    static std::unique_ptr<Refiner>
    create(const MeshSettings &settings, const Communicator &communicator);

    virtual ~Refiner() = default;

    /// The distance of two unmapped points, in units in which the cells are to
    /// be about as wide as long.
    virtual double
    distance(const Point &a, const Point &b) const = 0;

    /// The longest edge that a cell gets if this @p size is wished for.
    virtual double
    attainable(double size) const = 0;

    /// Collective. Takes the size wished for in each cell of this rank's @p
    /// share of the present mesh; infinite for none.
    virtual AdaptedMesh
    refined(const Mesh &share, std::span<const double> sizes) const = 0;
  };

  /// Makes meshes of stretched triangles, for a steady flow in the plane.
  class AnisotropicRemesher
  {
  public:
    /// Collective. The @p settings are those of the given mesh.
    AnisotropicRemesher(const MeshSettings &settings,
                        const Communicator &communicator);
    ~AnisotropicRemesher();

    /// Collective. Takes a target for each vertex of this rank's @p share of
    /// the @p present mesh, which is null for the given one.
    AdaptedMesh
    stretched(const AdaptedMesh            *present,
              const Mesh                   &share,
              std::span<const TargetMetric> targets,
              double                        n_nodes,
              double                        smallest_size) const;

  private:
    struct Given;

    Communicator comm;

    /// On the root.
    std::unique_ptr<const Given> given;
  };

  /// The settings that load an @p adapted mesh in place of the @p given one.
  MeshSettings
  with_adapted(MeshSettings given, std::shared_ptr<const AdaptedMesh> adapted);

  /// Collective. On the root: the text of a Gmsh file with the mesh of these @p
  /// settings, as it is mapped at a @p time.
  std::string
  to_msh(const MeshSettings &settings,
         double              time,
         const Communicator &communicator);
} // namespace pentaflow::inline mesh
