#pragma once

#include <span>

#include "sheet.h"

namespace pentaflow::inline base
{
  /// Which rows of a sheet are its header and its data, and which columns hold
  /// what. Errors and warnings name the line, but not the file.
  class Layout
  {
  public:
    /// Refuses a sheet without data, or whose rows do not line up.
    Layout(Sheet sheet, std::vector<std::string> &warnings);

    /// From 0, of the column that the user calls @p name: by its header, with
    /// or without the unit, or by its number from 1.
    std::size_t
    column(const std::string &name) const;

    /// The first and the last column that hold numbers.
    std::size_t
    first_column(std::vector<std::string> &warnings) const;
    std::size_t
    last_column(std::vector<std::string> &warnings) const;

    /// For messages: its number, and its header if it has one.
    std::string
    describe(std::size_t column) const;

    char                    separator;
    std::string             charset_hint;
    std::vector<Sheet::Row> data;

  private:
    void
    find_headers(std::span<const Sheet::Row> preamble);

    void
    require_aligned_rows() const;

    bool
    has_numbers(std::size_t column) const;

    /// The names, perhaps with a title above them or their units below.
    std::vector<Sheet::Row> headers;

    /// Up to the last number of any row.
    std::size_t width = 0;
  };
} // namespace pentaflow::inline base
