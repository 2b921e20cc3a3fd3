#include "material/loops/loop.h"

#include "material/core/root.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <algorithm>

namespace remanence::internal {
namespace {

using Field = MaterialPoint::Field;

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// More than the field needs serve a magnet, a turned frame or a tilted stack.
unsigned int components_for(const Law &law, const Excitation &excitation) {
  for (unsigned int n = excitation.angle == 0 && !excitation.is_rotating ? 1 : 2; n <= 3; ++n)
    try {
      law.check_components(n);
      return n;
    } catch (const InputError &) {
    }
  return 2; // for the law to refuse in its own words
}

/// The parts into which each step is cut. The fields of sheets are half a step late, which changes
/// the loop's crossings, and its loss too if H is driven.
int substeps_for(const Law &law, const Excitation &excitation) {
  if (!has_sheets(law) || !std::isfinite(excitation.period()))
    return 1;
  return excitation.is_B ? 4 : 16;
}

/// Follows a figure from cycle to cycle, as it nears its limit.
class Settling {
public:
  /// Whether it is now within `tolerance` of that limit, if it nears it geometrically.
  bool is_within(const double value, const double tolerance) {
    const double change = std::abs(value - last), ratio = change / last_change;
    last = value;
    last_change = change;
    constexpr double slowest_ratio = 0.95; // assumed until two changes are known
    return change <= tolerance * (1 - (ratio < slowest_ratio ? ratio : slowest_ratio));
  }

private:
  double last = none, last_change = none;
};

/// Phase counts cycles from the demagnetised state, so the tips are at 1/4, 3/4, ...
class Cycler {
public:
  Cycler(const std::shared_ptr<const Law> &law, const Excitation &excitation)
      : excitation(excitation), n_components(components_for(*law, excitation)),
        n_substeps(substeps_for(*law, excitation)),
        channels(law->loss_names()), along{std::cos(excitation.angle), std::sin(excitation.angle)},
        point(law, n_components), period(excitation.period()) {
    drive(point, {}, quasi_static);
    if (!excitation.is_B) {
      const Field tip = MaterialPoint(point).apply_h(
          {excitation.amplitude * along[0], excitation.amplitude * along[1]});
      constexpr double steps_to_tip = 100; // at least
      largest_change = std::hypot(tip[0] - point.B()[0], tip[1] - point.B()[1]) / steps_to_tip;
    }
    record();
  }

  Loop run() && {
    sweep_to(0.25, false);
    loop.figures = {none, none, none, none, 0, none, none, B(point), chi(point)};
    if (excitation.is_rotating)
      resolve_turning();
    if (excitation.n_cycles == until_settled)
      settle();
    for (unsigned int cycle = 1; cycle <= excitation.n_cycles; ++cycle)
      run_cycle(cycle == excitation.n_cycles);
    loop.was_guarded = point.was_guarded();
    return std::move(loop);
  }

private:
  static constexpr double longest = 1.0 / 1024; ///< of the steps, in cycles
  /// What is sought of the loss, and what is noise, as a share of H times B.
  static constexpr double tolerance = 5e-4, rounding = 1e-10;

  /// A law may follow a turn only to first order in the step, the less well the more it saturates.
  /// This halves the step until the loss of a trial half turn, after a quarter to begin, stays.
  void resolve_turning() {
    constexpr int most_substeps = 1024;
    const auto trial_loss = [&] {
      const double step = longest / n_substeps;
      MaterialPoint moved = point;
      double before = 0;
      for (int i = 1; i * step <= 0.75; ++i) {
        drive(moved, field_at(phase + i * step), step * period);
        before = i * step <= 0.25 ? moved.loss() : before;
      }
      return moved.loss() - before;
    };
    const double noise = rounding * std::abs(B(point) * H(point));
    for (double coarse = trial_loss(); n_substeps < most_substeps;) {
      n_substeps *= 2;
      const double fine = trial_loss();
      if (std::abs(fine - coarse) <= tolerance * std::abs(fine) + noise)
        return;
      coarse = fine;
    }
    loop.is_resolved = false;
  }

  void settle() {
    const LoopFigures &figures = loop.figures;
    Settling loss, tip;
    for (unsigned int cycle = 1; cycle <= most_settling_cycles; ++cycle) {
      const double swing = run_cycle(true), energy = swing * excitation.amplitude;
      const bool has_loss_settled =
          loss.is_within(figures.loss, tolerance * std::abs(figures.loss) + rounding * energy);
      if (tip.is_within(response(point), tolerance * swing) && has_loss_settled)
        return;
    }
    loop.is_settled = false;
  }

  /// From tip to tip. Returns the response's swing.
  double run_cycle(const bool finds_crossings) {
    const MaterialPoint start = point;
    const std::size_t first = loop.trace.size();
    LoopFigures &figures = loop.figures;
    figures.coercivity = figures.intrinsic_coercivity = figures.remanence = none;
    sweep_to(phase + 0.5, finds_crossings && !excitation.is_rotating);
    const double far_tip = response(point), swing = response(start) - far_tip;
    sweep_to(phase + 0.5, false);
    constexpr double tip_mismatch = 0.02; // of the swing, in a loop that has settled
    const double mismatch = excitation.is_B || excitation.is_rotating
                                ? response(point) - response(start)
                                : response(start) + far_tip - 2 * loop.trace[0].B[0];
    loop.is_settled = std::abs(mismatch) < tip_mismatch * swing;
    figures.tip_B = excitation.is_rotating ? largest(&TracePoint::B, first) : B(start);
    figures.tip_H = largest(&TracePoint::H, first);
    note_losses(start, first);
    return std::abs(swing);
  }

  /// In the trace from `first` on: along the drive, or in any direction if that rotates.
  double largest(const Field TracePoint::*const field, const std::size_t first) const {
    double size = 0;
    for (std::size_t i = first; i < loop.trace.size(); ++i) {
      const Field &x = loop.trace[i].*field;
      size = std::max(size, std::hypot(x[0], excitation.is_rotating ? x[1] : 0));
    }
    return size;
  }

  void note_losses(const MaterialPoint &start, const std::size_t first) {
    LoopFigures &figures = loop.figures;
    figures.loss = point.loss() - start.loss();
    for (const std::string &channel : channels)
      figures.losses[channel] = point.loss(channel) - start.loss(channel);
    if (!has_jumped)
      return;
    // The law's own loss is exact at any amplitude, but lacks the energy of a jump.
    double work = 0;
    for (std::size_t i = first; i < loop.trace.size(); ++i)
      for (std::size_t axis = 0; axis < 2; ++axis)
        work += (loop.trace[i].H[axis] + loop.trace[i - 1].H[axis]) / 2 *
                (loop.trace[i].B[axis] - loop.trace[i - 1].B[axis]);
    figures.losses[channels.front()] += work - figures.loss;
    figures.loss = work;
  }

  double resolved(const Field &x) const { return x[0] * along[0] + x[1] * along[1]; }
  double across(const Field &x) const { return x[1] * along[0] - x[0] * along[1]; }
  double B(const MaterialPoint &at) const { return resolved(at.B()); }
  double H(const MaterialPoint &at) const { return resolved(at.H()); }
  double response(const MaterialPoint &at) const { return excitation.is_B ? H(at) : B(at); }

  double chi(const MaterialPoint &at) const {
    double slope = 0;
    for (unsigned int i = 0; i < n_components; ++i)
      for (unsigned int j = 0; j < n_components; ++j)
        slope += along[i] * at.tangent(i, j) * along[j];
    return excitation.is_B ? none : slope / mu0 - 1;
  }

  void drive(MaterialPoint &at, const Field &field, const double time_step) const {
    excitation.is_B ? at.apply_b(field, time_step) : at.apply_h(field, time_step);
  }

  /// A rotating field first rises like any other.
  Field field_at(const double at) const {
    const double size = excitation.amplitude;
    if (excitation.is_rotating && at > 0.25) {
      const double angle = excitation.angle + 2 * pi * (at - 0.25);
      return {size * std::cos(angle), size * std::sin(angle)};
    }
    if (excitation.is_B && std::fmod(at, 0.5) == 0)
      return {}; // the sine's rounding would give a curve a coercivity
    const double wave = excitation.frequency > 0 || excitation.is_B
                            ? std::sin(2 * pi * at)
                            : 4 * std::abs(at - 0.75 - std::floor(at - 0.25)) - 1;
    return {size * wave * along[0], size * wave * along[1]};
  }

  MaterialPoint after(const double step) const {
    MaterialPoint moved = point;
    for (int substep = 1; substep <= n_substeps && step > 0; ++substep)
      drive(moved, field_at(phase + step * substep / n_substeps), step * period / n_substeps);
    return moved;
  }

  void record() {
    const double time = std::isfinite(period) ? phase * period : phase;
    if (excitation.is_rotating)
      loop.trace.push_back({time, point.H(), point.B()});
    else
      loop.trace.push_back({time,
                            {H(point), excitation.is_B ? across(point.H()) : 0},
                            {B(point), excitation.is_B ? 0 : across(point.B())}});
  }

  bool is_too_far(const MaterialPoint &next) const {
    const double aside = excitation.is_rotating ? across(next.B()) - across(point.B()) : 0;
    return std::hypot(B(next) - B(point), aside) > largest_change;
  }

  void sweep_to(const double end, const bool measure) {
    constexpr double shortest = longest / (1 << 24);
    while (phase < end) {
      // Powers of two land on the tips exactly, and never grow fast enough to confuse a rate law.
      if (stride < longest && std::fmod(phase, 2 * stride) == 0)
        stride *= 2;
      MaterialPoint next = after(stride);
      while (is_too_far(next) && stride > shortest)
        next = after(stride /= 2);
      has_jumped = has_jumped || is_too_far(next);
      if (measure)
        note_crossings(next);
      point = next;
      phase += stride;
      record();
    }
  }

  void note_crossings(const MaterialPoint &next) {
    const auto crossing = [&](const auto &quantity, const auto &note) {
      if (!(quantity(point) > 0 && quantity(next) <= 0))
        return;
      constexpr double resolution = 1e-9, shortest = 1e-6; // below which rounding hides dB/dt
      const double step =
          root_between([&](double step) { return quantity(after(step)); }, 0, stride, resolution);
      note(excitation.is_B && step < shortest * stride ? point : after(step));
    };
    LoopFigures &figures = loop.figures;
    crossing([this](const MaterialPoint &at) { return B(at); },
             [&](const MaterialPoint &at) { figures.coercivity = 0 - H(at); });
    crossing([this](const MaterialPoint &at) { return B(at) - mu0 * H(at); },
             [&](const MaterialPoint &at) {
               figures.intrinsic_coercivity = 0 - H(at);
               figures.chi_at_coercivity = chi(at);
             });
    crossing([this](const MaterialPoint &at) { return H(at); },
             [&](const MaterialPoint &at) {
               figures.remanence = B(at);
               figures.chi_at_remanence = chi(at);
             });
  }

  Excitation excitation;
  unsigned int n_components;
  int n_substeps;
  std::vector<std::string> channels;
  std::array<double, 2> along;
  MaterialPoint point;
  double period;
  double largest_change = HUGE_VAL; ///< of B in a step
  double phase = 0, stride = 1.0 / (1 << 20);
  bool has_jumped = false;
  Loop loop{};
};

} // namespace

Loop run_loop(const std::shared_ptr<const Law> &law, const Excitation &excitation) {
  return Cycler(law, excitation).run();
}

Loop run_b_cycles(const std::shared_ptr<const Law> &law, const double peak, const double angle,
                  const double frequency, const bool is_rotating) {
  return run_loop(law, {peak, angle, until_settled, 0, frequency, true, is_rotating});
}

bool has_sheets(const Law &law) {
  const std::vector<std::string> channels = law.loss_names();
  return std::count(channels.begin(), channels.end(), "eddy") != 0;
}

} // namespace remanence::internal
