#include "benchmarks/laws/points.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <cmath>

using namespace remanence;

TEST_CASE("Jiles-Atherton meets a tight integration of the standard form") {
  // Materials A and B of Jiles, Thoelke and Devine (1992), Table I, at 10 kA/m.
  struct Row {
    double k, chi_initial, M_tip, M_remanent, coercivity, chi_coercive;
  };
  const Row row = GENERATE(Row{500, 60.07, 1546.45e3, 477.70e3, 437.71, 1194.9},
                           Row{2000, 60.07, 1507.38e3, 953.89e3, 1544.75, 718.5});
  MaterialPoint point(make_law(jiles_atherton(1.7e6, 1000, row.k, 0.1, 1e-3)));
  const auto M_at = [&](double H) { return point.apply_h({H})[0] / mu0 - H; };
  const auto sweep_to = [&](double H) {
    const double start = point.H()[0];
    for (int step = 1; step < 500; ++step)
      M_at(start + (H - start) * step / 500);
    return M_at(H);
  };
  CHECK(M_at(1e-3) / 1e-3 == Approx(row.chi_initial).epsilon(1e-3));
  // The reference is the tip of the initial curve. For B the settled tip is 0.14 % lower.
  CHECK(sweep_to(1e4) == Approx(row.M_tip).epsilon(1e-3));
  for (const double H : {-1e4, 1e4, -1e4, 1e4})
    sweep_to(H);
  CHECK(sweep_to(0) == Approx(row.M_remanent).epsilon(1e-3));
  const double M = sweep_to(-row.coercivity), chi = point.tangent(0, 0) / mu0 - 1;
  CHECK(std::abs(M / chi) <= 1e-3 * row.coercivity);
  CHECK(chi == Approx(row.chi_coercive).epsilon(1e-3));
}

TEST_CASE("One Jiles-Atherton step of any size is as good as ten thousand") {
  const Material material = GENERATE(steel(), jiles_atherton(1.7e6, 1000, 500, 0.1, 1e-3),
                                     jiles_atherton(1.7e6, 1000, 20, 0.1, 1e-3));
  const bool by_B = GENERATE(true, false);
  const std::vector<double> turns =
      by_B ? std::vector<double>{0.05, 0.9, 0.7, 1.9, 1.88, -0.3, 0.2, -30, 1.0, 100, 0}
           : std::vector<double>{30, 900, 400, 2e4, 1.5e4, -700, 300, -1e7, 600, 8e7, 0};
  MaterialPoint one(make_law(material)), many = one;
  const auto apply = [&](MaterialPoint &point, double x) {
    by_B ? point.apply_b({x}) : point.apply_h({x});
  };
  double from = 0;
  for (const double to : turns) {
    apply(one, to);
    // Even in asinh, so that the small steps are small near the origin too.
    const double width = by_B ? 1 : 500, first = std::asinh(from / width),
                 last = std::asinh(to / width);
    for (int step = 1; step < 10000; ++step)
      apply(many, width * std::sinh(first + (last - first) * step / 10000));
    apply(many, to);
    CAPTURE(by_B, from, to);
    CHECK(std::abs(one.B()[0] - many.B()[0]) + mu0 * std::abs(one.H()[0] - many.H()[0]) <=
          2e-3 * mu0 * material.parameters.at("Ms").number());
    CHECK(one.loss() == Approx(many.loss()).epsilon(0.01).margin(1));
    from = to;
  }
}

TEST_CASE("Along a material axis, a per-axis law is the scalar law of that axis") {
  MaterialPoint turned(make_law(with(steel(), {{"Ms", {1.2e6, 1.6e6}},
                                               {"a", {900, 560}},
                                               {"k", {300, 1200}},
                                               {"c", {0.4, 0.1}},
                                               {"alpha", {1e-4, 7e-4}},
                                               {"axis", {0.6, 0.8}}})),
                       2);
  MaterialPoint scalar(make_law(steel()));
  for (const double H : {3000.0, -800.0, 500.0}) {
    const double B = scalar.apply_h({H})[0];
    turned.apply_h({-0.8 * H, 0.6 * H});
    CHECK(turned.B()[0] == Approx(-0.8 * B).epsilon(1e-8));
    CHECK(turned.B()[1] == Approx(0.6 * B).epsilon(1e-8));
  }
}

TEST_CASE("A frame that leaves the plane is refused in 2D") {
  const auto law = make_law(with(steel(), {{"axis", {1, 0, 1}}}));
  CHECK_THROWS_WITH(MaterialPoint(law, 2), CONTAINS("must lie in the plane"));
  CHECK_NOTHROW(MaterialPoint(law, 3));
}

TEST_CASE("Of two values of H for one B, a batch can follow the one that is nearby") {
  const auto law =
      make_law(with(jiles_atherton(1, 1, 2, 0.03, 0), {{"Ms", {1.7e5, 2.3e5}}, {"a", {8.0, 6.0}}}));
  benchmarks::Points points(*law, 2, 1);
  points.field = {26000, -14000};
  law->b_from_h(points.batch());
  points.commit();
  points.field = {1100, -800};
  law->b_from_h(points.batch());

  points.field = points.conjugate;
  points.starts_warm = true;
  Batch following = points.batch();
  following.follows_nearby_state = true;
  law->h_from_b(following);
  CHECK(points.conjugate[0] == Approx(1100));
  CHECK(points.conjugate[1] == Approx(-800));
  law->h_from_b(points.batch());
  CHECK(std::abs(points.conjugate[0] - 1100) > 100);
}
