#include "patch_merger.h"

#include <cassert>

namespace pentaflow::inline postprocess
{
  void
  PatchMerger::add_array(const Piece::Array &array, const unsigned int n_rows)
  {
    assert(sums.empty() && n_rows <= array.n_components);
    arrays.push_back(array);
    rows_of_array.push_back(n_rows);
    width += n_rows;
  }

  void
  PatchMerger::add(const Index       point,
                   const double      weight,
                   const float      *values,
                   const std::size_t stride)
  {
    assert(weight > 0);
    sums.resize(std::max(sums.size(), (point + 1) * width));
    double *const sum = &sums[point * width];
    sum[0] += weight;
    for (std::size_t row = 0; row + 1 < width; ++row)
      sum[1 + row] += weight * values[row * stride];
  }

  std::vector<Piece::Array>
  PatchMerger::means() const
  {
    std::vector<Piece::Array> result = arrays;
    for (std::size_t first = 0; first < sums.size(); first += width)
      for (std::size_t a = 0, row = first; a < result.size(); ++a)
        for (unsigned int i = 0; i < result[a].n_components; ++i)
          result[a].values.push_back(
            i < rows_of_array[a] ?
              static_cast<float>(sums[++row] / sums[first]) :
              0);
    return result;
  }
} // namespace pentaflow::inline postprocess
