// Turns a kernel, which step.h describes, into a Law: it shares out each batch between the SIMD
// lanes and the scalar code.
#pragma once

#include <remanence/internal/update.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace remanence::internal {

/// Updates as many whole packs as fit from point `first` on, and returns the point after them.
/// The kernel's folder compiles it once for each instruction set.
template <InstructionSet set, typename Kernel>
std::size_t update_packs(const Update<Kernel> &update, Given given, const Batch &batch,
                         std::size_t first);

template <typename Kernel>
class KernelLaw final : public DispatchedLaw, public LoadLineSolver {
public:
  explicit KernelLaw(Update<Kernel> update) : update(std::move(update)) {}

  bool uses_lanes() const override { return Kernel::has_lanes; }

  void evaluate(const Driver given, const Batch &batch,
                const InstructionSet widest) const override {
    update_all({given}, batch, widest);
  }
  void meet(const LoadLine &line, const Batch &batch, const InstructionSet widest) const override {
    update_all({Driver::B, line}, batch, widest);
  }
  std::optional<EffectiveField>
  effective_field([[maybe_unused]] const Driver given) const override {
    if constexpr (Kernel::has_effective_field)
      if (!update.kernel.can_fold(given))
        return EffectiveField{update.kernel.alpha, update.frame, update.kernel.has_one_root(given)};
    return std::nullopt;
  }

  std::vector<std::string> state_names(unsigned int n_components) const override {
    return update.kernel.state_names(n_components);
  }
  bool has_symmetric_tangent() const override { return update.kernel.has_symmetric_tangent(); }
  double cost() const override { return update.kernel.cost(); }
  void check_components(unsigned int n_components) const override {
    update.kernel.check_components(n_components);
    update.frame.check_components(n_components);
  }
  std::vector<std::string> warnings() const override { return update.kernel.warnings(); }

private:
  void update_all(const Given given, const Batch &batch, const InstructionSet widest) const {
    std::size_t n_packed = 0;
    if constexpr (Kernel::has_lanes && has_x86_lanes) {
      if (widest >= InstructionSet::avx512)
        n_packed = update_packs<InstructionSet::avx512>(update, given, batch, n_packed);
      if (widest >= InstructionSet::avx2)
        n_packed = update_packs<InstructionSet::avx2>(update, given, batch, n_packed);
    }
    update_the_rest(given, batch, n_packed);
  }

  /// The points that failed in a lane, and those that filled no pack.
  template <int n = 1>
  void update_the_rest(const Given given, const Batch &batch, const std::size_t n_packed) const {
    if constexpr (n > Kernel::max_components)
      std::fill_n(batch.status, batch.n_points, Status::failed);
    else if (batch.n_components != n)
      update_the_rest<n + 1>(given, batch, n_packed);
    else
      for (std::size_t point = 0; point < batch.n_points; ++point)
        if (point >= n_packed || batch.status[point] == Status::failed)
          update.template run<n>(given, Step<>{batch, point});
  }

  Update<Kernel> update;
};

template <typename Kernel>
std::shared_ptr<const Law> kernel_law(Kernel kernel, const Frame &frame = {}) {
  return std::make_shared<const KernelLaw<Kernel>>(Update<Kernel>(std::move(kernel), frame));
}

} // namespace remanence::internal
