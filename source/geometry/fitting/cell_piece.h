#pragma once


#include "field_on_cell.h"

namespace pentaflow::inline geometry
{
  /**
   * A part of a cell, of the cell's own shape, for an adaptive quadrature.
   *
   * It is split where the field jumps along one of its edges. So a plane jump
   * is resolved exactly after a few splits, and a curved one to second order.
   */
  class CellPiece
  {
  public:
    using Site  = FieldOnCell::Site;
    using Probe = FieldOnCell::Probe;

    /// The whole cell.
    CellPiece(FieldOnCell &whole, std::vector<Probe> known);

    /// Samples the field, unless it has done so.
    void
    examine();

    /// Takes the cell's corner values from within, where they lie on a jump.
    /// This must be the whole cell, examined.
    void
    mend_corner_values() const;

    /// Adds the integrals of the shape functions, times what the field has
    /// beyond its interpolant. It must have been examined. What the quadrature
    /// misses is estimated, without bias, from its share of @p n_probes.
    void
    add_moments(double n_probes, FieldOnCell::AtCorners &moments) const;

    /// Into those that lessen the departure most. It must have been examined.
    std::vector<CellPiece>
    split() const;

    /// Nothing, if it lies on one side of that @p coordinate on an @p axis.
    std::vector<CellPiece>
    split_at(unsigned int axis, double coordinate) const;

    Point
    center() const;

    /// Of its integral, roughly; 0 where the field is smooth.
    double
    error() const
    {
      return departure > cell->tolerance() ? departure * volume : 0;
    }

    /// The probe that strays most from a quadratic.
    Probe worst = {};

  private:
    using Square = Matrix<FieldOnCell::most_shares, FieldOnCell::most_shares>;

    /// From one Site to another, with the field at its ends and its middle.
    struct Line
    {
      Site      from, to;
      Vector<3> values;

      double
      bend() const
      {
        return std::abs(values[1] - (values[0] + values[2]) / 2);
      }

      Site
      at(double fraction) const;
    };

    /// Sites are in the piece's own coordinates, until this converts them.
    Site
    in_cell(const Site &site) const;

    double
    quadratic(const Site &site) const;

    /// The edges, the most bent first.
    std::vector<Line>
    lines() const;

    std::vector<CellPiece>
    split_along(const Line &line, double fraction) const;

    /// Each of the parts has the @p apex in place of one corner.
    std::vector<CellPiece>
    split_around(const FieldOnCell::Shares &apex) const;

    std::vector<CellPiece>
    split_levels(double level) const;

    /// A copy with a @p part of the volume, that is yet to be examined.
    CellPiece
    part_of(double part) const;

    FieldOnCell *cell;

    /// Its part of the cell.
    double volume = 1;

    /// That of the worst probe; negative until it is examined.
    double departure = -1;


    Square corners     = {};
    double lower_level = 0;
    double upper_level = 1;

    /// Its parts inherit them, so that nothing is lost that was seen once. The
    /// last are at its own Gauss points.
    std::vector<Probe> probes;

    /// The field on three levels, midway between each two corners.
    std::array<Square, 3> lattice = {};
  };
} // namespace pentaflow::inline geometry
