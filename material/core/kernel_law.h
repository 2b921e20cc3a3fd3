// Turns a kernel, which states a law's update once at one point, into a Law: batches, both
// directions, tangents, the material frame and the status.
//
// A kernel has
//   static constexpr Driver driver;                the field in which its update is explicit
//   state_names(n_components), has_symmetric_tangent();
//   template <int n> Response<n> advance(const DualVector<n> &driver, const Step &) const;
// and may replace anything in KernelDefaults.
#pragma once

#include "material/core/frame.h"
#include "material/core/inversion.h"

#include <remanence/constants.h>
#include <remanence/law.h>

#include <limits>
#include <memory>
#include <utility>

namespace remanence::internal {

/// `inner` is a field of the law's own, such as an effective field.
enum class Driver { H, B, inner };

/// One point's share of a batch.
struct Step {
  const Batch &batch;
  std::size_t point;
  std::size_t first_entry = 0;

  double old_entry(std::size_t entry) const { return batch.old_state(first_entry + entry, point); }
  void set_entry(std::size_t entry, double x) const {
    batch.new_state(first_entry + entry, point) = x;
  }
  /// The part of the state after another law's entries.
  Step after(std::size_t n_entries) const { return {batch, point, first_entry + n_entries}; }

  /// Vector number `slot` of a state that starts with n-component vectors.
  template <int n>
  Vector<n> old_vector(std::size_t slot) const {
    return make_vector<n>([&](int i) { return old_entry(slot * n + i); });
  }
  template <int n>
  void set_vector(std::size_t slot, const DualVector<n> &x) const {
    for (int i = 0; i < n; ++i)
      set_entry(slot * n + i, x[i].value);
  }
};

template <int n>
struct Response {
  DualVector<n> H;
  DualVector<n> B;
  double loss = 0;
  Status status = Status::ok;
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

  /// Where an inversion starts. A law with memory keeps its driver first in its state.
  template <int n>
  Vector<n> start(const Step &step) const {
    return step.old_vector<n>(0);
  }
  /// See Inversion.
  double reach(Driver /*given*/, double /*driver_size*/) const {
    return std::numeric_limits<double>::infinity();
  }
  /// A driver below this is too small for a tabulated law to resolve to full relative precision.
  double least_size() const { return 0; }
  void check_components(unsigned int /*n_components*/) const {}
  std::vector<std::string> warnings() const { return {}; }
};

struct MemorylessKernel : KernelDefaults {
  template <int n>
  Vector<n> start(const Step & /*step*/) const {
    return {};
  }
  std::vector<std::string> state_names(unsigned int /*n_components*/) const { return {}; }
  bool has_symmetric_tangent() const { return true; }
};

template <typename Kernel>
class KernelLaw final : public Law {
public:
  KernelLaw(Kernel kernel, const Frame &frame, const double stacking)
      : kernel(std::move(kernel)), frame(frame), stacking(stacking) {}

  void h_from_b(const Batch &batch) const override { dispatch(Driver::B, batch); }
  void b_from_h(const Batch &batch) const override { dispatch(Driver::H, batch); }

  std::vector<std::string> state_names(unsigned int n_components) const override {
    return kernel.state_names(n_components);
  }
  bool has_symmetric_tangent() const override { return kernel.has_symmetric_tangent(); }
  void check_components(unsigned int n_components) const override {
    kernel.check_components(n_components);
    frame.check_components(n_components);
  }
  std::vector<std::string> warnings() const override { return kernel.warnings(); }

private:
  template <int n = 1>
  void dispatch(const Driver given, const Batch &batch) const {
    if constexpr (n > Kernel::max_components)
      std::fill_n(batch.status, batch.n_points, Status::failed);
    else if (batch.n_components != n)
      dispatch<n + 1>(given, batch);
    else
      for (std::size_t point = 0; point < batch.n_points; ++point)
        batch.status[point] = update<n>(given, Step{batch, point});
  }

  template <int n>
  Status update(const Driver given, const Step &step) const {
    const Batch &batch = step.batch;
    const Matrix<n> rotation = frame.rotation<n>();
    Vector<n> target = make_vector<n>([&](int i) { return batch.field(i, step.point); });
    if (!std::isfinite(norm(target)))
      return Status::failed;
    if (frame.is_turned())
      target = apply(rotation, target);

    Response<n> response;
    const DualVector<n> &input = given == Driver::B ? response.B : response.H;
    const DualVector<n> &output = given == Driver::B ? response.H : response.B;
    const auto map = [&](const Vector<n> &driver) {
      response = kernel.template advance<n>(variable(driver), step);
      if (stacking < 1) { // the sheets and the air between them lie side by side in H
        response.B = stacking * response.B + ((1 - stacking) * mu0) * response.H;
        response.loss *= stacking;
      }
      return input;
    };
    const auto reach = [&](const Vector<n> &driver) { return kernel.reach(given, norm(driver)); };
    if (given == Kernel::driver && (given == Driver::H || stacking == 1))
      map(target);
    else if (!Inversion<n, decltype(map), decltype(reach)>(map, reach)
                  .solve(kernel.template start<n>(step), target, kernel.least_size()))
      return Status::failed;

    Matrix<n> tangent = product(jacobian(output), inverse(jacobian(input)));
    // One more Newton step is free here, and squares what the inversion left.
    Vector<n> conjugate = value(output) + apply(tangent, target - value(input));
    if (frame.is_turned()) {
      conjugate = apply(transpose(rotation), conjugate);
      tangent = product(transpose(rotation), product(tangent, rotation));
    }

    double sum = response.loss;
    for (int i = 0; i < n; ++i) {
      sum += batch.conjugate(i, step.point) = conjugate[i];
      for (int j = 0; j < n; ++j)
        sum += batch.tangent(i * n + j, step.point) = tangent[i][j];
    }
    batch.loss[step.point] = response.loss;
    return std::isfinite(sum) ? response.status : Status::failed;
  }

  Kernel kernel;
  Frame frame;
  double stacking;
};

template <typename Kernel>
std::shared_ptr<const Law> law_of(Kernel kernel, const Parameters &parameters,
                                  const Frame &frame = {}) {
  return std::make_shared<const KernelLaw<Kernel>>(std::move(kernel), frame,
                                                   parameters.at("stacking_factor").number());
}

} // namespace remanence::internal
