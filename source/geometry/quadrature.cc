#include <pentaflow/geometry/quadrature.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline geometry
{
  namespace
  {


    /// One point of each set that permuting the vertices maps onto itself: the
    /// rules of Gauss, of Dunavant with 6 points and of Walkington with 14.
    std::vector<QuadraturePoint>
    orbits(const unsigned int dimension)
    {
      const auto triangle = [](const double a, const double weight) {
        return QuadraturePoint{{{a, a, 1 - 2 * a}}, weight};
      };
      const auto tetrahedron = [](const double a, const double weight) {
        return QuadraturePoint{{{a, a, a, 1 - 3 * a}}, weight};
      };
      const double gauss = 0.5 - std::sqrt(0.15), b = 0.04550370412564965;

      switch (dimension)
        {
          case 0:
            return {{{{1}}, 1}};
          case 1:
            return {{{{0.5, 0.5}}, 4.0 / 9}, {{{gauss, 1 - gauss}}, 5.0 / 18}};
          case 2:
            return {triangle(0.4459484909159649, 0.2233815896780115),
                    triangle(0.09157621350977074, 0.1099517436553219)};
          default:
            return {tetrahedron(0.3108859192633006, 0.1126879257180159),
                    tetrahedron(0.09273525031089123, 0.07349304311636195),
                    {{{b, b, 0.5 - b, 0.5 - b}}, 0.04254602077708147}};
        }
    }
  } // namespace

  std::vector<QuadraturePoint>
  simplex_quadrature(const unsigned int dimension)
  {
    assert(dimension <= 3);
    std::vector<QuadraturePoint> rule;
    for (QuadraturePoint point : orbits(dimension))
      {
        const auto used = std::span(point.barycentric).first(dimension + 1);
        std::stable_sort(used.begin(), used.end());
        do
          rule.push_back(point);
        while (std::next_permutation(used.begin(), used.end()));
      }
    return rule;
  }
} // namespace pentaflow::inline geometry
