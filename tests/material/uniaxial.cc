#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <cmath>

using namespace remanence;
using Field = MaterialPoint::Field;

namespace {

constexpr double kOe = 0.1 / mu0;

Field J_of(const MaterialPoint &point) {
  return {point.B()[0] - mu0 * point.H()[0], point.B()[1] - mu0 * point.H()[1],
          point.B()[2] - mu0 * point.H()[2]};
}

/// The isotropic law with the constants of equation (16).
Material scalar_law(const Material &film, const double h) {
  Material scalar{"hodgdon", {{"flux", "J"}, {"Bcl", 0.7}}};
  for (const char *name : {"A1", "A2", "A3", "A4", "mu_cl"}) {
    const Value::Numbers &ends = film.parameters.at(name).numbers();
    scalar.parameters[name] = ends[0] + h * (ends[1] - ends[0]);
  }
  return scalar;
}

Material film_of(const std::string &name, const std::string &turning) {
  return with(read_material(name), {{"turning", turning}});
}

MaterialPoint turned(const Material &film, const double H, const double angle, const int n_steps) {
  MaterialPoint point(make_law(film), 2);
  for (int step = 0; step <= n_steps; ++step)
    point.apply_h({H * std::cos(angle * step / n_steps), H * std::sin(angle * step / n_steps)});
  return point;
}

} // namespace

TEST_CASE("An alternating field at a fixed angle gives the scalar law of that angle") {
  const Warnings ignored;
  const bool has_own_scaling = GENERATE(false, true);
  Material film = with(film_of(GENERATE("cocr-1", "cocr-2"), GENERATE("projection", "smooth")),
                       {{"axis", {2, -1, 2}}});
  if (has_own_scaling)
    film.parameters["scaling_table"] = Value::Columns{{0, 0.4, pi / 2}, {0, 0.1, 1}};
  for (const double psi : {0.0, 0.4, pi / 2}) {
    const double h =
        has_own_scaling && psi == 0.4 ? 0.1 : std::expm1(-4 * psi * psi) / std::expm1(-pi * pi);
    const double c = std::cos(psi) / 3, s = std::sin(psi) / 3;
    const Field along = {2 * c + s, -c - 2 * s, 2 * c - 2 * s};
    CAPTURE(film.parameters.at("turning").word(), has_own_scaling, psi);
    MaterialPoint point(make_law(film), 3), scalar(make_law(scalar_law(film, h)));
    for (const double H : {2 * kOe, -0.8 * kOe, 0.0, 10 * kOe, -1.5 * kOe, 0.3 * kOe}) {
      point.apply_h({H * along[0], H * along[1], H * along[2]});
      scalar.apply_h({H});
      for (std::size_t i = 0; i < 3; ++i)
        CHECK(point.B()[i] == Approx(scalar.B()[0] * along[i]).epsilon(0).margin(1e-6));
    }
  }
}

TEST_CASE("The film's response is continuous through H = 0") {
  // It then holds more than its remanence.
  const MaterialPoint start =
      turned(film_of("cocr-1", GENERATE("projection", "smooth")), 3 * kOe, pi, 90);
  for (const double end : {0.0, 2 * kOe}) {
    const Field straight = MaterialPoint(start).apply_h({end, 0});
    for (const double angle : {0.5, 2.0, 3.5, 5.0}) {
      const Field near = MaterialPoint(start).apply_h({end + std::cos(angle), std::sin(angle)});
      CHECK(std::hypot(near[0] - straight[0], near[1] - straight[1]) < 30 * mu0);
    }
  }
}

TEST_CASE("The transverse polarisation is gone at closure") {
  for (const double limit : {0.7, 0.4}) {
    MaterialPoint point(make_law(with(read_material("cocr-1"), {{"demagnetised_at", limit}})), 2);
    for (const Field &H : {Field{0, 10 * kOe}, Field{}})
      point.apply_h(H);
    CHECK(J_of(point)[1] > 0.2);
    for (int step = 1; J_of(point)[0] < limit; ++step)
      point.apply_h({0.1 * kOe * step, 0});
    CHECK(std::abs(J_of(point)[1]) < 1e-12);
  }
}

TEST_CASE("Under a rotating field the film converges as the steps shrink") {
  const double H = GENERATE(0.5, 2.0, 4.0) * kOe;
  const Material film = film_of("cocr-2", GENERATE("projection", "smooth"));
  const Field fine = J_of(turned(film, H, 4, 4000));
  const auto error = [&](int n_steps) {
    const Field J = J_of(turned(film, H, 4, n_steps));
    return std::hypot(J[0] - fine[0], J[1] - fine[1]);
  };
  CHECK(error(500) <= error(50) / 4 + 1e-6);
  CHECK(error(500) < 0.005);
}

TEST_CASE("A saturating field carries the polarisation round with it") {
  const double angle = GENERATE(0.7, 2.0, 6.0);
  const Field J = J_of(turned(read_material("cocr-2"), 10 * kOe, angle, 20));
  CHECK(J[0] * std::cos(angle) + J[1] * std::sin(angle) > 0.7);
  CHECK(std::abs(J[1] * std::cos(angle) - J[0] * std::sin(angle)) < 1e-9);
}

TEST_CASE("Beyond closure the smooth rule lines J up with H, and loses nothing round a circle") {
  MaterialPoint point =
      turned(film_of(GENERATE("cocr-1", "cocr-2"), "smooth"), 12 * kOe, 2 * pi, 720);
  const double before = point.loss();
  for (int step = 1; step <= 720; ++step) {
    const double c = std::cos(pi * step / 360), s = std::sin(pi * step / 360);
    point.apply_h({12 * kOe * c, 12 * kOe * s});
    REQUIRE(std::abs(J_of(point)[1] * c - J_of(point)[0] * s) < 1e-5);
  }
  CHECK(std::abs(point.loss() - before) < 1e-4 * 12 * kOe * 0.7);
}

TEST_CASE("On a line the smooth rule loses what the scalar law does, in steps of any size") {
  const Material film = film_of("cocr-2", "smooth");
  const double psi = 0.5, h = std::expm1(-4 * psi * psi) / std::expm1(-pi * pi);
  MaterialPoint point(make_law(film), 2), scalar(make_law(scalar_law(film, h)));
  double last = 0;
  for (const double H : {2 * kOe, -0.8 * kOe, 10 * kOe, -10 * kOe, 0.3 * kOe}) {
    point.apply_h({H * std::cos(psi), H * std::sin(psi)});
    for (int step = 1; step <= 1000; ++step)
      scalar.apply_h({last + (H - last) * step / 1000});
    last = H;
    CHECK(point.loss() == Approx(scalar.loss()).epsilon(1e-4));
  }
}

TEST_CASE("The smooth rule's slope stays positive where restriction vi fails") {
  const Warnings warnings;
  // g falls to f' at once at closure, and the film is soft beyond it.
  MaterialPoint point(
      make_law(with(film_of("cocr-1", "smooth"), {{"A4", {0, 0}}, {"mu_cl", 2 * mu0}})));
  CHECK_THAT(warnings.text, CONTAINS("restriction vi"));
  bool was_guarded = false;
  for (int step = 1; step <= 1500; ++step) {
    const double H = point.H()[0];
    point.apply_b({0.002 * step});
    REQUIRE(point.H()[0] > H);
    REQUIRE(point.tangent(0, 0) > 0);
    was_guarded = was_guarded || point.was_guarded();
  }
  CHECK(was_guarded);
}

TEST_CASE("The smooth rule refuses a key that only the projection uses") {
  CHECK_THROWS_WITH(make_law(with(film_of("cocr-1", "smooth"), {{"demagnetised_at", 0.4}})),
                    CONTAINS("only turning = \"projection\" uses it"));
}
