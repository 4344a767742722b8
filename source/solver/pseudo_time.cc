#include "pseudo_time.h"

#include <algorithm>

#include "cell_view.h"
#include "unknowns.h"

namespace pentaflow
{
  double
  diameter(const Slab &slab)
  {
    Vector<6> bounds;
    bounds.fill(-HUGE_VAL);
    for (const Point &point : slab.points)
      for (std::size_t i = 0; i < 3; ++i)
        {
          bounds[i]     = std::max(bounds[i], point[i]);
          bounds[3 + i] = std::max(bounds[3 + i], -point[i]);
        }
    slab.nodes->communicator().max(bounds);
    return std::hypot(
      bounds[0] + bounds[3], bounds[1] + bounds[4], bounds[2] + bounds[5]);
  }

  PseudoTime::PseudoTime(const Problem &to_solve, const Slab &on)
    : problem(to_solve)
    , slab(on)
    , n(slab.dimension + 2)
    , cross_sections(slab.nodes->size())
  {
    for (Index c = 0; c < slab.n_cells(); ++c)
      {
        const CellView           cell(slab, c);
        const CellGeometry::Size size = cell.size();

        // By the least width, steps would differ a thousandfold across a wall's
        // layer, and tear it up.
        double longest = 0;
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          for (std::size_t b = 0; b < a; ++b)
            longest = std::max(longest, cell.distance(a, b));
        const double by_length = std::min(size.fineness, 2.2 / longest);
        fineness               = std::max(fineness, by_length);
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          cross_sections[cell.nodes[a]] +=
            size.volume * by_length / cell.points.size();
      }

    fineness = slab.nodes->communicator().max(fineness);
    extent   = diameter(slab);
  }

  double
  PseudoTime::inertia(const std::span<const double> Y, const Index node) const
  {
    const Vector<5> values = padded(Y, node, slab.dimension);
    return cross_sections[node] *
           (speed(values) + problem.gas.sound_speed(values[4]));
  }

  Vector<25>
  PseudoTime::block(const std::span<const double> Y,
                    const Index                   node,
                    const double                  cfl) const
  {
    const State<3, double> s(
      problem.gas, problem.scheme.formulation, padded(Y, node, slab.dimension));
    Vector<25> entries = {};
    add(entries, inertia(Y, node) / cfl, storage_block(s, slab.dimension));
    return entries;
  }

  void
  PseudoTime::add_matrix(const std::span<const double> Y,
                         const double                  cfl,
                         BlockMatrix                  &jacobian) const
  {
    for (Index node = 0; node < slab.nodes->size(); ++node)
      if (slab.nodes->is_owned(node))
        {
          const Vector<25> entries = block(Y, node, cfl);
          double          *diagonal =
            jacobian.block(jacobian.sparsity.position(node, node));
          for (std::size_t entry = 0; entry < n * n; ++entry)
            diagonal[entry] += entries[entry];
        }
  }

  void
  PseudoTime::add_product(const std::span<const double> from,
                          const std::span<const double> to,
                          const double                  cfl,
                          const std::span<double>       residual) const
  {
    for (Index node = 0; node < slab.nodes->size(); ++node)
      {
        const Vector<5> start = padded(from, node, slab.dimension);
        Vector<5>       step  = padded(to, node, slab.dimension);
        add(step, -1.0, start);
        const State<3, double> s(
          problem.gas, problem.scheme.formulation, start);
        const Vector<5> stored = s.change_by_primitives(step).U;
        const double    rate   = inertia(from, node) / cfl;
        for (unsigned int row = 0; row < n; ++row)
          residual[node * n + row] +=
            rate * stored[padded_index(row, slab.dimension)];
      }
  }

  double
  PseudoTime::lasting_cfl(const FlowScales &scales) const
  {
    const Gas   &gas  = problem.gas;
    const double rho  = gas.density(scales.pressure, scales.temperature);
    const double c    = scales.sound_speed;
    double       time = slab.end_time - slab.start_time;
    if (slab.cell_type == Slab::Cells::steady)
      time = gas.is_viscous() ?
               extent * extent * rho / gas.viscosity(scales.temperature) :
               100 * extent / std::max(scales.largest_speed, 1e-4 * c);
    return std::max(1e6, 10 * time * (scales.largest_speed + c) * fineness);
  }

  double
  PseudoTime::norm(const std::span<const double> residual,
                   const FlowScales             &scales) const
  {
    const double c         = scales.sound_speed;
    Vector<2>    sums      = {0, static_cast<double>(slab.nodes->n_owned())};
    auto &[squares, count] = sums;
    for (Index node = 0; node < slab.nodes->size(); ++node)
      if (slab.nodes->is_owned(node))
        {
          Vector<5> rows = padded(residual, node, slab.dimension);
          rows[0] *= c;
          rows[4] /= c;
          squares += dot(rows, rows) /
                     std::pow(scales.pressure * cross_sections[node], 2);
        }
    slab.nodes->communicator().sum(sums);
    return std::sqrt(squares / count);
  }
} // namespace pentaflow
