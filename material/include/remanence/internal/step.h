// What KernelLaw asks of a kernel. <remanence/kernel.h> supplies it for a pure function. A kernel
// that runs in SIMD lanes, or whose state's size depends on its parameters, supplies it itself:
//
//   Driver driver;                                 the field in which its update is explicit
//   state_names(n_components);
//   template <int n> Vector<n> start(const Step<> &) const;          where an inversion starts
//   template <int n> Response<n> advance(const DualVector<n> &driver, const Step<> &) const;
//
// It may replace anything in KernelDefaults. To advance several points at once, it is also generic
// in Real (see lanes.h), keeps its driver first in its state, and sets `has_lanes`.
#pragma once

#include <remanence/internal/named_state.h>
#include <remanence/law.h>

#include <limits>

namespace remanence::internal {

/// `inner` is a field of the law's own, such as an effective field.
enum class Driver { H, B, inner };

/// One point's share of a batch, or that of the points from there on, one in each lane.
template <typename Real = double>
struct Step {
  const Batch &batch;
  std::size_t point;
  std::size_t first_entry = 0;
  bool is_draft = false; ///< a rough answer will do

  /// The old state, as a struct of named_state.h.
  template <typename State>
  State old() const {
    return state_in<State>(batch.old_state);
  }
  /// What `keep` was last given.
  template <typename State>
  State kept() const {
    return state_in<State>({batch.new_state.data, batch.new_state.stride});
  }
  /// Makes this the new state.
  template <typename State>
  void keep(State state) const {
    std::size_t entry = first_entry;
    for_each_number(state,
                    [&](const Real &x) { store_lanes(x, &batch.new_state(entry++, point)); });
  }
  /// The part of the state after so many entries.
  Step after(std::size_t n_entries) const { return {batch, point, first_entry + n_entries}; }

  template <int n>
  Vector<n, Real> read(const Strided<const double> &source) const {
    return make_vector<n>([&](int i) { return load_lanes<Real>(&source(i, point)); });
  }
  template <int n>
  void write(const Strided<double> &destination, std::size_t entry,
             const Vector<n, Real> &x) const {
    for (int i = 0; i < n; ++i)
      store_lanes(x[i], &destination(entry + i, point));
  }
  template <typename State>
  State state_in(const Strided<const double> &source) const {
    State state{};
    std::size_t entry = first_entry;
    for_each_number(state, [&](Real &x) { x = load_lanes<Real>(&source(entry++, point)); });
    return state;
  }
};

template <int n, typename Real = double>
struct Response {
  DualVector<n, Real> H;
  DualVector<n, Real> B;
  Real loss = 0;
  Mask<Real> guarded{};
  /// A point that fails in a lane is tried again alone, so rare cases need only scalar code.
  Mask<Real> failed{};
};

struct KernelDefaults {
  static constexpr int max_components = 3;
  static constexpr bool has_lanes = false;
  /// Whether `advance` is cheaper with Step::is_draft, and so worth inverting that way first.
  static constexpr bool has_draft = false;
  /// Whether its driver is the EffectiveField of dispatched_law.h, with a public member `alpha`.
  static constexpr bool has_effective_field = false;

  /// What `advance` gets as its step. An inversion advances many times from one old state, so a
  /// kernel may add here what depends on that state alone.
  template <int n, typename Real>
  Step<Real> prepare(const Step<Real> &step) const {
    return step;
  }
  /// The step's loss, from what the last `advance` gave as such. A kernel may leave to this what
  /// needs only the old and the new state, which is then done once in an inversion.
  template <int n, typename Real>
  Real complete_loss(const Real &loss, const Step<Real> & /*step*/) const {
    return loss;
  }
  /// Whether an inversion ends at the same root wherever it starts, and so may start warm.
  bool has_one_root(Driver /*given*/) const { return false; }
  /// Whether the given field can fall while the driver rises.
  bool can_fold(Driver /*given*/) const { return false; }
  /// If so, the longest step of the driver that cannot jump a fold.
  template <typename Real>
  Real reach(const Real & /*driver_size*/) const {
    return std::numeric_limits<double>::infinity();
  }
  /// The driver beyond which the given field all but saturates, if it does and has one root.
  double knee(Driver /*given*/) const { return std::numeric_limits<double>::infinity(); }
  /// A driver below this is too small for a tabulated law to resolve to full relative precision.
  double least_size() const { return 0; }

  // As in Law.
  bool has_symmetric_tangent() const { return false; }
  double cost() const { return 1; }
  void check_components(unsigned int /*n_components*/) const {}
  std::vector<std::string> warnings() const { return {}; }
};

} // namespace remanence::internal
