#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

using namespace remanence;

namespace {

MaterialPoint curve(const Value::Columns &table) {
  return MaterialPoint(make_law({"curve", {{"table", table}}}));
}

} // namespace

TEST_CASE("A magnet follows its recoil line") {
  MaterialPoint point(make_law({"linear", {{"mu_r", 1.05}, {"remanence", 1.2}, {"axis", {0, 2}}}}),
                      2);
  point.apply_h({1e5, -3e5});
  CHECK(point.B()[0] == Approx(1.05 * mu0 * 1e5));
  CHECK(point.B()[1] == Approx(1.2 - 1.05 * mu0 * 3e5));
}

TEST_CASE("A stacking factor mixes the material with air") {
  MaterialPoint point(make_law({"linear", {{"mu_r", 11}, {"stacking_factor", 0.9}}}));
  CHECK(point.apply_b({1})[0] == Approx(1 / (10 * mu0)));
}

TEST_CASE("A curve passes through its points, rises, and runs smoothly into mu0") {
  const Value::Columns table = GENERATE(Value::Columns{{50, 60, 400, 9000}, {0.1, 1.0, 1.5, 1.8}},
                                        Value::Columns{{0, 1000}, {0, 1.5}},
                                        Value::Columns{{100, 1e5, 2e5}, {1.5, 2.1, 2.22}});
  MaterialPoint point = curve(table);
  for (std::size_t row = 0; row < table[0].size(); ++row)
    CHECK(point.apply_b({table[1][row]})[0] == Approx(table[0][row]));
  double previous = 0;
  for (int step = 1; step < 3000; ++step) {
    const double H = point.apply_b({step * 1e-3})[0];
    REQUIRE(H > previous);
    REQUIRE(point.tangent(0, 0) > 0);
    previous = H;
  }
  point.apply_b({table[1].back() - 1e-9});
  const double slope_inside = point.tangent(0, 0);
  point.apply_b({table[1].back() + 1e-9});
  CHECK(point.tangent(0, 0) == Approx(slope_inside).epsilon(1e-5));
  point.apply_b({100});
  CHECK(point.tangent(0, 0) * mu0 == Approx(1).epsilon(1e-4));
}

TEST_CASE("A curve cut short still finds the saturation of the law of approach") {
  Value::Columns table(2);
  for (const double H : {1000, 2000, 4000, 5000}) {
    table[0].push_back(H);
    table[1].push_back(2.0 * (1 - 400 / H) + mu0 * H);
  }
  CHECK(curve(table).apply_h({1e6})[0] == Approx(2.0 * (1 - 400 / 1e6) + mu0 * 1e6));
}

TEST_CASE("A curve that cannot be right is refused or doubted") {
  CHECK_THROWS_WITH(curve({{0, 100, 200}, {0, 1.2, 1.1}}),
                    CONTAINS("not monotone") && CONTAINS("row 3"));
  CHECK_THROWS_WITH(curve({{0, 100, 100}, {0, 1.2, 1.3}}), CONTAINS("not monotone"));
  CHECK_THROWS_WITH(curve({{-100, 0, 100}, {-1, 0, 1}}), CONTAINS("through the origin"));
  const Warnings warnings;
  curve({{0, 100, 1e5, 1e6}, {0, 1.5, 2.0, 2.01}});
  CHECK_THAT(warnings.text, CONTAINS("polarisation"));
}

TEST_CASE("A second-quadrant curve is a magnet along its axis") {
  const Value::Columns falling = {{0, -4e5, -8e5, -9e5}, {1.2, 0.67, 0.12, -0.4}};
  const std::vector<Value::Columns> tables = {
      falling, {{-9e5, -8e5, -4e5, 0}, {-0.4, 0.12, 0.67, 1.2}}, {{0, 4e5, 8e5, 9e5}, falling[1]}};
  const Value::Columns &table = tables.at(GENERATE(0, 1, 2));
  const Warnings warnings;
  MaterialPoint point(make_law({"curve", {{"table", table}, {"axis", {0, -2}}}}), 2);
  CHECK(warnings.text.empty() == (table[0][1] < 0));
  const double slope = 0.53 / 4e5;
  for (const std::size_t row : {0, 1, 2, 3, 1}) { // it has no recoil
    point.apply_h({1e5, -falling[0][row]});
    CHECK(point.B()[0] == Approx(slope * 1e5));
    CHECK(point.B()[1] == Approx(-falling[1][row]));
  }
  CHECK(point.apply_h({0, -1e5})[1] == Approx(-1.2 - slope * 1e5));
  // Far past the knee it is reversed, and no stronger than its slope makes it.
  CHECK(point.apply_h({0, 3e6})[1] - mu0 * 3e6 ==
        Approx(1.2 + (slope - mu0) * 1.6e6).epsilon(0.01));
}

TEST_CASE("A magnet's curve that cannot be right is refused") {
  CHECK_THROWS_WITH(curve({{0, -1e5, -2e5}, {1.2, 1.1, 1.15}}), CONTAINS("data row 3"));
  CHECK_THROWS_WITH(curve({{0, 1e5, 2e5}, {1.2, 1.31, 1.3}}), CONTAINS("minus sign"));
  CHECK_THROWS_WITH(curve({{-4e5, -8e5}, {0.6, 0.1}}), CONTAINS("add its remanence"));
  CHECK_THROWS_WITH(
      make_law({"curve", {{"table", Value::Columns{{0, 9}, {0, 1}}}, {"axis", {0, 1}}}}),
      CONTAINS("only a magnet"));
}
