// The stop law, against closed forms and a plain integration.

#include "material/core/tangent.h"
#include "material/laws/stop/operator.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

#include <random>

namespace {

using namespace remanence;
using Columns = Value::Columns;

constexpr double radius = 0.2, sliding_field = 30, reluctivity = 100;

/// One stop of constant strength, on a straight line up to 1.9 T. The second row is idle.
Material one_stop() {
  Columns stops(8, {sliding_field, 0});
  stops[0] = {radius, 1};
  return {"stop",
          {{"Bs", 2},
           {"curve", Columns{{reluctivity, 1.8 * reluctivity, 1.9 * reluctivity}, {1, 1.8, 1.9}}},
           {"stops", stops}}};
}

/// The loss and the work of the third cycle of B = (x cos, y sin).
std::pair<double, double> cycle(const Material &material, const double x, const double y,
                                const int n_steps) {
  MaterialPoint point(make_law(material), 2);
  double work = 0, before = 0;
  for (int step = 0; step <= 3 * n_steps; ++step) {
    const MaterialPoint old = point;
    const double phase = 2 * pi * step / n_steps;
    point.apply_b({x * std::cos(phase), y * std::sin(phase)});
    for (int i = 0; i < 2 && step > 2 * n_steps; ++i)
      work += (point.H()[i] + old.H()[i]) / 2 * (point.B()[i] - old.B()[i]);
    before = step == 2 * n_steps ? point.loss() : before;
  }
  return {point.loss() - before, work};
}

} // namespace

TEST_CASE("One long step drags a stop as many short ones do", "[stop]") {
  using Vector = internal::Vector<3>;
  const Vector direction{{0.6, 0, 0.8}};
  const Vector start = GENERATE(Vector{{0, radius, 0}}, Vector{{-0.1, 0.05, -0.1}},
                                Vector{{0.12, 0.16, 0}}, Vector{{-0.12, 0, -0.16}});
  const double length = GENERATE(0.01, 0.15, 0.9);
  constexpr int n_steps = 20000;
  Vector s = start, integral;
  for (int step = 0; step < n_steps; ++step) {
    s = s + (length / n_steps) * direction;
    s = std::min(1.0, radius / norm(s)) * s;
    integral = integral + (length / n_steps) * s;
  }
  const auto dragged = internal::drag<3, double>(start, {direction, length}, radius);
  CHECK(norm(dragged.stop - s) < 2e-4 * radius);
  CHECK(norm(dragged.integral - integral) < 0.005 * length * radius);
}

TEST_CASE("One stop gives a parallelogram", "[stop]") {
  MaterialPoint point(make_law(one_stop()));
  CHECK(point.apply_b({0})[0] == 0);
  CHECK(point.apply_b({0.1})[0] == Approx(0.1 * reluctivity + sliding_field / 2));
  CHECK(point.apply_b({1})[0] == Approx(reluctivity + sliding_field));
  CHECK(point.apply_b({0})[0] == Approx(-sliding_field));
  for (const int n_steps : {2, 8, 200})
    CHECK(cycle(one_stop(), 1.5, 0, n_steps).first == Approx(4 * sliding_field * (1.5 - radius)));
  CHECK(cycle(one_stop(), radius, 0, 8).first == Approx(0).margin(1e-12));
}

TEST_CASE("Rotational loss peaks, and falls to zero at saturation", "[stop]") {
  for (const double B : {0.5, 1.0, 1.5, 1.9}) {
    // The stop is tangent to the circle that B - s runs on.
    const double across = std::sqrt(1 - radius * radius / (B * B)),
                 fade = std::pow(1 - std::pow(B / 2, 4), 2);
    CHECK(cycle(one_stop(), B, B, 720).first ==
          Approx(2 * pi * B * sliding_field * across * fade).epsilon(2e-3));
  }
  const auto loss = [](double B) { return cycle(stop_steel_by_axis(), B, B, 360).first; };
  CHECK(loss(1.1) > 1.5 * loss(0.5));
  CHECK(loss(1.1) > 10 * loss(1.9));
  CHECK(std::abs(loss(2.05)) < 1e-3 * loss(1.1));
}

TEST_CASE("A stop law's loss needs few steps", "[stop]") {
  for (const double B : {0.1, 0.7, 1.5, 1.9}) {
    const double work = cycle(stop_steel_by_axis(), B, 0, 4000).second;
    CHECK(cycle(stop_steel_by_axis(), B, 0, 40).first == Approx(work).epsilon(0.005));
    CHECK(cycle(stop_steel_by_axis(), B, 0, 4).first == Approx(work).epsilon(0.02));
  }
}

TEST_CASE("Minor loops close exactly, and are then forgotten", "[stop]") {
  const bool by_B = GENERATE(true, false);
  const double scale = by_B ? 1 : 80;
  MaterialPoint point(make_law(stop_steel()));
  const auto go = [&](MaterialPoint &at, const double to) {
    return by_B ? at.apply_b({scale * to})[0] : at.apply_h({scale * to})[0];
  };
  go(point, -1.6);
  const double at_turn = go(point, 0.9);
  MaterialPoint straight = point;
  for (const double field : {0.2, 0.6, 0.45, 0.7, -0.5})
    go(point, field);
  CHECK(go(point, 0.9) == Approx(at_turn).epsilon(1e-12));
  CHECK(point.loss() > straight.loss());
  CHECK(go(point, 1.2) == Approx(go(straight, 1.2)).epsilon(1e-12));
}

TEST_CASE("H rises with B for any table of stops, and dB/dH tends to mu0", "[stop]") {
  const Warnings ignored;
  std::mt19937 random(GENERATE(range(0U, 20U)));
  const auto draw = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  Material material = stop_steel_by_axis();
  for (const char *key : {"stops", "stops_across"}) {
    Columns stops = material.parameters.at(key).columns();
    for (std::size_t band = 1; band < stops.size(); ++band)
      for (double &field : stops[band])
        field = 500 * std::pow(draw(), 4);
    material.parameters[key] = stops;
  }
  MaterialPoint point(make_law(material), 2);
  const double x = draw(), y = std::sqrt(1 - x * x);
  const auto slope = [&] {
    return x * x * point.tangent(0, 0) + x * y * (point.tangent(0, 1) + point.tangent(1, 0)) +
           y * y * point.tangent(1, 1);
  };
  double least = HUGE_VAL;
  for (int step = 0; step < 300; ++step) {
    const double B = 6 * draw() - 3;
    point.apply_b({B * x, B * y});
    least = std::min(least, slope());
  }
  CHECK(least > 0);
  for (const double B : {10.0, 1000.0}) {
    point.apply_b({B * x, B * y});
    CHECK(slope() * mu0 == Approx(1).epsilon(1e-3));
    CHECK(B - mu0 * (x * point.H()[0] + y * point.H()[1]) == Approx(2).epsilon(0.005));
  }
}

TEST_CASE("Along each axis a stop law is that axis's own", "[stop]") {
  const Parameters both = stop_steel_by_axis().parameters;
  const Material across =
      with(stop_steel(), {{"curve", both.at("curve_across")}, {"stops", both.at("stops_across")}});
  for (const unsigned int axis : {0, 1, 2}) {
    MaterialPoint point(make_law(stop_steel_by_axis()), 3),
        alone(make_law(axis == 0 ? stop_steel() : across));
    for (const double B : {0.3, 1.7, -0.4, 2.5, 0.0}) {
      MaterialPoint::Field field{};
      field[axis] = B;
      CHECK(point.apply_b(field)[axis] == Approx(alone.apply_b({B})[0]).epsilon(1e-12));
    }
  }
}

TEST_CASE("Without stops, H is a gradient", "[stop]") {
  Columns idle(8, {0, 0});
  idle[0] = {0.1, 0.2};
  MaterialPoint point(
      make_law(with(stop_steel_by_axis(), {{"stops", idle}, {"stops_across", idle}})), 3);
  for (const double B : {0.0, 1e-200, 1e-9, 0.3, 1.1, 1.5, 1.75, 2.3}) {
    point.apply_b({0.6 * B, 0.48 * B, 0.64 * B});
    const internal::Tangent tangent = internal::tangent_of(point, 3);
    CHECK(internal::mismatch(tangent, internal::transposed(tangent)) < 1e-3);
    CHECK(internal::is_positive_definite(tangent, 3));
  }
}

TEST_CASE("A stop law's tables are checked", "[stop]") {
  const auto changed = [](const std::size_t column, const std::size_t row, const double value) {
    Columns stops = stop_steel().parameters.at("stops").columns();
    stops[column][row] = value;
    return with(stop_steel(), {{"stops", stops}});
  };
  CHECK_THROWS_WITH(make_law(changed(0, 0, 0)), CONTAINS("keep them above 0"));
  CHECK_THROWS_WITH(make_law(changed(0, 4, 800)), CONTAINS("within Bs"));
  CHECK_THROWS_WITH(make_law(changed(0, 2, 0.01)), CONTAINS("data row 3"));
  CHECK_THROWS_WITH(make_law(changed(3, 2, -1)), CONTAINS("at least 0"));
  CHECK_THROWS_WITH(make_law(with(stop_steel(), {{"Bs", 1.7}})), CONTAINS("raise it"));

  const Warnings warnings;
  make_law(stop_steel_by_axis());
  CHECK(warnings.text.empty());
  make_law(with(stop_steel(), {{"curve_across", Columns{{3000, 3100, 3e4}, {0.1, 1.2, 1.8}}}}));
  CHECK_THAT(warnings.text, CONTAINS("H falls as B turns"));
}
