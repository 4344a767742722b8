#include <pentaflow/base/error.h>
#include <pentaflow/base/point.h>

namespace pentaflow
{
  std::string
  to_string(const Point &point, const unsigned int dimension)
  {
    std::string text = "(";
    for (unsigned int i = 0; i < dimension; ++i)
      text += concatenate(i > 0 ? ", " : "", point[i]);
    return text + ")";
  }
} // namespace pentaflow
