#include "boundary_data.h"

#include <utility>

#include "fitting.h"

namespace pentaflow::inline solver
{
  BoundaryData::BoundaryData(const std::vector<const Condition *> &conditions)
    : data(conditions.size())
  {
    for (std::size_t b = 0; b < data.size(); ++b)
      {
        const auto fields = conditions[b]->given_fields();
        for (std::size_t k = 0; k < fields.size(); ++k)
          if (!fields[k].is_zero())
            data[b].push_back({k, fields[k]});
      }
  }

  void
  BoundaryData::begin(const Problem &problem, const Slab &slab)
  {
    // The paper imposes its fields at the nodes.
    if (problem.sources.are_nodal ||
        problem.scheme.formulation == Formulation::reduced)
      return;

    const bool is_first = !std::exchange(has_begun, true);
    const bool moves    = may_move(slab);
    for (unsigned int b = 0; b < data.size(); ++b)
      for (Datum &datum : data[b])
        if (const bool lasts = !moves && !datum.field.depends_on_time();
            !datum.field.is_constant() && (is_first || !lasts))
          fit(datum, slab, b, probes_for(problem, slab, lasts));
  }

  void
  BoundaryData::fit(Datum             &datum,
                    const Slab        &slab,
                    const unsigned int boundary,
                    const double       n_probes)
  {
    const unsigned int  n_vertices = slab.points_per_cell();
    const CellGeometry &geometry = CellGeometry::of(slab.dimension, n_vertices);
    const bool          are_prisms = slab.cell_type == Slab::Cells::prisms;

    // For each corner of the facets: its facet, and its vertex in the cell.
    std::vector<std::pair<Index, unsigned int>> uses;
    std::vector<Index>                          corners;
    std::vector<bool>                           is_owned;
    for (Index f = 0; f < slab.lateral_facets.size(); ++f)
      if (const BoundaryFacet &facet = slab.lateral_facets[f];
          facet.boundary == boundary)
        {
          is_owned.push_back(slab.cell_is_owned[facet.cell]);
          for (unsigned int a = 0; a < n_vertices; ++a)
            if (geometry.is_on_facet(a, facet.opposite))
              {
                uses.emplace_back(f, a);
                corners.push_back(slab.cell(facet.cell)[a]);
              }
        }
    const unsigned int        per_facet = n_vertices - (are_prisms ? 2 : 1);
    const Communicator       &comm      = slab.nodes->communicator();
    const std::vector<double> fitted    = fit_to_cells(datum.field,
                                                    {slab.points,
                                                        corners,
                                                        per_facet,
                                                        are_prisms,
                                                        slab.coordinates,
                                                        is_owned},
                                                    n_probes,
                                                    comm)
                                         .values;

    // The largest value, and the least one's negative.
    Vector<2>           extremes = {-HUGE_VAL, -HUGE_VAL};
    std::vector<double> own(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
      {
        own[i] = datum.field(slab.points[corners[i]]);
        if (std::isfinite(fitted[i]))
          extremes = {std::max({extremes[0], own[i], fitted[i]}),
                      std::max({extremes[1], -own[i], -fitted[i]})};
      }
    comm.max(extremes);

    // A smooth, steady field stays as it is, so that an atmosphere meets its
    // boundary. A parabola on four cells misses by twice this share of its
    // range.
    constexpr double smooth = 0.02;
    const double     allowed =
      datum.field.depends_on_time() ? 0 : smooth * (extremes[0] + extremes[1]);
    datum.fits.clear();
    for (std::size_t i = 0; i < corners.size(); ++i)
      if (std::isfinite(fitted[i]) && std::abs(fitted[i] - own[i]) > allowed)
        datum.fits[uses[i].first] = {};
    for (std::size_t i = 0; i < corners.size(); ++i)
      if (const auto found = datum.fits.find(uses[i].first);
          found != datum.fits.end())
        {
          found->second[uses[i].second] = fitted[i];
          // So that such a value is refused where it is given.
          if (datum.entry < Padded::size &&
              Padded::variables.is_positive(datum.entry) && own[i] <= 0)
            datum.fits.erase(found);
        }
  }

  BoundaryData::Values
  BoundaryData::at(const unsigned int boundary, const Point &place) const
  {
    Values values = {};
    for (const Datum &datum : data[boundary])
      values[datum.entry] = datum.field(place);
    return values;
  }

  BoundaryData::Values
  BoundaryData::at(const unsigned int           boundary,
                   const Index                  facet,
                   const CellView              &cell,
                   const Vector<most_vertices> &N) const
  {
    Values values = at(boundary, combine(N, cell.vertices));
    for (const Datum &datum : data[boundary])
      if (const auto found = datum.fits.find(facet); found != datum.fits.end())
        values[datum.entry] = dot(N, found->second);
    return values;
  }

  BoundaryData::Values
  BoundaryData::excess(const unsigned int boundary,
                       const Index        facet,
                       const CellView    &cell,
                       const unsigned int vertex) const
  {
    Values values = {};
    for (const Datum &datum : data[boundary])
      if (const auto found = datum.fits.find(facet); found != datum.fits.end())
        values[datum.entry] =
          found->second[vertex] - datum.field(cell.vertices[vertex]);
    return values;
  }
} // namespace pentaflow::inline solver
