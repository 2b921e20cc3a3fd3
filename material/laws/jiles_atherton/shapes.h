// The odd functions L(x) that an anhysteretic curve may follow, with x = |He| / a.
#pragma once

#include "material/core/monotone_spline.h"

#include <remanence/parameters.h>

#include <optional>

namespace remanence::internal {

class Shape {
public:
  /// In the order of the `anhysteretic` parameter's choices.
  enum class Kind { langevin, tanh, planar, table };

  struct Point {
    double ratio; ///< L(x) / x
    double slope; ///< L'(x)
  };

  explicit Shape(Kind kind, const Value::Columns &table = {});

  Point operator()(double x) const;

  double steepest() const { return largest_slope; }
  /// The x over which L bends as much as Langevin's function does over 1.
  double width() const { return bend; }

private:
  Point tabulated(double x) const;

  Kind kind;
  double largest_slope = 1, bend = 1;
  std::optional<MonotoneSpline> spline;
  double last_x = 0;
  Sample last{};
};

} // namespace remanence::internal
