#include "shock_capturing.h"

#include <pentaflow/element/shapes.h>
#include <pentaflow/element/shock_sensor.h>
#include <pentaflow/geometry/coordinates.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>

#include "nodal_diffusion.h"

namespace pentaflow::inline solver
{
  namespace
  {
    template <typename Shape>
    class Capturing : public ShockCapturing
    {
    public:
      explicit Capturing(const Problem &to_solve)
        : problem(to_solve)
      {
        for (std::size_t site = 0; site < n_sites; ++site)
          N[site] = Shape::center_values(site);
      }

      void
      sense(const Slab                   &slab,
            const SampledSources         &sources,
            const std::span<const double> Y,
            const bool                    linearizes) override
      {
        is_linearizing = linearizes;
        if (linearizes)
          {
            rate_slopes.clear();
            unit_residuals.clear();
          }
        rates.assign(slab.nodes->size(), 0);
        cells.clear();

        bool is_here = false;
        for (Index c = 0; c < slab.n_cells(); ++c)
          if (may_jump(slab, c, Y))
            is_here = sense_cell(slab, c, sources, Y) || is_here;
        is_active = slab.nodes->communicator().any(is_here);
        if (is_active)
          average_to_nodes(slab);
      }

      bool
      is_on() const override
      {
        return is_active;
      }

      void
      add(const Slab &slab, const Assembly &assembly) override
      {
        if (cells.empty())
          return;
        // A steady flow keeps its total enthalpy across a shock.
        NodalDiffusion diffusion(problem,
                                 slab,
                                 assembly,
                                 problem.scheme.formulation ==
                                     Formulation::conservative &&
                                   axes == dim);
        for (const Cell &cell : cells)
          {
            NodalDiffusion::Weights weights = {};
            for (std::size_t site = 0; site < n_sites; ++site)
              add_stiffness(
                weights, interpolate(rates, cell.nodes, site), cell, site);
            diffusion.add(cell.nodes, weights);
            if (is_linearizing && assembly.jacobian != nullptr)
              keep_unit_residuals(cell, diffusion);
          }
        is_linearizing = false;
      }

      void
      add_change(const NodeLayout             &nodes,
                 const std::span<const double> dY,
                 const std::span<double>       residual) override
      {
        rate_changes.assign(nodes.size(), 0);
        for (const auto &[at, site, slopes] : rate_slopes)
          {
            double change = 0;
            for (std::size_t b = 0; b < n_vertices; ++b)
              for (std::size_t k = 0; k < n; ++k)
                change += slopes[b][k] * dY[at[b] * n + k];
            for (std::size_t a = 0; a < n_vertices; ++a)
              rate_changes[at[a]] += N[site][a] * change;
          }
        for (Index node = 0; node < nodes.size(); ++node)
          rate_changes[node] *= linearized_shares[node];
        nodes.update_ghosts(rate_changes, 1);

        for (const auto &[at, site, rows] : unit_residuals)
          {
            const double change = interpolate(rate_changes, at, site);
            for (std::size_t a = 0; a < n_vertices; ++a)
              for (std::size_t row = 0; row < n; ++row)
                residual[at[a] * n + row] += change * rows[a][row];
          }
      }

    private:
      static constexpr std::size_t dim        = Shape::dim;
      static constexpr std::size_t axes       = Shape::axes;
      static constexpr std::size_t n          = n_variables(dim);
      static constexpr std::size_t n_vertices = Shape::n_vertices;
      static constexpr std::size_t n_sites    = Shape::n_centers;


      using Nodes = Vector<n_vertices, Index>;

      using Geometry = LocalGeometry<n_vertices, axes, double>;

      /// One that has a rate at a node.
      struct Cell
      {
        Nodes nodes;

        /// For each site, its share of the integral of N_a,i D_ij N_b,j.
        Vector<n_sites, Matrix<n_vertices, n_vertices>> stiffness;
      };

      /// A number for each unknown of a site's cell.
      struct SiteVector
      {
        Nodes                 nodes;
        std::size_t           site;
        Matrix<n_vertices, n> values;
      };

      static Nodes
      nodes_of(const Slab &slab, const Index c)
      {
        Nodes nodes;
        for (std::size_t a = 0; a < n_vertices; ++a)
          nodes[a] = slab.node_of_point[slab.cell_points[c * n_vertices + a]];
        return nodes;
      }

      static bool
      is_cut(const Slab &slab, const Index c)
      {
        return !slab.parent_of_cell.empty() &&
               slab.parent_of_cell[c] != no_index;
      }

      /// A sliver takes the metric of the cell that it was cut from.
      static Geometry
      geometry_of(const Slab &slab, const Index c, const std::size_t site)
      {
        Matrix<n_vertices, axes> vertices;
        const auto place = [&](const std::size_t a, const Point &point) {
          for (std::size_t m = 0; m < axes; ++m)
            vertices[a][m] = point[m < dim ? m : time_axis];
        };
        for (std::size_t a = 0; a < n_vertices; ++a)
          place(a, slab.points[slab.cell_points[c * n_vertices + a]]);
        auto geometry = Shape::center_geometry(vertices, site);
        geometry.volume *=
          coordinate_weight(combine(Shape::center_values(site), vertices)) /
          n_sites;
        if (is_cut(slab, c))
          {
            for (std::size_t a = 0; a < n_vertices; ++a)
              place(a, slab.parents[slab.parent_of_cell[c] * n_vertices + a]);
            geometry.metric = Shape::center_geometry(vertices, site).metric;
          }
        return geometry;
      }

      /// A bound that needs no geometry: the sensor's jump is at most 1.4 times
      /// the range of the pressure.
      static bool
      may_jump(const Slab &slab, const Index c, const std::span<const double> Y)
      {
        double lowest = HUGE_VAL, highest = 0;
        for (const Index node : nodes_of(slab, c))
          {
            lowest  = std::min(lowest, Y[node * n]);
            highest = std::max(highest, Y[node * n]);
          }
        return is_cut(slab, c) ||
               1.4 * (highest - lowest) >
                 ShockSensor<dim, axes, double>::least_jump * lowest;
      }

      Forcing<dim, double>
      forcing_at(const Slab           &slab,
                 const Index           c,
                 const std::size_t     site,
                 const SampledSources &sources) const
      {
        Forcing<dim, double> forcing = {};
        for (std::size_t a = 0; !sources.values.empty() && a < n_vertices; ++a)
          {
            const double *sample =
              &sources.values[slab.cell(c)[a] * sources.stride];
            for (std::size_t k = 0; k < n; ++k)
              forcing.sources[k] += N[site][a] * sample[k];
            for (std::size_t i = 0; i < dim; ++i)
              {
                forcing.gravity[i] += N[site][a] * sample[n + i];
                forcing.force[i] += N[site][a] * sample[n + dim + i];
              }
          }
        return forcing;
      }

      /// Adds the cell's integral of N_a nu to `rates`. Returns whether it has
      /// any.
      bool
      sense_cell(const Slab                   &slab,
                 const Index                   c,
                 const SampledSources         &sources,
                 const std::span<const double> Y)
      {
        const Nodes           nodes = nodes_of(slab, c);
        Matrix<n_vertices, n> values;
        for (std::size_t a = 0; a < n_vertices; ++a)
          std::copy_n(&Y[nodes[a] * n], n, values[a].begin());

        bool has_rate = false;
        for (std::size_t site = 0; site < n_sites; ++site)
          {
            const Geometry        geometry = geometry_of(slab, c, site);
            const CellExtent<dim> H(geometry.metric);
            const auto            forcing  = forcing_at(slab, c, site, sources);
            const Vector<n>       center   = combine(N[site], values);
            Matrix<axes, n>       gradient = {};
            for (std::size_t a = 0; a < n_vertices; ++a)
              for (std::size_t m = 0; m < axes; ++m)
                pentaflow::add(
                  gradient[m], geometry.gradients[a][m], values[a]);

            const double rate = ShockSensor<dim, axes, double>(
                                  problem.gas, center, gradient, forcing, H)
                                  .rate();
            if (!(rate > 0))
              continue;
            has_rate = true;
            for (std::size_t a = 0; a < n_vertices; ++a)
              rates[nodes[a]] += geometry.volume * N[site][a] * rate;
            if (is_linearizing)
              rate_slopes.push_back(
                {nodes,
                 site,
                 differentiate(geometry, site, center, gradient, forcing, H)});
          }
        return has_rate;
      }

      /// The derivatives of a site's volume times its rate.
      Matrix<n_vertices, n>
      differentiate(const Geometry             &geometry,
                    const std::size_t           site,
                    const Vector<n>            &center,
                    const Matrix<axes, n>      &gradient,
                    const Forcing<dim, double> &forcing,
                    const CellExtent<dim>      &H) const
      {
        using Variable = Dual<double, n *(axes + 1)>;
        Vector<n, Variable>       Y;
        Matrix<axes, n, Variable> grad_Y;
        for (std::size_t k = 0; k < n; ++k)
          for (std::size_t m = 0; m <= axes; ++m)
            {
              Variable &variable = m < axes ? grad_Y[m][k] : Y[k];
              variable           = m < axes ? gradient[m][k] : center[k];
              variable.derivatives[m * n + k] = geometry.volume;
            }
        const Variable rate =
          ShockSensor<dim, axes, Variable>(problem.gas, Y, grad_Y, forcing, H)
            .rate();

        Matrix<n_vertices, n> slopes = {};
        for (std::size_t b = 0; b < n_vertices; ++b)
          for (std::size_t k = 0; k < n; ++k)
            for (std::size_t m = 0; m <= axes; ++m)
              slopes[b][k] +=
                rate.derivatives[m * n + k] *
                (m < axes ? geometry.gradients[b][m] : N[site][b]);
        return slopes;
      }

      /// Turns the integrals in `rates` into means, and lists the `cells`.
      void
      average_to_nodes(const Slab &slab)
      {
        slab.nodes->update_ghosts(rates, 1);
        std::vector<double> shares(rates.size());
        for (Index c = 0; c < slab.n_cells(); ++c)
          if (const Nodes nodes = nodes_of(slab, c); std::ranges::any_of(
                nodes, [&](const Index node) { return rates[node] > 0; }))
            {
              Cell &cell = cells.emplace_back();
              cell.nodes = nodes;
              for (std::size_t site = 0; site < n_sites; ++site)
                {
                  const Geometry geometry = geometry_of(slab, c, site);
                  cell.stiffness[site]    = stiffness_of(geometry);
                  for (std::size_t a = 0; a < n_vertices; ++a)
                    shares[nodes[a]] += geometry.volume * N[site][a];
                }
            }
        slab.nodes->update_ghosts(shares, 1);
        for (std::size_t node = 0; node < rates.size(); ++node)
          {
            shares[node] = rates[node] > 0 ? 1 / shares[node] : 0;
            rates[node] *= shares[node];
          }
        if (is_linearizing)
          linearized_shares = std::move(shares);
      }

      static Matrix<n_vertices, n_vertices>
      stiffness_of(const Geometry &geometry)
      {
        const auto D = CellExtent<dim>(geometry.metric).rounded;
        Matrix<n_vertices, n_vertices> stiffness;
        for (std::size_t a = 0; a < n_vertices; ++a)
          {
            Vector<dim> flux;
            for (std::size_t i = 0; i < dim; ++i)
              flux[i] = geometry.volume * dot(D[i], geometry.gradients[a]);
            for (std::size_t b = 0; b < n_vertices; ++b)
              stiffness[a][b] = dot(flux, geometry.gradients[b]);
          }
        return stiffness;
      }

      static void
      add_stiffness(NodalDiffusion::Weights &weights,
                    const double             rate,
                    const Cell              &cell,
                    const std::size_t        site)
      {
        for (std::size_t a = 0; a < n_vertices; ++a)
          for (std::size_t b = 0; b < n_vertices; ++b)
            weights[a][b] += rate * cell.stiffness[site][a][b];
      }

      void
      keep_unit_residuals(const Cell &cell, NodalDiffusion &diffusion)
      {
        for (std::size_t site = 0; site < n_sites; ++site)
          {
            NodalDiffusion::Weights weights = {};
            add_stiffness(weights, 1, cell, site);
            Matrix<n_vertices, n> rows;
            for (std::size_t a = 0; a < n_vertices; ++a)
              std::copy_n(diffusion.sum(cell.nodes, weights, a).begin(),
                          n,
                          rows[a].begin());
            unit_residuals.push_back({cell.nodes, site, rows});
          }
      }

      double
      interpolate(const std::vector<double> &values,
                  const Nodes               &nodes,
                  const std::size_t          site) const
      {
        double sum = 0;
        for (std::size_t a = 0; a < n_vertices; ++a)
          sum += N[site][a] * values[nodes[a]];
        return sum;
      }

      const Problem              &problem;
      Matrix<n_sites, n_vertices> N;
      bool                        is_active = false;
      std::vector<double>         rates;
      std::vector<Cell>           cells;

      // What add_change() needs outlasts calls that do not linearize.
      bool                    is_linearizing = false;
      std::vector<SiteVector> rate_slopes;
      std::vector<SiteVector> unit_residuals;
      std::vector<double>     linearized_shares;
      std::vector<double>     rate_changes;
    };

    template <std::size_t dim>
    std::unique_ptr<ShockCapturing>
    create_for(const Problem &problem, const Slab::Cells cells)
    {
      if (cells == Slab::Cells::steady)
        return std::make_unique<Capturing<Simplex<dim, dim>>>(problem);
      if (cells == Slab::Cells::simplices)
        return std::make_unique<Capturing<Simplex<dim, dim + 1>>>(problem);
      return std::make_unique<Capturing<Prism<dim>>>(problem);
    }
  } // namespace

  std::unique_ptr<ShockCapturing>
  ShockCapturing::create(const Problem &problem, const Slab &slab)
  {
    constexpr std::array creators = {
      create_for<1>, create_for<2>, create_for<3>};
    return creators[slab.dimension - 1](problem, slab.cell_type);
  }
} // namespace pentaflow::inline solver
