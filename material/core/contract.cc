#include <remanence/contract.h>

#include "material/core/tangent.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace remanence::contract {
namespace {

using namespace internal;
using Field = MaterialPoint::Field;

/// So short that nothing relaxes in it.
constexpr double instant = 1e-30;

// Shares of the size of a field, or of a tangent.
constexpr double nudge = 1e-7;            ///< the step of a difference
constexpr double difference_noise = 2e-5; ///< a local solve's error over that step
constexpr double path_error = 1e-7;       ///< what the local solves of a whole path add up to
constexpr double creep = 1e-6;            ///< of a zero increment, on the steepest loops
constexpr double mirror_error = 1e-9;     ///< of a path that differs from another by its sign alone
constexpr double rounding = 1e-12;

double distance(const Field &a, const Field &b, const double sign = 1) {
  return std::hypot(a[0] - sign * b[0], a[1] - sign * b[1], a[2] - sign * b[2]);
}

Field blend(const Field &a, const Field &b, const double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])};
}

/// A law in some number of components, driven by B or by H.
struct Rig {
  const Terms &terms;
  std::shared_ptr<const Law> law;
  unsigned int n;
  bool by_B;
  Promise promise;
  std::vector<Violation> &violations;

  void expect(const bool holds, const std::string &otherwise) const {
    if (!holds)
      violations.push_back(
          {promise, n, by_B,
           fmt::format("{} in {}D: {}", by_B ? "H from B" : "B from H", n, otherwise)});
  }
  /// NaN is a violation too.
  void expect_small(const double error, const double limit, const char *const fault) const {
    if (!(error <= limit))
      expect(false, fmt::format("{}, by {:.3g} where {:.3g} is allowed", fault, error, limit));
  }

  MaterialPoint point() const { return MaterialPoint(law, n); }
  Field apply(MaterialPoint &at, const Field &field) const {
    return by_B ? at.apply_b(field, terms.time_step) : at.apply_h(field, terms.time_step);
  }
  Field after(MaterialPoint at, const Field &field) const { return apply(at, field); }

  /// After a zero increment.
  MaterialPoint rested(MaterialPoint at) const {
    const Field same = by_B ? at.B() : at.H();
    by_B ? at.apply_b(same, instant) : at.apply_h(same, instant);
    return at;
  }

  double B_scale() const { return distance(point().apply_h({terms.H}), {}); }
  double given_scale() const { return by_B ? B_scale() : terms.H; }
  double conjugate_scale() const { return by_B ? terms.H : B_scale(); }

  /// A wandering path with reversals, turns and minor loops: its frequencies share no period.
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

/// The unit vector at which `cost` is least, or low enough, by Nelder and Mead's search from
/// `start`. Its simplex stretches along the narrow valleys that a steep direction makes.
Field descend(const std::function<double(const Field &)> &cost, const Field &start,
              const unsigned int n, const double enough) {
  using Corner = std::pair<double, Field>;
  const auto corner = [&](const Field &at) {
    return Corner(cost(blend({}, at, 1 / distance(at, {}))), at);
  };
  std::vector<Corner> simplex = {corner(start)};
  for (unsigned int i = 0; i < n; ++i) {
    Field at = start;
    at[i] += 0.7; // wide, and not through the origin
    simplex.push_back(corner(at));
  }
  constexpr int max_moves = 100;
  for (int move = 0; move < max_moves; ++move) {
    std::sort(simplex.begin(), simplex.end());
    if (simplex.front().first <= enough)
      break;
    Field centre{};
    for (unsigned int i = 0; i < n; ++i)
      centre = blend(centre, simplex[i].second, 1.0 / (i + 1));
    const auto towards_worst = [&](const double share) {
      return corner(blend(centre, simplex.back().second, share));
    };
    Corner next = towards_worst(-1);
    if (next < simplex.front())
      next = std::min(next, towards_worst(-2));
    else if (!(next < simplex[n - 1]))
      next = towards_worst(0.5);
    if (next < simplex.back())
      simplex.back() = next;
    else
      for (unsigned int i = 1; i <= n; ++i)
        simplex[i] = corner(blend(simplex.front().second, simplex[i].second, 0.5));
  }
  const Field &best = std::min_element(simplex.begin(), simplex.end())->second;
  return blend({}, best, 1 / distance(best, {}));
}

/// At rest a law with memory is on a kink, where the derivative depends on the side by which one
/// leaves. This is the least mismatch of `tangent` with the derivative on any side.
double mismatch_on_best_side(const Rig &rig, const MaterialPoint &point, const Tangent &dH_dB,
                             const double time_step, const double enough) {
  // The search is in B, since a square loop crowds the sides into a narrow cone of H.
  const double reach = nudge * rig.B_scale();
  const auto mismatch_towards = [&](const Field &side) {
    Field B = point.B();
    for (unsigned int i = 0; i < rig.n; ++i)
      B[i] += reach * side[i];
    MaterialPoint moved = point;
    moved.apply_b(B, time_step);
    return mismatch(dH_dB, tangent_of(moved, rig.n));
  };
  // Going on and turning back are both local minima, and a skew tangent has more.
  double least = HUGE_VAL;
  for (unsigned int start = 1; start < std::pow(3, rig.n) && least > enough; ++start) {
    Field side{}; // a face, an edge or a corner of the cube
    for (unsigned int i = 0, digits = start; i < rig.n; ++i, digits /= 3)
      side[i] = digits % 3 == 2 ? -1.0 : digits % 3;
    least = std::min(least, mismatch_towards(descend(mismatch_towards, side, rig.n, enough)));
  }
  return least;
}

void check_tangent(const Rig &rig) {
  MaterialPoint point = rig.point();
  const double h = nudge * rig.given_scale();
  for (const Field &field : rig.path()) {
    const MaterialPoint before = point;
    rig.apply(point, field);
    const Tangent tangent = tangent_of(point, rig.n);
    const auto update = [&](const Field &to) { return rig.after(before, to); };
    rig.expect_small(mismatch(tangent, differences(update, field, rig.n, h)), difference_noise,
                     "the tangent is not the derivative of the update");
    if (rig.law->has_symmetric_tangent())
      rig.expect_small(mismatch(tangent, transposed(tangent)), rounding,
                       "the tangent is not symmetric, as the law says that it is");
  }
}

/// Calls `visit(point, rested)` at each state of the path.
template <typename Visit>
void rest_along_path(const Rig &rig, const Visit &visit) {
  MaterialPoint point = rig.point();
  for (const Field &field : rig.path()) {
    rig.apply(point, field);
    visit(point, rig.rested(point));
  }
}

void check_rest(const Rig &rig) {
  rest_along_path(rig, [&](const MaterialPoint &point, const MaterialPoint &rested) {
    rig.expect_small(rig.by_B ? distance(point.H(), rested.H()) : distance(point.B(), rested.B()),
                     creep * rig.conjugate_scale(), "a zero increment moves the field");
    for (unsigned int i = 0; i < rig.n && !rig.terms.is(folds); ++i)
      rig.expect(rested.tangent(i, i) > 0, "a slope at rest is not positive");
  });
}

void check_definite(const Rig &rig) {
  if (rig.terms.is(folds))
    return;
  rest_along_path(rig, [&](const MaterialPoint & /*point*/, const MaterialPoint &rested) {
    rig.expect(is_positive_definite(tangent_of(rested, rig.n), rig.n),
               "at rest, some direction has dB . dH < 0");
  });
}

void check_one_sided(const Rig &rig) {
  constexpr double tolerance = 0.01; // which keeps the search short
  rest_along_path(rig, [&](const MaterialPoint &point, const MaterialPoint &rested) {
    const Tangent tangent = tangent_of(rested, rig.n);
    double error = mismatch_on_best_side(rig, point, rig.by_B ? tangent : inverted(tangent, rig.n),
                                         instant, tolerance);
    // In an instant no nudge is small for a field that follows dB/dt, so it gets a whole step.
    if (const double time_step = rig.terms.time_step;
        !(error <= tolerance) && time_step != quasi_static) {
      MaterialPoint held = point;
      held.apply_b(point.B(), time_step);
      error = mismatch_on_best_side(rig, point, tangent_of(held, rig.n), time_step, tolerance);
    }
    rig.expect_small(error, tolerance, "the tangent at rest is the derivative on no side");
  });
}

void check_inverse(const Rig &rig) {
  if (rig.by_B && rig.terms.is(folds))
    return; // B reaches states on the fold that H jumps over
  Rig inverse = rig;
  inverse.by_B = !rig.by_B;
  MaterialPoint there = rig.point(), back = rig.point();
  for (const Field &field : rig.path())
    rig.expect_small(distance(inverse.apply(back, rig.apply(there, field)), field),
                     path_error * rig.given_scale(), "the other direction does not lead back");
}

void check_odd(const Rig &rig) {
  if (rig.terms.is(magnetised))
    return;
  MaterialPoint plus = rig.point(), minus = rig.point();
  for (const Field &field : rig.path())
    rig.expect_small(distance(rig.apply(plus, field), rig.apply(minus, blend({}, field, -1)), -1),
                     mirror_error * rig.conjugate_scale(), "the law is not odd");
}

void check_isotropic(const Rig &rig) {
  if (rig.n == 1 || rig.terms.is(anisotropic))
    return;
  const auto turn = [&](const Field &x) {
    const Field y = {0.6 * x[0] - 0.8 * x[1], 0.8 * x[0] + 0.6 * x[1], x[2]};
    return rig.n == 2 ? y : Field{y[2], y[0], y[1]};
  };
  MaterialPoint plain = rig.point(), rotated = rig.point();
  for (const Field &field : rig.path())
    rig.expect_small(distance(turn(rig.apply(plain, field)), rig.apply(rotated, turn(field))),
                     path_error * rig.conjugate_scale(), "the law does not turn with its field");
}

void check_scalar_on_line(const Rig &rig) {
  if (rig.n == 1 || rig.terms.least_components > 1 || rig.terms.is(turned))
    return;
  Rig scalar = rig;
  scalar.n = 1;
  const Field line = rig.terms.is(anisotropic) ? Field{1, 0, 0} : Field{0.28, -0.96, 0};
  MaterialPoint on_line = rig.point(), reference = scalar.point();
  for (const Field &field : scalar.path())
    rig.expect_small(distance(rig.apply(on_line, blend({}, line, field[0])), line,
                              scalar.apply(reference, field)[0]),
                     path_error * rig.conjugate_scale(), "on a line it is not the scalar law");
}

void check_continuous(const Rig &rig) {
  if (!rig.by_B && rig.terms.is(folds))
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
    rig.expect_small(distance(rig.after(point, low), rig.after(point, high)),
                     path_error * rig.conjugate_scale(), "the update jumps");
  }
}

void check_loss(const Rig &rig) {
  // What the trapezoidal rule resolves with these steps: of the loss, and of H times B.
  constexpr double loss_error = 0.01, least_loop = 1e-3;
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
  const double loss = point.loss() - loss_before, scale = rig.terms.H * rig.B_scale();
  if (rig.terms.is(lossless)) {
    rig.expect_small(std::abs(loss), rounding * scale, "a lossless law reports a loss");
    rig.expect_small(std::abs(work), least_loop * scale, "a lossless law takes work");
  } else {
    rig.expect(loss > least_loop * scale, fmt::format("a cycle loses only {:.3g} J/m^3", loss));
    if (rig.by_B || !rig.terms.is(folds)) // a jump releases energy of its own
      rig.expect_small(std::abs(loss - work), loss_error * std::abs(work),
                       "the loss of a cycle is not the work done");
  }
  double sum = 0;
  for (const std::string &channel : rig.law->loss_names())
    sum += point.loss(channel);
  rig.expect_small(std::abs(sum - point.loss()), rounding * scale,
                   "the channels do not add up to the loss");
}

void check_finite(const Rig &rig) {
  MaterialPoint point = rig.point();
  for (const double B :
       {0.0, 1e-300, 1e-12, -1e-6, 0.0, 1.0, -3.0, 100.0, -100.0, 0.0, 10.0, 0.0}) {
    const double size = rig.by_B ? B : B / mu0;
    const Field conjugate = rig.apply(point, {0.8 * size, rig.n > 1 ? 0.6 * size : 0.0});
    rig.expect(std::isfinite(distance(conjugate, {}) + point.tangent(0, 0) + point.loss()),
               fmt::format("the output at {:g} T is not finite", B));
  }
}

void check_reports_failure(const Rig &rig) {
  MaterialPoint point = rig.point();
  rig.apply(point, rig.path()[1]);
  const std::vector<double> state = point.state();
  for (const double field : {std::nan(""), HUGE_VAL})
    try {
      rig.apply(point, {field});
      rig.expect(false, fmt::format("a field of {} does not fail", field));
      return;
    } catch (const ConvergenceError &) {
      rig.expect(point.state() == state, "a step that fails changes the old state");
    }
}

constexpr std::pair<Promise, void (*)(const Rig &)> checks[] = {
    {Promise::tangent, check_tangent},       {Promise::rest, check_rest},
    {Promise::definite, check_definite},     {Promise::one_sided, check_one_sided},
    {Promise::inverse, check_inverse},       {Promise::odd, check_odd},
    {Promise::isotropic, check_isotropic},   {Promise::scalar_on_line, check_scalar_on_line},
    {Promise::continuous, check_continuous}, {Promise::loss, check_loss},
    {Promise::finite, check_finite},         {Promise::reports_failure, check_reports_failure},
};

} // namespace

std::vector<Violation> check(const std::shared_ptr<const Law> &law, const Terms &terms) {
  if (!(terms.H > 0 && std::isfinite(terms.H) && terms.time_step > 0) ||
      terms.least_components > terms.most_components)
    throw InputError("contract::check: give a positive H and time step, and the least number of "
                     "components before the most");
  std::vector<Violation> violations;
  for (const auto &[promise, check_one] : checks) {
    if (std::count(terms.waived.begin(), terms.waived.end(), promise) != 0)
      continue;
    for (unsigned int n = terms.least_components; n <= terms.most_components; ++n)
      for (const bool by_B : {true, false}) {
        const Rig rig{terms, law, n, by_B, promise, violations};
        try {
          check_one(rig);
        } catch (const ConvergenceError &error) {
          rig.expect(false, error.what());
        }
      }
  }
  return violations;
}

} // namespace remanence::contract
