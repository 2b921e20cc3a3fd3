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

Batch part_of(Batch batch, const std::size_t first, const std::size_t n_points) {
  const auto advance = [first](auto *&...data) { ((data += data != nullptr ? first : 0), ...); };
  advance(batch.field.data, batch.old_state.data, batch.conjugate.data, batch.tangent.data,
          batch.new_state.data, batch.loss, batch.status, batch.nearby_state.data,
          batch.loss_channels.data);
  batch.n_points = n_points;
  return batch;
}

} // namespace remanence::internal
