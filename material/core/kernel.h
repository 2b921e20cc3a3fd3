// A kernel states a law's update once, at one point. KernelLaw makes a Law of it.
//
// A kernel has
//   Driver driver;                                 the field in which its update is explicit
//   state_names(n_components), has_symmetric_tangent(), cost();
//   template <int n> Response<n> advance(const DualVector<n> &driver, const Step<> &) const;
// and may replace anything in KernelDefaults.
//
// To advance several points at once, it is also generic in Real (see lanes.h), sets `has_lanes`,
// and is listed in material/simd/kernels.h.
#pragma once

#include "material/core/small_vector.h"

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

  Real old_entry(std::size_t entry) const {
    return load_lanes<Real>(&batch.old_state(first_entry + entry, point));
  }
  void set_entry(std::size_t entry, const Real &x) const {
    store_lanes(x, &batch.new_state(first_entry + entry, point));
  }
  /// The part of the state after another law's entries.
  Step after(std::size_t n_entries) const { return {batch, point, first_entry + n_entries}; }

  /// Vector number `slot` of a state that starts with n-component vectors.
  template <int n>
  Vector<n, Real> old_vector(std::size_t slot) const {
    return make_vector<n>([&](int i) { return old_entry(slot * n + i); });
  }
  template <int n>
  void set_vector(std::size_t slot, const DualVector<n, Real> &x) const {
    write(batch.new_state, first_entry + slot * n, value(x));
  }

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

/// "He_1", "He_2", "W_1", "W_2" from {"He", "W"}; the numbers count material axes.
inline std::vector<std::string> vector_names(const std::vector<std::string> &vectors,
                                             unsigned int n_components) {
  std::vector<std::string> names;
  for (const std::string &name : vectors)
    for (unsigned int i = 1; i <= n_components; ++i)
      names.push_back(name + "_" + std::to_string(i));
  return names;
}

struct KernelDefaults {
  static constexpr int max_components = 3;
  static constexpr bool has_lanes = false;

  /// False if these parameters need scalar code.
  bool suits_lanes() const { return true; }

  /// What `advance` gets as its step. An inversion advances many times from one old state, so a
  /// kernel may add here what depends on that state alone.
  template <int n, typename Real>
  Step<Real> prepare(const Step<Real> &step) const {
    return step;
  }
  /// Where an inversion starts. A law with memory keeps its driver first in its state.
  template <int n, typename Real>
  Vector<n, Real> start(const Step<Real> &step) const {
    return step.template old_vector<n>(0);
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
  /// A driver below this is too small for a tabulated law to resolve to full relative precision.
  double least_size() const { return 0; }
  void check_components(unsigned int /*n_components*/) const {}
  std::vector<std::string> warnings() const { return {}; }
};

struct MemorylessKernel : KernelDefaults {
  template <int n>
  Vector<n> start(const Step<> & /*step*/) const {
    return {};
  }
  std::vector<std::string> state_names(unsigned int /*n_components*/) const { return {}; }
  bool has_symmetric_tangent() const { return true; }
};

} // namespace remanence::internal
