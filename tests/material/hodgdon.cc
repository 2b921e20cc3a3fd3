#include "material/laws/hodgdon/pulse.h"
#include "material/loops/loop.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <functional>

using namespace remanence;

namespace {

constexpr double oersted = 1e-4 / mu0;

/// The paper's equations in its own units, by fine Runge-Kutta steps, with a floor on the slope.
struct PaperLaw {
  std::function<double(double)> f, g;
  double floor = -HUGE_VAL;
  double X = 0, Y = 0;

  double go_to(const double end, const double kink) {
    for (const double stop : {end > X ? -kink : kink, end > X ? kink : -kink})
      if ((stop - X) * (end - stop) > 0)
        integrate(stop);
    integrate(end);
    return Y;
  }

  void integrate(const double end) {
    constexpr int n_steps = 20000;
    const double h = (end - X) / n_steps, sign = h > 0 ? 1 : -1, inward = 1e-9 * h;
    const auto slope = [&](double x, double y) {
      return std::max(sign * (f(x) - y) + g(x), floor);
    };
    for (int step = 0; step < n_steps; ++step) {
      const double x = X + step * h;
      const double k1 = slope(x + inward, Y), k2 = slope(x + h / 2, Y + h / 2 * k1);
      const double k3 = slope(x + h / 2, Y + h / 2 * k2), k4 = slope(x + h - inward, Y + h * k3);
      Y += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }
    X = end;
  }
};

PaperLaw square_loop(double A1, double A2, double A3, double A4, double mu_cl, double Bcl) {
  return {[=](double B) {
            const double inside = std::clamp(B, -Bcl, Bcl);
            return A1 * std::tan(A2 * inside) + (B - inside) / mu_cl;
          },
          [=](double B) {
            return std::abs(B) > Bcl
                       ? 1 / mu_cl
                       : A1 * A2 / std::pow(std::cos(A2 * B), 2) *
                             (1 - A3 * std::exp(-A4 * std::abs(B) / (1.05 * Bcl - std::abs(B))));
          }};
}

PaperLaw permalloy() {
  return square_loop(8.9929e-3, 0.19736, -16.724, 0.56187, 1.5, 7.58);
}

std::string warnings_of(const Material &material) {
  const Warnings warnings;
  make_law(material);
  return warnings.text;
}

} // namespace

TEST_CASE("A step of any size along a line is accurate to 1e-6 of the peak") {
  const Warnings ignored;
  SECTION("equation (3)") {
    PaperLaw paper = permalloy();
    MaterialPoint point(load("permalloy"));
    for (const double B : {0.3, 7.5, 7.45, -2.0, 1.0, -7.58, -7.7, 7.6, 0.0})
      CHECK(point.apply_b({B / 10})[0] / oersted ==
            Approx(paper.go_to(B, 7.58)).epsilon(0).margin(1e-6 * 0.12));
  }
  SECTION("equation (3) under the guard") {
    PaperLaw paper = square_loop(0.3746, 0.5984, -0.76955, 3.7485e-2, 1e-3, 2.5);
    paper.floor = 0.02 * 0.3746 * 0.5984;
    MaterialPoint point(load("cmd5005"));
    for (const double B : {2.52, 2.0, 0.5, 0.8, -2.4, -9.0, 2.49})
      CHECK(point.apply_b({B / 10})[0] / oersted ==
            Approx(paper.go_to(B, 2.5)).epsilon(0).margin(1e-6 * 5));
    CHECK(point.was_guarded());
  }
  SECTION("equation (1)") {
    PaperLaw paper{[](double H) { return 5000 * std::atan(1.3 * H) + H; },
                   [](double H) {
                     return (6500 / (1 + 1.69 * H * H) + 1) *
                            (1 - 0.58 * std::exp(-2.3 * std::abs(H)));
                   }};
    MaterialPoint point(load("mn-zn"));
    for (const double H : {0.1, 2.0, -0.3, 0.4, -30.0, 1.0})
      CHECK(point.apply_h({H * oersted})[0] * 1e4 ==
            Approx(paper.go_to(H, 0)).epsilon(0).margin(1e-6 * 5654));
  }
}

TEST_CASE("Tables of f and g give the law that they sample") {
  const Warnings ignored;
  const PaperLaw paper = permalloy();
  Value::Columns table(3);
  for (int row = 0; row <= 400; ++row) {
    const double B = 7.5799 * row / 400;
    table[0].push_back(B / 10);
    table[1].push_back(paper.f(B) * oersted);
    table[2].push_back(paper.g(B) * oersted * 10);
  }
  const auto figures =
      internal::run_loop(make_law({"hodgdon", {{"table", table}}}), {0.12 * oersted}).figures;
  CHECK(figures.coercivity / oersted == Approx(0.02913).epsilon(1e-3));
  CHECK(figures.remanence == Approx(0.5795).epsilon(1e-3));
}

TEST_CASE("A warning says which restriction fails, and where") {
  const Warnings ignored;
  CHECK(warnings_of(read_material("permalloy")).empty());
  CHECK(warnings_of(read_material("mn-zn")).empty());
  CHECK(warnings_of(read_material("cocr-2")).empty());
  CHECK_THAT(warnings_of(read_material("c7d")), CONTAINS("restriction vi fails for |B| from"));
  CHECK_THAT(warnings_of(with(read_material("permalloy"), {{"A3", 0.5}})),
             CONTAINS("gives out energy"));
  CHECK_THAT(warnings_of(with(read_material("mn-zn"), {{"A3", 0.95}})),
             CONTAINS("restriction iii fails for |H| from 0 to"));
  CHECK_THAT(warnings_of({"hodgdon", {{"table", Value::Columns{{0, 1}, {0, 100}, {900, 900}}}}}),
             CONTAINS("restriction v fails"));
  CHECK_THROWS_WITH(make_law({"hodgdon", {{"table", Value::Columns{{0, 1}, {5, 100}, {9, 9}}}}}),
                    CONTAINS("f is odd"));
  CHECK_THROWS_WITH(make_law(with(read_material("permalloy"), {{"A2", 3}})),
                    CONTAINS("keep A2 below"));
}

TEST_CASE("The slow limit of the rate law is the static law") {
  const Warnings ignored;
  Material plain = read_material("cmd5005");
  const auto law = make_law(plain);
  plain.parameters.erase("rate_table");
  const auto still = internal::run_loop(make_law(plain), {5 * oersted}).figures;
  CHECK(internal::run_loop(law, {5 * oersted, 0, 2, 1e7 * oersted}).figures.loss ==
        Approx(still.loss).epsilon(1e-9));
  CHECK(internal::run_loop(law, {5 * oersted, 0, 2, 1e8 * oersted}).figures.loss > 2 * still.loss);
}

TEST_CASE("A table of permeability against frequency gives that permeability back") {
  const double slow = 1000 / (8.9929e-3 * 0.19736 * 17.724), amplitude = 1e-4;
  const Value::Columns table = {{1e3, 1e5, 1e6}, {slow, 2e4, 5e3}};
  const auto law =
      make_law(with(read_material("permalloy"),
                    {{"permeability_table", table}, {"permeability_amplitude", amplitude}}));
  for (std::size_t row = 0; row < 3; ++row) {
    MaterialPoint point(law);
    const double time_step = 1e-2 / (2 * pi * table[0][row]);
    const double first = point.apply_h({1e-2 * amplitude}, time_step)[0];
    CHECK((point.apply_h({2e-2 * amplitude}, time_step)[0] - first) / (1e-2 * amplitude * mu0) ==
          Approx(table[1][row]).epsilon(1e-3));
  }
}

TEST_CASE("The pulse response is within 0.1 % of its closed form") {
  const double tau1 = 1e-9, tau2 = tau1 * GENERATE(1.5, 3, 9, 25, 80, 1e3, 1e6, 1e12), H = 8,
               width = std::sqrt(tau1 * tau2);
  MaterialPoint still(load("permalloy"));
  const double J_top = still.apply_h({H})[0] - mu0 * H, J_left = still.apply_h({0})[0];
  MaterialPoint point(make_law(with(read_material("permalloy"), {{"tau1", tau1}, {"tau2", tau2}})));
  point.apply_h({H}, 1e-20);
  for (int i = -10; i < 140; ++i) {
    const double time = tau1 * std::pow(10, i / 10.0);
    MaterialPoint held = point, released = point;
    CHECK(held.apply_h({H}, time)[0] ==
          Approx(mu0 * H + J_top * internal::step_response(time, tau1, tau2))
              .epsilon(0)
              .margin(1e-3 * J_top));
    released.apply_h({H}, width);
    released.apply_h({0}, 1e-20);
    CHECK(released.apply_h({0}, time)[0] ==
          Approx(J_top * internal::step_response(width + time, tau1, tau2) +
                 (J_left - J_top) * internal::step_response(time, tau1, tau2))
              .epsilon(0)
              .margin(1e-3 * J_top));
  }
}

TEST_CASE("Far beyond closure, an isoperm law with a short memory is still f") {
  // At twice its closure f' is over 90 mu0, and a floor taken from there would lie above mu0.
  const double A1 = 0.25, A2 = 0.15;
  MaterialPoint point(
      make_law(
          {"hodgdon-isoperm", {{"A1", A1}, {"A2", A2}, {"A3", 0.8}, {"A4", 0.5}, {"alpha", 0.13}}}),
      2);
  for (const MaterialPoint::Field &H :
       std::vector<MaterialPoint::Field>{{3e4, 1e4}, {3e4, 1e4}, {1e4, 5e4}, {-2e4, 6e4}}) {
    const double size = std::hypot(H[0], H[1]), f = A1 * std::atan(A2 * size) + mu0 * size;
    point.apply_h(H);
    CHECK(point.B()[0] == Approx(f * H[0] / size));
    CHECK(point.B()[1] == Approx(f * H[1] / size));
  }
  CHECK_FALSE(point.was_guarded());
}
