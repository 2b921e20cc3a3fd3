#include "material/laws/jiles_atherton/uniaxial_moment.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <random>

using namespace remanence;
using namespace remanence::internal;

namespace {

/// Equation (12)'s integral over the whole sphere, by Simpson's and the trapezoidal rule.
std::array<double, 2> on_sphere(const double kappa, const double h_along, const double h_across) {
  constexpr int n_polar = 2000, n_azimuthal = 100;
  double Z = 0, along = 0, across = 0;
  for (int i = 1; i < n_polar; ++i)
    for (int j = 0; j < n_azimuthal; ++j) {
      const double sine = std::sin(pi * i / n_polar), z = std::cos(pi * i / n_polar),
                   x = sine * std::cos(pi * (j + 0.5) / n_azimuthal);
      const double weight =
          (1 + i % 2) * sine * std::exp(h_along * z + h_across * x - kappa * sine * sine);
      Z += weight;
      along += weight * z;
      across += weight * x;
    }
  return {along / Z, across / Z};
}

double anhysteretic(const Parameters &curve, const double h) {
  return MaterialPoint(make_law(with(jiles_atherton(1, 1, 1, 1, 0), curve))).apply_h({h})[0] / mu0 -
         h;
}

} // namespace

TEST_CASE("Each anhysteretic curve is its formula") {
  for (const double h : {0.01, 0.7, 3.0, 80.0}) {
    CHECK(anhysteretic({}, h) == Approx(1 / std::tanh(h) - 1 / h));
    CHECK(anhysteretic({{"anhysteretic", "tanh"}}, h) == Approx(std::tanh(h)));
    CHECK(anhysteretic({{"anhysteretic", "planar"}}, h) ==
          Approx(std::cyl_bessel_i(1, h) / std::cyl_bessel_i(0, h)));
  }
  CHECK(anhysteretic(
            {{"anhysteretic", "table"}, {"anhysteretic_table", Value::Columns{{1, 2}, {0.4, 0.7}}}},
            -2) == Approx(-0.7));
  CHECK_THROWS_WITH(anhysteretic({{"kappa", 1}}, 1),
                    CONTAINS("only anhysteretic = \"general\" uses it"));
}

TEST_CASE("The general function is the mean over the sphere, across the field too") {
  for (const auto &[kappa, along, across] : std::vector<std::array<double, 3>>{
           {2, 1, 0.5}, {-7, 3, 2}, {40, 0.5, 75}, {-40, 81, 1}, {0, 9, 0}}) {
    const auto expected = on_sphere(kappa, along, across),
               result = mean_moment(kappa, along, across);
    CHECK(result[0] == Approx(expected[0]).epsilon(0).margin(1e-7));
    CHECK(result[1] == Approx(expected[1]).epsilon(0).margin(1e-7));
  }
}

TEST_CASE("The general function reaches its three limits") {
  CHECK(mean_moment(0, 1.2, 1.6)[0] == Approx(0.6 * (1 / std::tanh(2.0) - 0.5)));
  CHECK(mean_moment(1e3, 2, 0)[0] == Approx(std::tanh(2.0)).epsilon(1e-3));
  CHECK(mean_moment(-1e3, 0, 2)[1] == Approx(0.69777).epsilon(1e-3));
}

TEST_CASE("The general function's table holds 1e-6 for kappa to 1e3 and h to 1e6") {
  const double kappa = GENERATE(-1e3, 5.0, 1e3);
  const UniaxialMoment table(kappa, {{0, 0, 1}});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> exponent(-3, 6), near(0.9, 1.1);
  double worst = 0;
  for (int sample = 0; sample < 6000; ++sample) {
    // A third of the samples lie at each of the two critical fields, h = 2 |kappa|.
    const double along =
        sample % 3 == 1 ? 2 * std::abs(kappa) * near(random) : std::pow(10, exponent(random));
    const double across =
        sample % 3 == 2 ? 2 * std::abs(kappa) * near(random) : std::pow(10, exponent(random));
    const Vector<3> m = table(Vector<3>{{0, -across, -along}}).first;
    const auto exact = mean_moment(kappa, along, across);
    const double error = std::hypot(m[2] + exact[0], m[1] + exact[1]);
    worst = error <= worst ? worst : error;
  }
  CHECK(worst < 1e-6);
}
