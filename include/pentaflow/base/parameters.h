#pragma once

#include <pentaflow/base/field.h>
#include <pentaflow/base/pattern.h>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace pentaflow
{
  class ParameterStore;

  /**
   * The value of one declared parameter. Each conversion refuses a value that
   * is missing or does not fit, with its name, file and line.
   */
  class Parameter
  {
  public:
    Parameter(ParameterStore &store, std::vector<std::string> path);

    /// Whether there is a value, if only the default. An empty one is none.
    bool
    given() const;

    std::string
    text() const;
    bool
    boolean() const;
    /// It must be positive if its Pattern says so.
    double
    real() const;

    /// Within the limits of its Pattern.
    unsigned int
    integer() const;

    /// The position of the value among the options of its Pattern.
    unsigned int
    choice() const;

    /// Lists, separated by commas. They are empty if there is no value.
    std::vector<double>
    reals() const;
    std::vector<std::string>
    names() const;
    std::vector<std::filesystem::path>
    paths() const;

    std::filesystem::path
    path() const;
    Point
    point(unsigned int dimension) const;
    std::vector<Point>
    points(unsigned int dimension) const;

    /// Pairs of points, written "0,0 : 4,0 ; ...".
    std::vector<std::array<Point, 2>>
    segments(unsigned int dimension) const;

    Field
    field() const;
    /// A formula of other @p variables: see Symbols::compile().
    Field
    formula_of(const std::vector<std::string> &variables) const;

    /// So many formulas of any number of @p variables, separated by ';'.
    std::vector<std::function<double(std::span<const double>)>>
    functions_of(const std::vector<std::string> &variables,
                 unsigned int                    count) const;

    VectorField
    vector_field(unsigned int dimension) const;
    PartialVectorField
    partial_vector_field(unsigned int dimension) const;

    /// The value of a @p formula that is a part of the text.
    double
    to_real(const std::string &formula) const;

    /// Throws an input error that says where the value was set, and @p reason.
    [[noreturn]] void
    refuse(const std::string &reason) const;

  private:
    const Pattern &
    pattern() const;

    void
    require_components(std::size_t found, unsigned int wanted) const;

    std::string
    raw_value() const;
    Field
    to_field(const std::string &formula) const;
    Point
    to_point(const std::string &list, unsigned int dimension) const;
    std::vector<std::filesystem::path>
    to_paths(const std::vector<std::string> &items) const;

    ParameterStore          *parameters;
    std::vector<std::string> full_name;
  };

  /**
   * A subsection of the parameter file, or its top level.
   *
   * One statement declares a parameter and fetches its value. A function that
   * reads a section declares all its parameters before it converts any: the
   * parameter reference comes from running these functions on an empty file.
   */
  class Section
  {
  public:
    Section(ParameterStore &store, std::vector<std::string> path);

    Section
    subsection(const std::string &name) const;

    /// An empty @p default_value means none. Refuses a word or a plain number
    /// that the @p pattern does not take.
    Parameter
    declare(const std::string &name,
            const std::string &default_value,
            const Pattern     &pattern,
            const std::string &help) const;

    /// What is set for a parameter that another part declares; else empty.
    std::string
    peek(const std::string &name) const;

    /// The subsections that the user opened in this one, sorted by name.
    std::vector<std::string>
    subsection_names() const;

  private:
    ParameterStore          *parameters;
    std::vector<std::string> full_name;
  };
} // namespace pentaflow
