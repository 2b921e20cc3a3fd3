// What every law promises, checked for every specimen in 1, 2 and 3 components.

#include "tests/material/specimens.h"
#include "tests/support/catch.h"
#include "tests/support/tangent.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace {

using namespace remanence;
using Field = MaterialPoint::Field;

double distance(const Field &a, const Field &b, const double sign = 1) {
  return std::hypot(a[0] - sign * b[0], a[1] - sign * b[1], a[2] - sign * b[2]);
}

Field blend(const Field &a, const Field &b, const double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])};
}

/// A specimen in some number of components, driven by B or by H.
struct Rig {
  Specimen specimen;
  std::shared_ptr<const Law> law;
  unsigned int n;
  bool by_B;

  MaterialPoint point() const { return MaterialPoint(law, n); }
  Field apply(MaterialPoint &at, const Field &field) const {
    return by_B ? at.apply_b(field, specimen.time_step) : at.apply_h(field, specimen.time_step);
  }
  Field after(MaterialPoint at, const Field &field) const { return apply(at, field); }

  double B_scale() const { return distance(point().apply_h({specimen.H}), {}); }
  double given_scale() const { return by_B ? B_scale() : specimen.H; }
  double conjugate_scale() const { return by_B ? specimen.H : B_scale(); }

  /// A wandering path with reversals, turns and minor loops.
  std::vector<Field> path() const {
    std::vector<Field> fields(24);
    const double size = given_scale() * (by_B ? 0.85 : 1) / std::sqrt(n);
    for (std::size_t step = 0; step < fields.size(); ++step)
      for (unsigned int i = 0; i < n; ++i) {
        const auto t = static_cast<double>(step + 1);
        fields[step][i] =
            size * (0.75 * std::sin((0.41 + 0.17 * i) * t + i) + 0.25 * std::sin(1.9 * t));
      }
    return fields;
  }
};

void for_each_rig(const std::function<void(const Rig &)> &check) {
  static const auto built = [] {
    const Warnings ignored;
    std::vector<std::pair<Specimen, std::shared_ptr<const Law>>> list;
    for (const Specimen &specimen : specimens())
      list.emplace_back(specimen, make_law(specimen.material));
    return list;
  }();
  for (const auto &entry : built) {
    const Specimen &specimen = entry.first;
    for (unsigned int n = specimen.least_components; n <= specimen.most_components; ++n)
      for (const bool by_B : {true, false}) {
        CAPTURE(specimen.name, n, by_B);
        check({specimen, entry.second, n, by_B});
      }
  }
}

/// So short that nothing relaxes in it.
constexpr double instant = 1e-30;

/// The unit vector at which `cost` is least, or low enough, by a compass search from `best`.
Field descend(const std::function<double(const Field &)> &cost, Field best, const unsigned int n,
              const double enough) {
  double least = cost(best);
  for (double stride = 2; least > enough && stride > 1e-6;) {
    const Field centre = best;
    const double before = least;
    for (unsigned int move = 0; move < 2 * n; ++move) {
      Field side = centre;
      side[move / 2] += move % 2 == 0 ? stride : -stride;
      side = blend({}, side, 1 / distance(side, {}));
      if (const double value = cost(side); value < least) {
        least = value;
        best = side;
      }
    }
    if (least > 0.99 * before)
      stride /= 1.5;
  }
  return best;
}

/// At rest a law with memory is on a kink, where the derivative depends on the side by which one
/// leaves. This is the least mismatch of `tangent` with the derivative on any side.
double mismatch_on_best_side(const Rig &rig, const MaterialPoint &point, const Tangent &tangent,
                             const double enough) {
  // The search is in B, since a square loop crowds the sides into a narrow cone of H.
  const Tangent dH_dB = rig.by_B ? tangent : inverted(tangent, rig.n);
  const double reach = 1e-7 * rig.B_scale();
  const auto mismatch_towards = [&](const Field &side) {
    Field B = point.B();
    for (unsigned int i = 0; i < rig.n; ++i)
      B[i] += reach * side[i];
    MaterialPoint moved = point;
    moved.apply_b(B, instant);
    return mismatch(dH_dB, tangent_of(moved, rig.n));
  };
  // Going on and turning back are both local minima.
  const Field first = descend(mismatch_towards, {1}, rig.n, enough);
  if (const double found = mismatch_towards(first); found <= enough)
    return found;
  return mismatch_towards(descend(mismatch_towards, blend({}, first, -1), rig.n, enough));
}

} // namespace

TEST_CASE("Every registered law has a specimen") {
  const Warnings ignored;
  const std::vector<Specimen> all = specimens();
  for (const LawDescription &law : registered_laws()) {
    CAPTURE(law.name);
    CHECK(std::any_of(all.begin(), all.end(),
                      [&](const Specimen &s) { return s.material.law == law.name; }));
  }
}

TEST_CASE("The tangent is the derivative of the update") {
  for_each_rig([](const Rig &rig) {
    MaterialPoint point = rig.point();
    const double h = 1e-7 * rig.given_scale();
    for (const Field &field : rig.path()) {
      const MaterialPoint before = point;
      rig.apply(point, field);
      const Tangent tangent = tangent_of(point, rig.n);
      const auto update = [&](const Field &to) { return rig.after(before, to); };
      CHECK(mismatch(tangent, differences(update, field, rig.n, h)) <= 2e-5);
      if (rig.law->has_symmetric_tangent())
        CHECK(mismatch(tangent, transposed(tangent)) <= 1e-12);
    }
  });
}

TEST_CASE("A zero increment changes nothing, and has a positive definite tangent") {
  // Known misses. At this many states of the path in H, in two components, the tangent is so skew
  // that some direction has dB . dH < 0.
  const std::map<std::string, int> known_misses = {
      {"permalloy", 1}, {"laminated", 1}, {"tanh by axis", 4}};
  for_each_rig([&](const Rig &rig) {
    int n_indefinite = 0;
    MaterialPoint point = rig.point();
    for (const Field &field : rig.path()) {
      const Field first = rig.apply(point, field);
      MaterialPoint again = point;
      const Field second = rig.by_B ? again.apply_b(field, instant) : again.apply_h(field, instant);
      CHECK(distance(first, second) <= 1e-6 * rig.conjugate_scale());
      const Tangent tangent = tangent_of(again, rig.n);
      CAPTURE(field, tangent);
      if (rig.specimen.is(Specimen::folds))
        continue;
      n_indefinite += is_positive_definite(tangent, rig.n) ? 0 : 1;
      for (unsigned int i = 0; i < rig.n; ++i)
        CHECK(tangent[i][i] > 0);
    }
    const auto known = known_misses.find(rig.specimen.name);
    CHECK(n_indefinite ==
          (known != known_misses.end() && rig.n == 2 && !rig.by_B ? known->second : 0));
  });
}

TEST_CASE("The tangent of a zero increment is the derivative on one side") {
  for_each_rig([](const Rig &rig) {
    if (rig.specimen.material.law == "hodgdon-uniaxial")
      return;                          // at rest it gives the demagnetised film's slope instead
    constexpr double tolerance = 0.01; // the search stalls at half of this in a narrow valley
    MaterialPoint point = rig.point();
    for (const Field &field : rig.path()) {
      rig.apply(point, field);
      MaterialPoint again = point;
      rig.by_B ? again.apply_b(field, instant) : again.apply_h(field, instant);
      const Tangent tangent = tangent_of(again, rig.n);
      CAPTURE(field, tangent);
      CHECK(mismatch_on_best_side(rig, point, tangent, tolerance) <= tolerance);
    }
  });
}

TEST_CASE("B from H and H from B are inverses") {
  for_each_rig([](const Rig &rig) {
    if (rig.by_B && rig.specimen.is(Specimen::folds))
      return; // B reaches states on the fold that H jumps over
    Rig inverse = rig;
    inverse.by_B = !rig.by_B;
    MaterialPoint there = rig.point(), back = rig.point();
    for (const Field &field : rig.path())
      CHECK(distance(inverse.apply(back, rig.apply(there, field)), field) <=
            1e-7 * rig.given_scale());
  });
}

TEST_CASE("A law is odd") {
  for_each_rig([](const Rig &rig) {
    if (rig.specimen.is(Specimen::magnetised))
      return;
    MaterialPoint plus = rig.point(), minus = rig.point();
    for (const Field &field : rig.path())
      CHECK(distance(rig.apply(plus, field), rig.apply(minus, blend({}, field, -1)), -1) <=
            1e-9 * rig.conjugate_scale());
  });
}

TEST_CASE("An isotropic law turns with its field") {
  for_each_rig([](const Rig &rig) {
    if (rig.n == 1 || rig.specimen.is(Specimen::anisotropic))
      return;
    const auto turn = [&](const Field &x) {
      const Field y = {0.6 * x[0] - 0.8 * x[1], 0.8 * x[0] + 0.6 * x[1], x[2]};
      return rig.n == 2 ? y : Field{y[2], y[0], y[1]};
    };
    MaterialPoint plain = rig.point(), turned = rig.point();
    for (const Field &field : rig.path())
      CHECK(distance(turn(rig.apply(plain, field)), rig.apply(turned, turn(field))) <=
            1e-7 * rig.conjugate_scale());
  });
}

TEST_CASE("On a line a vector law is the scalar law") {
  for_each_rig([](const Rig &rig) {
    if (rig.n == 1 || rig.specimen.is(Specimen::turned))
      return;
    Rig scalar = rig;
    scalar.n = 1;
    const Field line =
        rig.specimen.is(Specimen::anisotropic) ? Field{1, 0, 0} : Field{0.28, -0.96, 0};
    MaterialPoint on_line = rig.point(), reference = scalar.point();
    for (const Field &field : scalar.path())
      CHECK(distance(rig.apply(on_line, blend({}, line, field[0])), line,
                     scalar.apply(reference, field)[0]) <= 1e-7 * rig.conjugate_scale());
  });
}

TEST_CASE("The update is continuous in its input") {
  for_each_rig([](const Rig &rig) {
    if (!rig.by_B && rig.specimen.is(Specimen::folds))
      return;
    const std::vector<Field> path = rig.path();
    MaterialPoint point = rig.point();
    rig.apply(point, path[2]);
    // Halving always towards the less smooth side homes in on any jump.
    for (int piece = 0; piece < 8; piece += 2) {
      Field low = blend(path[4], path[10], piece / 8.0),
            high = blend(path[4], path[10], (piece + 1) / 8.0);
      for (int halving = 0; halving < 36; ++halving) {
        const auto kink = [&](const Field &a, const Field &b) {
          return distance(rig.after(point, blend(a, b, 0.5)),
                          blend(rig.after(point, a), rig.after(point, b), 0.5));
        };
        const Field middle = blend(low, high, 0.5);
        (kink(low, middle) > kink(middle, high) ? high : low) = middle;
      }
      CHECK(distance(rig.after(point, low), rig.after(point, high)) <=
            1e-7 * rig.conjugate_scale());
    }
  });
}

TEST_CASE("Round a settled cycle the loss is positive, and is the work done") {
  for_each_rig([](const Rig &rig) {
    constexpr int n_steps = 400;
    const double size = rig.given_scale() * (rig.by_B ? 0.95 : 1);
    MaterialPoint point = rig.point();
    double work = 0, loss_before = 0;
    for (int step = 1; step <= 4 * n_steps; ++step) {
      const double phase = 2 * pi * step / n_steps;
      const MaterialPoint before = point;
      rig.apply(point,
                {size * std::sin(phase), rig.n > 1 ? 0.3 * size * std::sin(phase + 0.8) : 0.0});
      if (step == 3 * n_steps) {
        work = 0;
        loss_before = point.loss();
        continue;
      }
      for (unsigned int i = 0; i < rig.n; ++i)
        work += (point.H()[i] + before.H()[i]) / 2 * (point.B()[i] - before.B()[i]);
    }
    const double loss = point.loss() - loss_before, scale = rig.specimen.H * rig.B_scale();
    if (rig.specimen.is(Specimen::lossless)) {
      CHECK(std::abs(loss) <= 1e-12 * scale);
      CHECK(std::abs(work) <= 1e-3 * scale);
    } else {
      CHECK(loss > 1e-3 * scale);
      if (rig.by_B || !rig.specimen.is(Specimen::folds)) // a jump releases energy of its own
        CHECK(loss == Approx(work).epsilon(0.01));
    }
  });
}

TEST_CASE("The output is finite from 0 to 100 T") {
  for_each_rig([](const Rig &rig) {
    MaterialPoint point = rig.point();
    for (const double B :
         {0.0, 1e-300, 1e-12, -1e-6, 0.0, 1.0, -3.0, 100.0, -100.0, 0.0, 10.0, 0.0}) {
      CAPTURE(B);
      const double size = rig.by_B ? B : B / mu0;
      const Field conjugate = rig.apply(point, {0.8 * size, rig.n > 1 ? 0.6 * size : 0.0});
      CHECK(std::isfinite(distance(conjugate, {}) + point.tangent(0, 0) + point.loss()));
    }
  });
}

TEST_CASE("A field that is not finite fails, and leaves the point as it was") {
  for_each_rig([](const Rig &rig) {
    MaterialPoint point = rig.point();
    rig.apply(point, rig.path()[1]);
    const std::vector<double> state = point.state();
    CHECK_THROWS_AS(rig.apply(point, {std::nan("")}), ConvergenceError);
    CHECK_THROWS_AS(rig.apply(point, {HUGE_VAL}), ConvergenceError);
    CHECK(point.state() == state);
  });
}
