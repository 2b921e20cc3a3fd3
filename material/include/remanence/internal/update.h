// What every kernel shares at a point: both directions, the tangent, the material frame and the
// status.
#pragma once

#include <remanence/internal/dispatched_law.h>
#include <remanence/internal/frame.h>
#include <remanence/internal/inversion.h>
#include <remanence/internal/quick_inversion.h>

namespace remanence::internal {

/// What a batch's field is: H, an effective field, or B, for which a load line may stand.
struct Given {
  Driver field;
  LoadLine line = {};
};

template <typename Kernel>
class Update {
public:
  Update(Kernel kernel, const Frame &frame) : kernel(std::move(kernel)), frame(frame) {}

  /// Fills in all of the batch's outputs for this step.
  template <int n, typename Real>
  void run(const Given given, const Step<Real> &step) const {
    const Matrix<n> rotation = frame.rotation<n>();
    Vector<n, Real> target = step.template read<n>(step.batch.field);
    const Mask<Real> is_finite = isfinite(dot(target, target));
    if (!any(is_finite))
      return set_status(step, {}, !is_finite);
    if (frame.is_turned())
      target = apply(rotation, target);

    const Response<n, Real> response = respond(given, target, step);
    DualVector<n, Real> input = field(response, given.field == Driver::B);
    if constexpr (Kernel::has_effective_field)
      if (given.field == Driver::inner)
        input = variable(target);
    const DualVector<n, Real> output = field(response, given.field != Driver::B);
    Matrix<n, Real> tangent = product(jacobian(output), inverse(jacobian(input)));
    // One more Newton step is free here, and squares what the inversion left.
    Vector<n, Real> conjugate = value(output) + apply(tangent, target - value(input));
    if (frame.is_turned()) {
      conjugate = apply(transpose(rotation), conjugate);
      tangent = product(transpose(rotation), product(tangent, rotation));
    }

    step.write(step.batch.conjugate, 0, conjugate);
    Real sum = kernel.template complete_loss<n>(response.loss, step);
    store_lanes(sum, step.batch.loss + step.point);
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

  /// The response at the driver that gives `target`. On a load line, its B is that line's value.
  template <int n, typename Real>
  Response<n, Real> respond(const Given given, const Vector<n, Real> &target,
                            const Step<Real> &step) const {
    auto prepared = kernel.template prepare<n>(step);
    Response<n, Real> response;
    const auto map = [&](const Vector<n, Real> &driver) {
      response = kernel.template advance<n>(variable(driver), prepared);
      if (!given.line.is_plain_B())
        response.B = given.line.of_B * response.B + given.line.of_H * response.H;
      return field(response, given.field == Driver::B);
    };
    const bool is_explicit = given.field == kernel.driver && given.line.is_plain_B();
    const Vector<n, Real> start = kernel.template start<n>(step);

    Mask<Real> solved{};
    if constexpr (Kernel::has_lanes) {
      solved = solve_quickly(map, given.field, is_explicit, start, target, step);
    } else if (is_explicit) {
      map(target);
      solved = true;
    }
    if constexpr (is_scalar<Real>) {
      const auto reach = [&](const Vector<n> &driver) {
        return kernel.can_fold(given.field) ? kernel.reach(norm(driver)) : HUGE_VAL;
      };
      Inversion<n, decltype(map), decltype(reach)> inversion(map, reach);
      if constexpr (Kernel::has_draft) {
        constexpr double draft_tolerance = 3e-3;
        prepared.is_draft = true;
        const bool has_guess =
            !solved && inversion.refine(start, target, kernel.least_size(), draft_tolerance);
        prepared.is_draft = false;
        if (has_guess)
          solved = inversion.refine(inversion.next(target), target, kernel.least_size());
      }
      solved = solved || inversion.solve(start, target, kernel.least_size());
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
      return isfinite(distance) && distance > kink_clearance * start_size + negligible;
    };
    Vector<n, Real> guess = is_explicit ? target : start;
    Mask<Real> is_warm{};
    // Across a fold the answer stays the first root ahead.
    const bool may_start_warm =
        kernel.has_one_root(given) || (step.batch.follows_nearby_state && !kernel.can_fold(given));
    if (step.batch.nearby_state.data != nullptr && !is_explicit && may_start_warm) {
      const Vector<n, Real> hint = step.template read<n>(step.batch.nearby_state);
      is_warm = is_clear_of_start(hint);
      guess = select(is_warm, hint, start);
    }

    QuickInversion<n, Real> inversion(guess, target, start_size + kernel.least_size(),
                                      kernel.knee(given));
    const auto reach = [&](const Real &size) { return kernel.reach(size); };
    for (bool moves = true; moves;) {
      const DualVector<n, Real> image = map(inversion.x);
      moves = !is_explicit && inversion.improve(image, kernel.can_fold(given), reach);
    }
    if (is_explicit)
      return !Mask<Real>{};
    return inversion.solved && (!is_warm || is_clear_of_start(inversion.x));
  }
};

} // namespace remanence::internal
