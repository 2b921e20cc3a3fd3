#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

namespace remanence {

struct Material;

namespace internal {

/// What the registry made a law from. A copy of the law was not made there, so it has none.
struct Provenance {
  Provenance() = default;
  Provenance(const Provenance & /*other*/) {}
  Provenance &
  operator=(const Provenance & /*other*/) { // NOLINT(bugprone-unhandled-self-assignment)
    material.reset();
    return *this;
  }

  std::shared_ptr<const Material> material;
};

struct ProvenanceAccess;

} // namespace internal

/// The time step of a change so slow that no rate effect acts.
inline constexpr double quasi_static = std::numeric_limits<double>::infinity();

/// What became of one point's update, from best to worst.
enum class Status : std::uint8_t {
  ok,
  guarded, ///< Usable, but the law had to hold its slope positive.
  failed   ///< No answer. The outputs and the new state must not be used.
};

/// Values at many points, stored entry by entry so that neighbouring points are adjacent.
/// For a single point, a plain array with the default stride will do.
template <typename Number>
struct Strided {
  Number *data = nullptr;
  std::size_t stride = 1;

  Number &operator()(std::size_t entry, std::size_t point) const {
    return data[entry * stride + point];
  }
};

/// One step at many points, in SI units. No output may overlap an input.
struct Batch {
  std::size_t n_points = 0;
  unsigned int n_components = 0;   ///< 1, 2 or 3
  double time_step = quasi_static; ///< s

  Strided<const double> field; ///< the given field at the end of the step
  Strided<const double> old_state;

  Strided<double> conjugate; ///< H if B was given, B if H was given
  Strided<double> tangent;   ///< d conjugate_i / d field_j is entry i * n_components + j
  Strided<double> new_state;
  double *loss = nullptr; ///< J/m^3 in this step: the work H . dB less the rise in stored energy
  Status *status = nullptr;

  /// Optional: the new state of an earlier trial from the same old state. A law may start its
  /// local solve there, which saves time and changes no result beyond that solve's tolerance.
  /// Unlike the other inputs, it may be the very buffer `new_state`.
  Strided<const double> nearby_state{};

  /// Optional: the parts of `loss`, one entry for each of the law's `loss_names`. A law with one
  /// name need not fill it, since its only part is `loss`.
  Strided<double> loss_channels{};

  /// In a long turn some laws give one field by several conjugates, and which of them a local solve
  /// finds can then flip at random. This asks for the one that `nearby_state` leads to.
  bool follows_nearby_state = false;
};

/// A magnetic constitutive law. It is immutable and thread-safe: the caller owns the state, and
/// an all-zero state is demagnetised.
class Law {
public:
  virtual ~Law() = default;

  /// These give the exact derivative of their own update, and report failure by status alone:
  /// an exception on one MPI rank would hang the others.
  virtual void h_from_b(const Batch &batch) const = 0;
  virtual void b_from_h(const Batch &batch) const = 0;

  /// One name for each entry of a point's state. A law without memory has none.
  virtual std::vector<std::string> state_names(unsigned int n_components) const = 0;

  /// One name for each channel of the loss.
  virtual std::vector<std::string> loss_names() const { return {"hysteresis"}; }

  virtual bool has_symmetric_tangent() const = 0;

  /// The time of one update, roughly, as a multiple of Jiles-Atherton's. It weighs cells for MPI.
  virtual double cost() const { return state_names(1).empty() ? 0 : 1; }

  /// Throws InputError if the law cannot work in that many components.
  virtual void check_components(unsigned int /*n_components*/) const {}

  /// Doubts about the parameters that do not stop the law from running.
  virtual std::vector<std::string> warnings() const { return {}; }

private:
  friend struct internal::ProvenanceAccess;
  mutable internal::Provenance provenance; ///< by which a checkpoint knows its material
};

} // namespace remanence
