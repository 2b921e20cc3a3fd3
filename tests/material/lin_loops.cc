#include "material/fit/data_sheet.h"
#include "tests/support/catch.h"

#include <remanence/constants.h>
#include <remanence/lin_loops.h>

using namespace remanence;

namespace {

const Curve s_shaped = {{20, 40, 60, 80, 120, 200, 500, 2000},
                        {0.05, 0.2, 0.55, 0.8, 1.05, 1.25, 1.45, 1.6}};
const Curve steepest_at_origin = {{0, 50, 150, 500, 2000}, {0, 0.6, 1.1, 1.4, 1.6}};

} // namespace

TEST_CASE("Lin's loops have their tips on the curve, and their branches never cross") {
  const Curve curve = GENERATE_REF(Curve(s_shaped), Curve(steepest_at_origin));
  const double coercivity = GENERATE(35.0, 70.0, 900.0);
  const std::vector<double> amplitudes(curve.H.begin() + 1, curve.H.end());
  const std::vector<MeasuredLoop> loops = lin_loops(curve, coercivity, amplitudes);
  CHECK(internal::reference_points(loops.back()).at("Hci") == Approx(coercivity).epsilon(1e-3));
  for (std::size_t i = 0; i < loops.size(); ++i) {
    const auto &[H, B] = loops[i].falling;
    CHECK(H.front() == Approx(curve.H[i + 1]));
    CHECK(B.front() == Approx(curve.B[i + 1]));
    CHECK(B.back() == Approx(-curve.B[i + 1]));
    CHECK(std::is_sorted(B.rbegin(), B.rend()));
    const auto slope = [&falling = loops[i].falling](std::size_t p) {
      return (falling.B[p] - falling.B[p - 1]) / (falling.H[p] - falling.H[p - 1]);
    };
    double steepest = 0;
    for (std::size_t p = 1; p < H.size(); ++p)
      steepest = std::max(steepest, slope(p));
    // The rising branch at H is minus the falling one at -H.
    for (std::size_t p = 1; p + 1 < H.size(); ++p) {
      const std::size_t q =
          std::upper_bound(H.begin() + 1, H.end() - 1, -H[p], std::greater<>()) - H.begin();
      REQUIRE(B[p] + B[q - 1] + (B[q] - B[q - 1]) * (-H[p] - H[q - 1]) / (H[q] - H[q - 1]) > -1e-3);
      if (coercivity < 100) // no corner: the slope changes little from one point to the next
        REQUIRE(std::abs(slope(p + 1) - slope(p)) < 0.15 * steepest);
    }
  }
}

TEST_CASE("For a straight normal curve Lin's branch is the paper's parabola") {
  const MeasuredLoop loop = lin_loops({{100, 200, 300}, {0.1, 0.2, 0.3}}, 60, {300})[0];
  // k1 = 300 / 240 and k0 = 600 / 360 - k1, so hre(0) = -300 + 300 k0 + (k1 - k0) 300^2 / 720.
  CHECK(internal::reference_points(loop).at("Br") ==
        Approx((1e-3 - mu0) * (300 - 125 - 625.0 / 6)).epsilon(1e-3));
}

TEST_CASE("A coercivity or an amplitude that the curve cannot have is refused") {
  CHECK_THROWS_WITH(lin_loops(s_shaped, 5), CONTAINS("steepest tangent"));
  CHECK_THROWS_WITH(lin_loops(s_shaped, 60, {3000}), CONTAINS("up to 2000"));
  CHECK_THROWS_WITH(lin_loops({{1, 2, 3}, {1, 3, 2}}, 1), CONTAINS("not monotone"));
}
