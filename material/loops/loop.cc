#include "material/loops/loop.h"

#include "material/core/root.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

namespace remanence::internal {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

unsigned int components_for(const Law &law, const double angle) {
  try {
    law.check_components(1);
  } catch (const InputError &) {
    return 2; // a magnet, or a turned frame
  }
  return angle == 0 ? 1 : 2;
}

/// Phase counts cycles from the demagnetised state, so the tips are at 1/4, 3/4, ...
class Cycler {
public:
  Cycler(const std::shared_ptr<const Law> &law, const Excitation &excitation)
      : excitation(excitation),
        n_components(components_for(*law, excitation.angle)), along{std::cos(excitation.angle),
                                                                    std::sin(excitation.angle)},
        point(law, n_components),
        period(excitation.frequency > 0 ? 1 / excitation.frequency
               : excitation.rate > 0    ? 4 * excitation.amplitude / excitation.rate
                                        : quasi_static) {
    point.apply_h({});
    const MaterialPoint::Field tip = MaterialPoint(point).apply_h(
        {excitation.amplitude * along[0], excitation.amplitude * along[1]});
    constexpr double steps_to_tip = 100; // at least
    largest_change = std::hypot(tip[0] - point.B()[0], tip[1] - point.B()[1]) / steps_to_tip;
    record();
  }

  Loop run() && {
    sweep_to(0.25, false);
    LoopFigures &figures =
        loop.figures = {none, none, none, none, 0, none, none, B(point), chi(point)};
    for (unsigned int cycle = 1; cycle <= excitation.n_cycles; ++cycle) {
      const std::size_t first = loop.trace.size();
      const double loss_before = point.loss();
      figures.tip_B = B(point);
      sweep_to(cycle - 0.25, cycle == excitation.n_cycles);
      const double far_tip_B = B(point);
      sweep_to(cycle + 0.25, false);
      constexpr double tip_mismatch = 0.02; // of the swing, in a loop that has settled
      loop.is_settled = std::abs(figures.tip_B + far_tip_B - 2 * loop.trace[0].B[0]) <
                        tip_mismatch * (figures.tip_B - far_tip_B);
      // The law's own loss is exact at any amplitude, but lacks the energy of a jump.
      figures.loss = has_jumped ? 0 : point.loss() - loss_before;
      for (std::size_t i = first; has_jumped && i < loop.trace.size(); ++i)
        figures.loss += (loop.trace[i].H[0] + loop.trace[i - 1].H[0]) / 2 *
                        (loop.trace[i].B[0] - loop.trace[i - 1].B[0]);
    }
    loop.was_guarded = point.was_guarded();
    return std::move(loop);
  }

private:
  double resolved(const MaterialPoint::Field &x) const { return x[0] * along[0] + x[1] * along[1]; }
  double B(const MaterialPoint &at) const { return resolved(at.B()); }
  double H(const MaterialPoint &at) const { return resolved(at.H()); }

  double chi(const MaterialPoint &at) const {
    double slope = 0;
    for (unsigned int i = 0; i < n_components; ++i)
      for (unsigned int j = 0; j < n_components; ++j)
        slope += along[i] * at.tangent(i, j) * along[j];
    return slope / mu0 - 1;
  }

  MaterialPoint after(const double step) const {
    const double next = phase + step;
    const double wave = excitation.frequency > 0
                            ? std::sin(2 * pi * next)
                            : 4 * std::abs(next - 0.75 - std::floor(next - 0.25)) - 1;
    MaterialPoint moved = point;
    if (step > 0)
      moved.apply_h(
          {excitation.amplitude * wave * along[0], excitation.amplitude * wave * along[1]},
          step * period);
    return moved;
  }

  void record() {
    loop.trace.push_back({std::isfinite(period) ? phase * period : phase,
                          {H(point)},
                          {B(point), point.B()[1] * along[0] - point.B()[0] * along[1]}});
  }

  void sweep_to(const double end, const bool measure) {
    constexpr double longest = 1.0 / 1024, shortest = longest / (1 << 24);
    while (phase < end) {
      // Powers of two land on the tips exactly, and never grow fast enough to confuse a rate law.
      if (stride < longest && std::fmod(phase, 2 * stride) == 0)
        stride *= 2;
      MaterialPoint next = after(stride);
      while (std::abs(B(next) - B(point)) > largest_change && stride > shortest)
        next = after(stride /= 2);
      has_jumped = has_jumped || std::abs(B(next) - B(point)) > largest_change;
      if (measure)
        note_crossings(next);
      point = next;
      phase += stride;
      record();
    }
  }

  void note_crossings(const MaterialPoint &next) {
    const auto crossing = [&](const auto &quantity, const auto &note) {
      if (quantity(point) > 0 && quantity(next) <= 0)
        note(after(
            root_between([&](double step) { return quantity(after(step)); }, 0, stride, 1e-9)));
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
  std::array<double, 2> along;
  MaterialPoint point;
  double period;
  double largest_change = 0;
  double phase = 0, stride = 1.0 / (1 << 20);
  bool has_jumped = false;
  Loop loop{};
};

} // namespace

Loop run_loop(const std::shared_ptr<const Law> &law, const Excitation &excitation) {
  return Cycler(law, excitation).run();
}

} // namespace remanence::internal
