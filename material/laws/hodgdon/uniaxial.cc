// Hodgdon's vector model of a uniaxial film, such as CoCr: B = mu0 H + J, with J in T. This is
// `turning = "projection"`; smooth_film.h has the other rule.
//
// The paper gives a recipe for one step: project the state on the new H, apply the scalar law of
// that direction (ScaledLoops), and demagnetise the rest of J at closure. Taken literally it
// depends on the step size and jumps at H = 0. Here each sub-step along the straight path of H
//
//   1. moves J along the mean direction of H by that direction's scalar law;
//   2. as H turns, holds the part of J along H between that direction's major branches;
//   3. holds the part across H inside the circle |J| = demagnetised_at, with its corner rounded.
//
// H has no direction at zero. So below the coercivity the second rule fades out, and J follows
// sideways changes of H with twice the initial susceptibility, which keeps B(H) invertible there.

#include "material/core/chord.h"
#include "material/core/validation.h"
#include "material/laws/hodgdon/description.h"
#include "material/laws/hodgdon/fitting.h"
#include "material/laws/hodgdon/major_branch.h"

#include <remanence/constants.h>
#include <remanence/internal/kernel_law.h>
#include <remanence/material.h>

// Compiles a function, and all that it calls, for AVX2 with its fused multiply-add.
#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__)
#define REMANENCE_FUSED [[gnu::target("avx2,fma"), gnu::flatten]]
#else
#define REMANENCE_FUSED
#endif

namespace remanence::internal {
namespace {

class Uniaxial : public KernelDefaults {
public:
  static constexpr Driver driver = Driver::H;
  static constexpr bool has_draft = true;

  explicit Uniaxial(const Parameters &parameters)
      : loops(parameters), axis(direction(parameters, "axis")),
        circle(parameters.count("demagnetised_at") != 0 ? parameters.at("demagnetised_at").number()
                                                        : loops.Bcl()) {}

  template <int n>
  struct State {
    Vector<n> H, J;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("H", H);
      visit("J", J);
    }
  };

  std::vector<std::string> state_names(const unsigned int n_components) const {
    return state_names_of<Uniaxial>(n_components);
  }
  template <int n>
  Vector<n> start(const Step<> &step) const {
    return step.old<State<n>>().H;
  }

  double cost() const { return 30; }
  double least_size() const { return loops.coercivity / 100; }
  std::vector<std::string> warnings() const { return loops.warnings; }

  template <int n>
  Response<n> advance(const DualVector<n> &H, const Step<> &step) const {
    const auto old = step.old<State<n>>();
    const Chord<n> chord(old.H, H);
    Path<n> path{constant(chord.from), constant(old.J)};
    if (chord.is_empty()) { // on the kink, any fair slope will do
      step.keep(State<n>{value(H), old.J});
      return {H, mu0 * H + path.J + loops.susceptibility * (H - value(H))};
    }
    const double share = (step.is_draft ? draft_length : 1) / substeps_per_coercivity;
    const bool arrived = chord.walk(
        [&](const Dual<n> &squared) {
          return share * sqrt(squared + loops.coercivity * loops.coercivity);
        },
        [&](const DualVector<n> &end, const Dual<n> &length) {
          if (has_avx2)
            fused_substep(path, end, chord.direction, length);
          else
            substep(path, end, chord.direction, length);
        },
        true);
    step.keep(State<n>{value(H), value(path.J)});
    return {H, mu0 * H + path.J, path.work, path.guarded, !arrived};
  }

  template <int n>
  double complete_loss(const double work, const Step<> &step) const {
    return work + stored_energy(step.old<State<n>>().J) - stored_energy(step.kept<State<n>>().J);
  }

private:
  /// Bounds on |dJ| / |dH| keep the update continuous from a state that breaks rule 2 or 3. Rule 2
  /// is a shear, and above 2 mu0 it would make dB . dH negative, which no field solve survives.
  static constexpr double fastest_drag = 2 * mu0, fastest_loss = 200 * mu0;
  /// On a line a sub-step is exact, so this sets only the accuracy of a turn.
  static constexpr double substeps_per_coercivity = 12;
  static constexpr double draft_length = 6; ///< of a sub-step, in usual ones
  /// Changes in J, as shares of rule 3's circle: one within the scalar solve's error, and one too
  /// small to be worth a solve.
  static constexpr double solve_error = 1e-9, no_change = 1e-12;
  /// The share of the circle's radius over which rule 3 is rounded.
  static constexpr double rounded_corner = 0.15;

  template <int n>
  struct Path {
    DualVector<n> H, J;
    double work = 0;
    bool guarded = false;
  };

  template <typename Number, int n>
  Number scaling(const SmallVector<Number, n> &unit) const {
    return loops.scaling(dot(unit, leading<n>(axis)));
  }

  /// 1 at H = 0, falling smoothly to 0 at the coercivity.
  template <int n>
  Dual<n> weakness(const DualVector<n> &H) const {
    const Dual<n> rest = larger(1 - dot(H, H) / (loops.coercivity * loops.coercivity), Dual<n>(0));
    return rest * rest;
  }

  template <int n>
  double stored_energy(const Vector<n> &J) const {
    const double size = norm(J);
    return size < negligible ? 0 : loops.stored_energy(size, scaling((1 / size) * J));
  }

  /// The change in J along a unit vector, by the scalar law of that direction.
  template <int n>
  DualVector<n> change_along(const DualVector<n> &line, Path<n> &path,
                             const DualVector<n> &end) const {
    const DualVector<n> unit = (dot(value(end - path.H), value(line)) < 0 ? -1.0 : 1.0) * line;
    const Dual<n> J = dot(path.J, unit), H = dot(end, unit), rise = dot(end - path.H, unit),
                  h = scaling(unit);
    MajorBranch branch(loops, h.value);
    const MajorBranch::Point start = branch.at(J.value);
    // From far outside the loop the slope would be negative, so J heads back at the guard's slope.
    const Dual<n> offset =
        smaller(H - rise - start.of(J, h), Dual<n>(loops.least_slope / loops.alpha));
    const Dual<n> bound = J + rise / loops.least_slope,
                  result = branch.rise_to(H, h, start, J, bound, offset);
    if (result.value == bound.value && bound.value - J.value > solve_error * circle)
      path.guarded = true;
    return (result - J) * unit;
  }

  template <int n>
  void substep(Path<n> &path, const DualVector<n> &H, const DualVector<n> &motion,
               const Dual<n> &length) const {
    const DualVector<n> sum = path.H + H;
    const Vector<n> old_J = value(path.J);
    if constexpr (n == 1) {
      path.J = path.J + change_along(motion, path, H);
    } else if (const Dual<n> size = norm(sum); size.value > 1e-150) { // its square is normal
      const DualVector<n> mean = (1 / size) * sum;
      const DualVector<n> sideways = length * (motion - dot(motion, mean) * mean);
      path.J = path.J + change_along(mean, path, H) +
               (2 * loops.susceptibility * weakness(0.5 * sum)) * sideways;

      const Dual<n> weak = weakness(H), turn = norm(sideways);
      const DualVector<n> heading = H + weak * path.H, unit = (1 / norm(heading)) * heading;
      hold_inside_loop(path.J, dot(H, unit), unit, fastest_drag * (1 - weak) * turn);
      hold_inside_circle(path.J, unit, fastest_loss * length);
    }
    path.work += dot(value(sum), value(path.J) - old_J) / 2;
    path.H = H;
  }

  template <int n>
  REMANENCE_FUSED void fused_substep(Path<n> &path, const DualVector<n> &H,
                                     const DualVector<n> &motion, const Dual<n> &length) const {
    substep(path, H, motion, length);
  }

  template <int n>
  void hold_inside_loop(DualVector<n> &J, const Dual<n> &H, const DualVector<n> &unit,
                        const Dual<n> &most) const {
    if (most.value < no_change * circle)
      return;
    MajorBranch branch(loops, scaling(value(unit)));
    // The descending branch is the ascending one, mirrored.
    if (const auto passed = branch.passed_by(dot(value(J), value(unit)), H.value)) {
      const auto &[sign, start] = *passed;
      const Dual<n> h = scaling(unit), along = dot(J, unit);
      const Dual<n> held =
          branch.rise_to(sign * H, h, start, sign * along, sign * along + most, Dual<n>(0));
      J = J + (sign * held - along) * unit;
    }
  }

  template <int n>
  void hold_inside_circle(DualVector<n> &J, const DualVector<n> &unit, const Dual<n> &most) const {
    const double corner = rounded_corner * circle;
    if (dot(value(J), value(J)) < circle * circle - corner * corner)
      return;
    const Dual<n> along = dot(J, unit), room = larger(circle * circle - along * along, Dual<n>(0));
    const DualVector<n> across = J - along * unit;
    // The square root is infinitely steep at closure, so a parabola takes over there.
    const Dual<n> allowed = room.value > corner * corner
                                ? sqrt(room)
                                : room * (3 - room / (corner * corner)) / (2 * corner);
    const Dual<n> size = norm(across);
    if (allowed.value == 0 && size.value <= most.value)
      J = along * unit;
    else if (size.value > allowed.value)
      J = J - (smaller(size - allowed, most) / size) * across;
  }

  ScaledLoops loops;
  Vector<3> axis;
  double circle;
  bool has_avx2 = widest_supported() >= InstructionSet::avx2;
};

std::shared_ptr<const Law> build_film(const Parameters &parameters) {
  if (parameters.at("turning").word() == "projection")
    return kernel_law(Uniaxial(parameters));
  require_only_if(parameters, "demagnetised_at", false, "turning = \"projection\"");
  return smooth_film(parameters);
}

} // namespace

LawDescription describe_hodgdon_uniaxial() {
  using Kind = Parameter::Kind;
  std::vector<Parameter> table = square_loop_parameters(Kind::per_axis, true);
  table.push_back(
      Parameter{"axis", Kind::vector, "", Range::any(), "The easy axis, psi = 0: a film's normal."}
          .optional(Value{1.0, 0.0, 0.0}));
  table.push_back(Parameter{"demagnetised_at", Kind::number, "T", Range::above(0),
                            "The J along H at which no J is left across it; Bcl by default."}
                      .optional());
  table.push_back(Parameter::table("scaling_table", {{"psi", "rad"}, {"h", ""}},
                                   "Replaces the scaling function 1 - exp(-4 psi^2).")
                      .optional());
  table.push_back(Parameter::choice(
      "turning", {"projection", "smooth"},
      "The rule for a field that turns: the paper's, or a smooth one that suits field solves."));
  return {"hodgdon-uniaxial",
          "Hodgdon's vector model of a film; constants are [easy axis, across it].", table,
          build_film, uniaxial_fitting()};
}

} // namespace remanence::internal
