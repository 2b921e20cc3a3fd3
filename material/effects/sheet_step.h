// The fields of sheet.h over one step in which B is linear in time, at one point or in SIMD lanes.
//
// The Maxwell elements and their heat are integrated exactly. The eddy term takes the step's mean
// of |B|^2, and the excess term the root of its factor's mean square. On a line, H then rises with
// B for a step of any length.
#pragma once

#include "material/effects/sheet.h"

#include <remanence/internal/frame.h>
#include <remanence/internal/instruction_set.h>
#include <remanence/internal/step.h>

namespace remanence::internal {

class SheetStep {
public:
  template <int n, typename Real = double>
  struct State {
    Vector<n, Real> B; ///< less that at rest, so that zero is a magnet's start too
    std::array<Vector<n, Real>, 2> rate; ///< u of the slow and of the fast element
    Vector<n, Real> H;                   ///< the part that follows v with no lag
    Real time_step;                      ///< 0 after a quasi-static step

    template <typename Visit>
    void members(Visit &&visit) {
      visit("sheet_B", B);
      visit("sheet_rate", rate);
      visit("sheet_H", H);
      visit("sheet_time_step", time_step);
    }
  };

  /// What the sheets' share of a batch depends on, besides their constants and the time step.
  struct Place {
    std::size_t first_entry, first_channel;
    Vector<3> B_at_rest;
    Vector<3> normal; ///< zero if all flux is along the sheets
  };

  SheetStep(const Sheet &sheet, const Place &place, double time_step);

  /// Adds to the outputs that the inner law has left in the batch, whose field is B.
  void add_to(const Batch &batch, InstructionSet widest) const;

  /// About the most that the sheets add to dH/dB.
  double stiffness() const { return (sheet.classical_drag + excess_scale()) * per_second; }

  template <int n, typename Real>
  void add_at(const Batch &batch, const std::size_t point) const {
    const Step<Real> step{batch, point, place.first_entry};
    const State<n, Real> old = step.template old<State<n, Real>>();
    State<n, Real> state;
    state.B = step.template read<n>(step.batch.field) - leading<n>(place.B_at_rest);
    state.time_step = std::isfinite(time_step) ? time_step : 0.0;
    const Vector<n, Real> change = along_sheets(state.B - old.B), v = per_second * change,
                          half = 0.5 * change,
                          middle = along_sheets(old.B + leading<n>(place.B_at_rest)) + half;
    const Drags<n, Real> drags = drags_of(middle, half, v);
    const Real work = dot(v, change);

    // A solver asks for the committed fields again by a step of next to no length.
    const Mask<Real> is_instant = instant_share * old.time_step > time_step;
    state.H = (drags.eddy + drags.excess) * v + select(is_instant, old.H, Vector<n, Real>{});
    Vector<n, Real> H = state.H;
    Real eddy_loss = drags.eddy * work, slope = drags.eddy + drags.excess;
    for (std::size_t k = 0; k < elements.size(); ++k) {
      const Element &element = elements[k];
      const Vector<n, Real> &u = old.rate[k];
      state.rate[k] = (1 - element.gain) * u + element.gain * v;
      H = H + element.drag * state.rate[k];
      slope = slope + element.drag * element.gain;
      eddy_loss = eddy_loss + element.heat_of_uu * dot(u, u) + element.heat_of_uv * dot(u, v) +
                  element.heat_of_work * work;
    }
    step.keep(state);
    add_fields(step, H, per_second * slope, v, drags.gradient);
    add_losses(step, eddy_loss, drags.excess * work);
  }

private:
  /// A step that is shorter than this share of the last leaves that one's field standing.
  static constexpr double instant_share = 1e-8;

  /// A Maxwell element over this step. `gain` is the share of its way to v that u goes.
  struct Element {
    double drag, gain;
    double heat_of_uu, heat_of_uv, heat_of_work;
  };

  /// The fields that have no lag are these times v.
  template <int n, typename Real>
  struct Drags {
    Real eddy, excess;
    Vector<n, Real> gradient; ///< of their sum, by the B at the step's end
  };

  double excess_scale() const { return sheet.excess + sheet.excess_rise + sheet.viscosity; }

  template <int n, typename Real>
  Vector<n, Real> along_sheets(const Vector<n, Real> &x) const {
    const Vector<n> normal = leading<n>(place.normal);
    return x - dot(normal, x) * normal;
  }

  /// B runs from middle - half to middle + half. The means are in closed form.
  template <int n, typename Real>
  Drags<n, Real> drags_of(const Vector<n, Real> &middle, const Vector<n, Real> &half,
                          const Vector<n, Real> &v) const {
    const Real spread = dot(half, half), tilt = dot(middle, half),
               mean_square = dot(middle, middle) + (1. / 3) * spread;
    const Vector<n, Real> mean_square_gradient = middle + (1. / 3) * half;
    const double eddy_rise = sheet.classical_drag * sheet.eddy_rise, rise = sheet.excess_rise;
    Drags<n, Real> drags{direct + eddy_rise * mean_square, 0.0, eddy_rise * mean_square_gradient};
    if (excess_scale() == 0)
      return drags;

    Real factor = sheet.excess + rise * mean_square;
    Vector<n, Real> factor_gradient;
    if (rise > 0) {
      const Real mean = factor,
                 variance = rise * rise * (4. / 3 * tilt * tilt + 4. / 45 * spread * spread);
      factor = sqrt(mean * mean + variance + negligible * negligible);
      factor_gradient = (rise / factor) *
                        (mean * mean_square_gradient + (2. / 3 * rise * tilt) * (middle + half) +
                         (4. / 45 * rise * spread) * half);
    }
    const Real root = 1 / sqrt(sqrt(dot(v, v) + excess_rounding_rate * excess_rounding_rate));
    drags.excess = factor * root;
    drags.gradient = drags.gradient + root * factor_gradient -
                     (0.5 * per_second * drags.excess * (root * root) * (root * root)) * v;
    drags.excess = drags.excess + sheet.viscosity;
    return drags;
  }

  /// The tangent is `slope` along the sheets, plus the outer product of v and `gradient`.
  template <int n, typename Real>
  void add_fields(const Step<Real> &step, const Vector<n, Real> &H, const Real &slope,
                  const Vector<n, Real> &v, const Vector<n, Real> &gradient) const {
    for (int i = 0; i < n; ++i) {
      add(H[i], &step.batch.conjugate(i, step.point));
      for (int j = 0; j < n; ++j)
        add(((i == j ? 1 : 0) - place.normal[i] * place.normal[j]) * slope + v[i] * gradient[j],
            &step.batch.tangent(i * n + j, step.point));
    }
    if (const unsigned int failed = bits(!isfinite(dot(H, gradient) + slope)); failed != 0)
      for (std::size_t lane = 0; lane < n_lanes<Real>; ++lane)
        if ((failed >> lane & 1U) != 0)
          step.batch.status[step.point + lane] = Status::failed;
  }

  template <typename Real>
  void add_losses(const Step<Real> &step, const Real &eddy, const Real &excess) const {
    add(eddy + excess, step.batch.loss + step.point);
    if (const Strided<double> &channels = step.batch.loss_channels; channels.data != nullptr) {
      store_lanes(eddy, &channels(place.first_channel, step.point));
      store_lanes(excess, &channels(place.first_channel + 1, step.point));
    }
  }

  template <typename Real>
  static void add(const Real &x, double *const sum) {
    store_lanes(load_lanes<Real>(sum) + x, sum);
  }

  Sheet sheet;
  Place place;
  double time_step, per_second;
  double direct; ///< the part of the eddy drag that has no lag and does not rise
  std::array<Element, 2> elements{};
};

/// Adds at as many whole packs as fit from point `first` on, and returns the point after them.
template <InstructionSet set>
std::size_t add_in_packs(const SheetStep &sheets, const Batch &batch, std::size_t first);

} // namespace remanence::internal
