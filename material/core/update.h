// What every kernel shares at a point: both directions, the tangent, the material frame, stacking
// and the status.
#pragma once

#include "material/core/frame.h"
#include "material/core/inversion.h"
#include "material/core/kernel.h"
#include "material/core/quick_inversion.h"

#include <remanence/constants.h>

namespace remanence::internal {

template <typename Kernel>
class Update {
public:
  Update(Kernel kernel, const Frame &frame, const double stacking)
      : kernel(std::move(kernel)), frame(frame), stacking(stacking) {}

  /// Fills in all of the batch's outputs for this step.
  template <int n, typename Real>
  void run(const Driver given, const Step<Real> &step) const {
    const Matrix<n> rotation = frame.rotation<n>();
    Vector<n, Real> target = step.template read<n>(step.batch.field);
    const Mask<Real> is_finite = isfinite(dot(target, target));
    if (!any(is_finite))
      return set_status(step, {}, !is_finite);
    if (frame.is_turned())
      target = apply(rotation, target);

    const Response<n, Real> response = respond(given, target, step);
    const DualVector<n, Real> input = field(response, given == Driver::B),
                              output = field(response, given != Driver::B);
    Matrix<n, Real> tangent = product(jacobian(output), inverse(jacobian(input)));
    // One more Newton step is free here, and squares what the inversion left.
    Vector<n, Real> conjugate = value(output) + apply(tangent, target - value(input));
    if (frame.is_turned()) {
      conjugate = apply(transpose(rotation), conjugate);
      tangent = product(transpose(rotation), product(tangent, rotation));
    }

    step.write(step.batch.conjugate, 0, conjugate);
    store_lanes(response.loss, step.batch.loss + step.point);
    Real sum = response.loss;
    for (int i = 0; i < n; ++i) {
      step.write(step.batch.tangent, i * n, tangent[i]);
      sum = sum + conjugate[i];
      for (int j = 0; j < n; ++j)
        sum = sum + tangent[i][j];
    }
    set_status(step, response.guarded, response.failed || !is_finite || !isfinite(sum));
  }

  Kernel kernel;
  Frame frame;

private:
  template <int n, typename Real>
  static DualVector<n, Real> field(const Response<n, Real> &response, const bool wants_B) {
    if (wants_B)
      return response.B;
    return response.H;
  }

  template <typename Real>
  static void set_status(const Step<Real> &step, const Mask<Real> &guarded,
                         const Mask<Real> &failed) {
    const unsigned int guarded_lanes = bits(guarded), failed_lanes = bits(failed);
    for (std::size_t lane = 0; lane < n_lanes<Real>; ++lane)
      step.batch.status[step.point + lane] = (failed_lanes >> lane & 1U) != 0    ? Status::failed
                                             : (guarded_lanes >> lane & 1U) != 0 ? Status::guarded
                                                                                 : Status::ok;
  }

  /// The response at the driver that gives `target`.
  template <int n, typename Real>
  Response<n, Real> respond(const Driver given, const Vector<n, Real> &target,
                            const Step<Real> &step) const {
    const auto prepared = kernel.template prepare<n>(step);
    Response<n, Real> response;
    const auto map = [&](const Vector<n, Real> &driver) {
      response = kernel.template advance<n>(variable(driver), prepared);
      if (stacking < 1) { // the sheets and the air between them lie side by side in H
        response.B = stacking * response.B + ((1 - stacking) * mu0) * response.H;
        response.loss = stacking * response.loss;
      }
      return field(response, given == Driver::B);
    };
    const bool is_explicit = given == kernel.driver && (given == Driver::H || stacking == 1);
    const Vector<n, Real> start = kernel.template start<n>(step);

    Mask<Real> solved{};
    if constexpr (Kernel::has_lanes) {
      solved = solve_quickly(map, given, is_explicit, start, target, step);
    } else if (is_explicit) {
      map(target);
      solved = true;
    }
    if constexpr (is_scalar<Real>) {
      const auto reach = [&](const Vector<n> &driver) {
        return kernel.can_fold(given) ? kernel.reach(norm(driver)) : HUGE_VAL;
      };
      solved = solved || Inversion<n, decltype(map), decltype(reach)>(map, reach)
                             .solve(start, target, kernel.least_size());
    }
    response.failed = response.failed || !solved;
    return response;
  }

  /// Lanes inline `map`, so it is called from one place only, even when there is nothing to solve.
  template <int n, typename Real, typename Map>
  Mask<Real> solve_quickly(const Map &map, const Driver given, const bool is_explicit,
                           const Vector<n, Real> &start, const Vector<n, Real> &target,
                           const Step<Real> &step) const {
    const Real start_size = norm(start);
    // A zero increment has a tangent of its own, which only a solve from the old state finds.
    const auto is_clear_of_start = [&](const Vector<n, Real> &x) {
      const Real distance = norm(x - start);
      return isfinite(distance) && distance > 1e-6 * start_size + 1e-100;
    };
    Vector<n, Real> guess = is_explicit ? target : start;
    Mask<Real> is_warm{};
    if (step.batch.nearby_state.data != nullptr && !is_explicit && kernel.has_one_root(given)) {
      const Vector<n, Real> hint = step.template read<n>(step.batch.nearby_state);
      is_warm = is_clear_of_start(hint);
      guess = select(is_warm, hint, start);
    }

    QuickInversion<n, Real> inversion(guess, target, start_size + kernel.least_size());
    const auto reach = [&](const Real &size) { return kernel.reach(size); };
    for (bool moves = true; moves;) {
      const DualVector<n, Real> image = map(inversion.x);
      moves = !is_explicit && inversion.improve(image, kernel.can_fold(given), reach);
    }
    if (is_explicit)
      return !Mask<Real>{};
    return inversion.solved && (!is_warm || is_clear_of_start(inversion.x));
  }

  double stacking;
};

} // namespace remanence::internal
