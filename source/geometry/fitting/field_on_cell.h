#pragma once

#include <pentaflow/geometry/cell_fits.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline geometry
{
  /// A field is smooth where it strays from a quadratic by less than this part
  /// of its variation. Gauss's rule is then right to better than 1e-3.
  inline constexpr double smoothness = 5e-3;

  /// A field on one simplex or prism, and its quadrature.
  class FieldOnCell
  {
  public:
    /// The barycentric coordinates of a simplex, or of a prism's section.
    static constexpr std::size_t most_shares = 5;
    using Shares                             = Vector<most_shares>;

    /// A number for each corner of the cell.
    using AtCorners = Vector<8>;

    struct Site
    {
      Shares shares = {};

      /// The fraction of a prism's duration.
      double level = 0;
    };

    struct Probe
    {
      Site   site;
      double value;
    };

    /// The field has the values @p at_points of the list, and a @p
    /// usual_variation over all of it.
    FieldOnCell(const Field            &given,
                const CellList         &cells,
                std::size_t             cell,
                std::span<const double> at_points,
                double                  usual_variation);

    Point
    place(const Site &site) const;

    /// The field. Its range is kept.
    double
    operator()(const Site &site);

    AtCorners
    shape_values(const Site &site) const;

    /// Linear between the corner_values.
    double
    interpolant(const Site &site) const;

    /// The measure of the cell, if it were everywhere as at the @p site.
    double
    density(const Site &site) const;

    /// Point @p q of the rule of degree 2 that the weak form uses. There is one
    /// for each corner, and their weights are equal.
    Site
    gauss_point(unsigned int q) const;

    /// By how much a smooth field may stray from a quadratic.
    double
    tolerance() const
    {
      return smoothness * std::max(variation, highest - lowest);
    }

    /// The next of a sequence that fills the cell evenly, and depends on
    /// nothing but its place.
    Site
    scattered_site();


    void
    scatter_probes(unsigned int count, std::vector<Probe> &probes);

    /// Adds probes on the edges that pass a @p time.
    void
    probe_at(double time, std::vector<Probe> &probes);

    const Field &field;
    bool         is_prism;
    bool         moves = false;
    unsigned int n_corners;

    /// Those of the simplex, or of the prism's section.
    unsigned int n_shares;

    /// Whether the field may differ between the sections of a prism.
    bool has_levels;

    std::array<Point, 8> corners       = {};
    AtCorners            corner_values = {};

    /// Of the values so far, without those at the corners.
    double lowest  = HUGE_VAL;
    double highest = -HUGE_VAL;
    Site   lowest_site;
    Site   highest_site;

  private:
    double
    measure(double level) const;

    Coordinates coordinates;
    double      variation;
    double      first_measure;

    /// Of the last scattered site; 0 before the first.
    double n_scattered = 0;
  };
} // namespace pentaflow::inline geometry
