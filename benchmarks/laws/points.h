#pragma once

#include <remanence/internal/kernel_law.h>

#include <vector>

namespace remanence::benchmarks {

/// Those that make a difference to the law on this processor, from scalar to the widest.
inline std::vector<internal::InstructionSet> instruction_sets(const Law &law) {
  std::vector<internal::InstructionSet> sets = {internal::InstructionSet::scalar};
  const auto *const dispatched = dynamic_cast<const internal::DispatchedLaw *>(&law);
  for (const auto set : {internal::InstructionSet::avx2, internal::InstructionSet::avx512})
    if (dispatched != nullptr && dispatched->uses_lanes() && set <= internal::widest_supported())
      sets.push_back(set);
  return sets;
}

/// The buffers of a batch, each laid out entry by entry.
struct Points {
  Points(const Law &law, const unsigned int n_components, const std::size_t size)
      : n_components(n_components), size(size), field(n_components * size), conjugate(field),
        tangent(n_components * field.size()),
        old_state(law.state_names(n_components).size() * size), new_state(old_state), loss(size),
        status(size) {}

  Batch batch() {
    Batch view{size,
               n_components,
               time_step,
               {field.data(), size},
               {old_state.data(), size},
               {conjugate.data(), size},
               {tangent.data(), size},
               {new_state.data(), size},
               loss.data(),
               status.data()};
    if (starts_warm)
      view.nearby_state = {new_state.data(), size};
    return view;
  }

  /// With no wider instructions than those of `set`.
  void evaluate(const Law &law, const internal::Driver given, const internal::InstructionSet set) {
    if (const auto *const dispatched = dynamic_cast<const internal::DispatchedLaw *>(&law))
      dispatched->evaluate(given, batch(), set);
    else if (given == internal::Driver::B)
      law.h_from_b(batch());
    else
      law.b_from_h(batch());
  }

  void commit() { old_state.swap(new_state); }

  unsigned int n_components;
  std::size_t size;
  double time_step = quasi_static;
  bool starts_warm = false; ///< from what `new_state` holds
  std::vector<double> field, conjugate, tangent, old_state, new_state, loss;
  std::vector<Status> status;
};

} // namespace remanence::benchmarks
