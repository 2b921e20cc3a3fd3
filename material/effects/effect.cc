#include "material/effects/effect.h"

#include <algorithm>

namespace remanence::internal {

Effect::Effect(std::shared_ptr<const Law> law)
    : inner(std::move(law)), n_inner_channels(inner->loss_names().size()),
      dispatched(dynamic_cast<const DispatchedLaw *>(inner.get())) {}

void Effect::evaluate_inner(const Driver given, const Batch &batch,
                            const InstructionSet widest) const {
  if (dispatched != nullptr)
    dispatched->evaluate(given, batch, widest);
  else if (given == Driver::B)
    inner->h_from_b(batch);
  else
    inner->b_from_h(batch);
  if (batch.loss_channels.data != nullptr && n_inner_channels == 1)
    std::copy_n(batch.loss, batch.n_points, batch.loss_channels.data);
}

MixedLaw Effect::mixed_law(const Driver given, const InstructionSet widest) const {
  const auto *const solver = dynamic_cast<const LoadLineSolver *>(inner.get());
  MixedLaw law{
      [this, widest](Driver field, const Batch &trial) { evaluate_inner(field, trial, widest); },
      solver != nullptr ? solver->effective_field(given) : std::nullopt};
  // H is found from He and B by dividing by 1 - alpha.
  constexpr double largest_alpha = 0.5;
  for (int i = 0; i < 3; ++i)
    if (law.effective_field && law.effective_field->alpha[i] > largest_alpha)
      law.effective_field.reset();
  return law;
}

Batch part_of(Batch batch, const std::size_t first, const std::size_t n_points) {
  const auto advance = [first](auto *&...data) { ((data += data != nullptr ? first : 0), ...); };
  advance(batch.field.data, batch.old_state.data, batch.conjugate.data, batch.tangent.data,
          batch.new_state.data, batch.loss, batch.status, batch.nearby_state.data,
          batch.loss_channels.data);
  batch.n_points = n_points;
  return batch;
}

} // namespace remanence::internal
