// A law from one pure function. A class that derives from Kernel has
//
//   static constexpr Driver driver = Driver::B;      the field in which its update is explicit
//
//   template <int n>                                 n is the number of components
//   struct State {                                   all zero when demagnetised
//     Vector<n> p;                                   or a double, or a std::array of either
//     template <typename Visit> void members(Visit &&visit) { visit("p", p); }
//   };
//
//   template <int n>                                 it must not throw
//   Outcome<n, State<n>> update(const DualVector<n> &B, const State<n> &old, double time_step)
//   const;
//
// and law_of adds the batches, the tangent, the other direction and the material frame.
#pragma once

#include <remanence/internal/kernel_law.h>

namespace remanence::kernel {

/// H, B, or `inner` for a field of the law's own, such as an effective field.
using internal::Driver;

/// A number with its derivatives by the driver. It has arithmetic, abs, sqrt, exp, log, pow, sin,
/// cos, tan, atan and tanh. Compare by its `value`.
using internal::Dual;

/// Vectors of n plain or dual numbers, which mix: x[i], x + y, x - y, a * x, x / a, dot and norm.
/// `value(x)` drops the derivatives, and `constant(x)` adds zero ones.
using internal::DualVector;
using internal::Vector;

/// A material's axes. `Frame::appended_to(table)` adds the keys that `Frame(parameters)` reads.
using internal::Frame;
/// The three values of a parameter that may differ by axis.
using internal::per_axis;

/// The end of a step, in the material's axes.
template <int n, typename State>
struct Outcome {
  DualVector<n> H; ///< A/m
  DualVector<n> B; ///< T
  State state = {};
  double loss = 0; ///< J/m^3 in this step
  Status status = Status::ok;
};

/// A kernel may also define has_symmetric_tangent, cost, check_components and warnings, as in Law.
struct Kernel : internal::KernelDefaults {
  /// That of a law without memory.
  template <int n>
  struct State {
    template <typename Visit>
    void members(Visit && /*visit*/) {}
  };

  /// Where the solve for the other direction starts. A kernel whose state holds the last driver
  /// should return that: it is quicker, and of several roots it leads to the nearest.
  template <int n, typename Old>
  Vector<n> last_driver(const Old & /*old*/) const {
    return {};
  }
};

} // namespace remanence::kernel

namespace remanence::internal {

/// A pure kernel as step.h wants it.
template <typename Pure>
class Stepped : public Pure {
public:
  explicit Stepped(Pure pure) : Pure(std::move(pure)) {}

  std::vector<std::string> state_names(const unsigned int n_components) const {
    return state_names_of<Pure>(n_components);
  }

  template <int n>
  Vector<n> start(const Step<> &step) const {
    return Pure::template last_driver<n>(step.old<typename Pure::template State<n>>());
  }

  template <int n>
  Response<n> advance(const DualVector<n> &at, const Step<> &step) const {
    auto outcome = Pure::template update<n>(at, step.old<typename Pure::template State<n>>(),
                                            step.batch.time_step);
    bool failed = outcome.status == Status::failed;
    for_each_number(outcome.state, [&](const double x) { failed = failed || !isfinite(x); });
    step.keep(outcome.state);
    return {outcome.H, outcome.B, outcome.loss, outcome.status == Status::guarded, failed};
  }
};

} // namespace remanence::internal

namespace remanence::kernel {

/// With a frame, the kernel sees its fields in the material's axes.
template <typename Pure>
std::shared_ptr<const Law> law_of(Pure pure, const Frame &frame = {}) {
  static_assert(std::is_base_of_v<Kernel, Pure>, "derive from remanence::kernel::Kernel");
  return internal::kernel_law(internal::Stepped<Pure>(std::move(pure)), frame);
}

} // namespace remanence::kernel
