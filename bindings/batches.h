// One step at many points, in arrays that are laid out as a caller in another language has them.
#pragma once

#include <remanence/internal/step.h>
#include <remanence/law.h>

#include <cstddef>

namespace remanence::bindings {

/// Some numbers at each point. The strides count numbers.
template <typename Number>
struct Array {
  Number *data = nullptr;
  std::ptrdiff_t point_stride = 0, entry_stride = 0;

  Number &operator()(const std::size_t point, const std::size_t entry) const {
    return data[static_cast<std::ptrdiff_t>(point) * point_stride +
                static_cast<std::ptrdiff_t>(entry) * entry_stride];
  }
};

/// As a Batch, but in any layout. An output without data is not wanted.
struct Request {
  internal::Driver given = internal::Driver::B;
  std::size_t n_points = 0;
  unsigned int n_components = 0;
  std::size_t n_states = 0; ///< from `state_size`
  double time_step = quasi_static;
  Array<const double> field, old_state;
  Array<double> conjugate, tangent, new_state, loss, loss_channels;
  int *status = nullptr;
};

/// The size of a point's state. Throws InputError if the law cannot have that many components.
std::size_t state_size(const Law &law, long long n_components);

/// Throws InputError for a time step that is not positive, or a field that is not finite.
void check_inputs(const Request &request);

/// Throws InputError at the first number that is not finite.
void check_finite(const char *name, const Array<const double> &array, std::size_t n_points,
                  std::size_t n_entries);

/// Returns the number of points at which the law was guarded. If it fails at any, this evaluates
/// all the others, and then throws ConvergenceError.
std::size_t evaluate(const Law &law, const Request &request);

} // namespace remanence::bindings
