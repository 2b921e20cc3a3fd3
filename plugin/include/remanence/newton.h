#pragma once

#include <remanence/internal/line_search.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace remanence {

/// What LoadStepper asks of a solver. Under MPI every call is collective, and must give the same
/// answer on all ranks.
template <typename VectorType>
class NonlinearProblem {
public:
  virtual ~NonlinearProblem() = default;

  /// Sets the loads of time `to`, and puts its boundary values into the first guess `x`.
  /// The last commit was at time `from`. If that guess is poor, it is called again with another.
  virtual void begin_step(double from, double to, VectorType &x) = 0;

  /// The residual, zero in constrained rows. False if a law failed at this `x`.
  virtual bool residual(const VectorType &x, VectorType &r) = 0;

  /// What the residual is measured against, such as the norm of the largest source so far.
  virtual double residual_scale() const = 0;

  /// Solves J d = r, with the tangent J of the last residual, at least to the relative tolerance.
  virtual bool solve_tangent(const VectorType &r, double tolerance, VectorType &d) = 0;

  /// Commits the history. The last residual was at this `x`.
  virtual bool commit(const VectorType &x) = 0;
};

struct NewtonSettings {
  double tolerance = 1e-8;          ///< on the residual's norm over its scale
  unsigned int max_iterations = 40; ///< before the step is cut
  unsigned int max_cutbacks = 10;   ///< the shortest sub-step is the step halved this often
};

struct StepReport {
  bool converged = false;
  unsigned int n_iterations = 0; ///< linear solves, those of rejected sub-steps included
  unsigned int n_cutbacks = 0;
  double residual = 0; ///< the last one, over its scale
};

/// Carries a solution through time by Newton's method with a line search, and halves a step that
/// fails. VectorType is any deal.II vector without ghost entries in force.
template <typename VectorType>
class LoadStepper {
public:
  LoadStepper(NonlinearProblem<VectorType> &problem, const VectorType &initial, double time = 0,
              const NewtonSettings &settings = {})
      : problem(problem), settings(settings), now(time), committed(initial), velocity(initial),
        x(initial), r(initial), d(initial), base(initial) {
    forget_trend();
  }

  /// Goes on to a later time. If that fails, it stays at the last sub-step that converged.
  StepReport advance(const double end) {
    StepReport report;
    const double start = now, shortest = std::ldexp(1.0, -static_cast<int>(settings.max_cutbacks));
    double done = 0, share = 1;
    while (done < 1) {
      share = std::min(share, 1 - done);
      if (try_step(done + share == 1 ? end : start + (done + share) * (end - start), report)) {
        done += share;
        share *= 2;
      } else if (share > shortest) {
        share /= 2;
        ++report.n_cutbacks;
      } else {
        return report;
      }
    }
    report.converged = true;
    return report;
  }

  /// Starts the next step from the last solution rather than from an extrapolation.
  void forget_trend() { velocity = 0; }

  /// The solution's rate of change in the last step, from which the next one starts.
  const VectorType &trend() const { return velocity; }
  void set_trend(const VectorType &trend) { velocity = trend; }

  double time() const { return now; }
  const VectorType &solution() const { return committed; }
  /// After a failure, this shows where.
  const VectorType &last_residual() const { return r; }

private:
  bool try_step(const double to, StepReport &report) {
    if (!(to > now) || !guess(to) || !iterate(report) || !problem.commit(x))
      return false;
    velocity = x;
    velocity -= committed;
    velocity *= 1 / (to - now);
    committed = x;
    now = to;
    return true;
  }

  /// Sets x and r. Where a load turns back or jumps, or iron has just saturated, the whole trend
  /// leads far astray. It is then only a direction to search along, forwards or backwards.
  bool guess(const double to) {
    x = committed;
    x.add(to - now, velocity);
    problem.begin_step(now, to, x);
    const bool exists = problem.residual(x, r);
    if ((exists && r.l2_norm() <= good_guess * problem.residual_scale()) || velocity.l2_norm() == 0)
      return exists;

    base = committed;
    problem.begin_step(now, to, base);
    d = base;
    d -= x;
    if (exists && r * d >= 0) // it falls short
      return move(1);
    if (!move(0))
      return false;
    if (r * d < 0)
      d *= -1;
    return !(r * d > 0) || search_on_slope() || move(0);
  }

  bool iterate(StepReport &report) {
    for (unsigned int iteration = 0;; ++iteration) {
      const double size = r.l2_norm(), scale = problem.residual_scale();
      const double target = settings.tolerance * scale;
      report.residual = size == 0 ? 0 : size / scale;
      if (size <= target)
        return true;
      if (!std::isfinite(size) || iteration == settings.max_iterations)
        return false;
      ++report.n_iterations;
      if (!problem.solve_tangent(r, std::max(1e-4, 0.1 * target / size), d))
        return false;
      // On very flat cells rounding keeps the residual above any tight tolerance.
      if (d.l2_norm() < 1e-13 * x.l2_norm())
        return true;
      if (!search(size))
        return false;
    }
  }

  bool search(const double size) {
    base = x;
    if (r * d > 0)
      return search_on_slope();
    return internal::search_on_norm(size, max_evaluations,
                                    [&](double step) { return move(step) ? r.l2_norm() : none; });
  }

  /// From `base`, where the last residual was.
  bool search_on_slope() {
    return internal::search_on_slope(-(r * d), max_evaluations,
                                     [&](double step) { return move(step) ? -(r * d) : none; });
  }

  bool move(const double step) {
    x = base;
    x.add(-step, d);
    return problem.residual(x, r);
  }

  /// A residual over its scale. A smaller one is not worth the evaluations of a search.
  static constexpr double good_guess = 0.1;
  static constexpr int max_evaluations = 20;
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();

  NonlinearProblem<VectorType> &problem;
  NewtonSettings settings;
  double now;
  VectorType committed, velocity, x, r, d, base;
};

} // namespace remanence
