#include "material/catalogue/known_range.h"

#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>

namespace {

using namespace remanence;

std::string beyond(const Material &material, const internal::Exposure &point) {
  std::string text;
  for (const internal::KnownLimit &limit : internal::known_limits(material))
    if (const double value = limit.measure(point); value > limit.threshold)
      text += limit.describe(value);
  return text;
}

Material curve_of(const Value::Columns &table) {
  return {"curve", {{"table", table}}};
}

} // namespace

TEST_CASE("A curve is known to a tenth beyond its table, or for ever once it is saturated",
          "[range]") {
  for (const Material &curve :
       {curve_of({{100, 1000}, {1, 1.5}}), curve_of({{1000, 100, 0}, {1.5, 1, 0}})}) {
    CHECK(beyond(curve, {{0, 1.64}}).empty());
    CHECK_THAT(beyond(curve, {{1.2, -1.2}}), CONTAINS("1.7 T") && CONTAINS("ends at 1.5 T"));
  }
  CHECK(beyond(curve_of({{100, 1e5, 2e5}, {1, 2.1, 2.24}}), {{5}}).empty());
  CHECK(beyond(curve_of({{2e5, 1e5, 100}, {2.24, 2.1, 1}}), {{5}}).empty());
  CHECK(beyond(steel(), {{5}, {}, 1e9}).empty());
}

TEST_CASE("A magnet's curve is known along its axis, down to its table's end", "[range]") {
  const Material magnet = with(curve_of({{-6e5, 0}, {0.4, 1.2}}), {{"axis", {0, -2}}});
  for (const double B : {0.3, 2.0})
    CHECK(beyond(magnet, {{3, -B}}).empty());
  CHECK_THAT(beyond(magnet, {{0, -0.25}}), CONTAINS("falls to 0.25 T") && CONTAINS("at 0.4 T"));
}

TEST_CASE("A fitted range is of the steel in a stack, and changes no law", "[range]") {
  const Material stack =
      with(steel(), {{"fitted_b", 1}, {"fitted_frequency", 50}, {"stacking_factor", 0.5}});
  CHECK(beyond(stack, {{0.54}}).empty());
  CHECK_THAT(beyond(stack, {{0.6}}), CONTAINS("1.2 T"));
  CHECK(beyond(stack, {{0.6}, {0.2 / mu0}}).empty()); // the air carries 0.1 T of it
  CHECK(beyond(stack, {{}, {}, 0.5 * 2 * pi * 99}).empty());
  CHECK_THAT(beyond(stack, {{}, {}, 0.5 * 2 * pi * 150}), CONTAINS("as at 150 Hz"));
  CHECK_THAT(beyond(stack, {{}, {}, 1, 400}), CONTAINS("as at 400 Hz"));

  CHECK(make_law(stack)->state_names(2) == make_law(steel())->state_names(2));
  CHECK_THROWS_WITH(make_law(with(steel(), {{"fitted_frequency", 50}})), CONTAINS("fitted_b"));
}
