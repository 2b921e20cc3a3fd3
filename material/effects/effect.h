// An effect is a law that wraps another, whatever that one is.
#pragma once

#include "material/effects/mixture.h"

#include <remanence/parameters.h>

#include <functional>

namespace remanence::internal {

struct EffectDescription {
  std::vector<Parameter> parameters; ///< all optional; they join every law's table
  /// Gives back the law itself where the parameters ask for no effect.
  std::function<std::shared_ptr<const Law>(std::shared_ptr<const Law>, const Parameters &)> wrap;
};

/// It answers as the inner law does, until an effect overrides that. An effect's own state and
/// loss channels follow the inner law's, so that both can work on one batch's buffers.
class Effect : public DispatchedLaw {
public:
  explicit Effect(std::shared_ptr<const Law> law);

  bool uses_lanes() const override { return dispatched != nullptr && dispatched->uses_lanes(); }
  std::vector<std::string> state_names(const unsigned int n_components) const override {
    return inner->state_names(n_components);
  }
  std::vector<std::string> loss_names() const override { return inner->loss_names(); }
  bool has_symmetric_tangent() const override { return inner->has_symmetric_tangent(); }
  double cost() const override { return inner->cost(); }
  void check_components(const unsigned int n_components) const override {
    inner->check_components(n_components);
  }
  std::vector<std::string> warnings() const override { return inner->warnings(); }

protected:
  /// If the batch asks for loss channels, this fills the inner law's, even if it has only one.
  void evaluate_inner(Driver given, const Batch &batch, InstructionSet widest) const;
  /// The inner law, for `solve_exchange`.
  MixedLaw mixed_law(Driver given, InstructionSet widest) const;

  std::shared_ptr<const Law> inner;
  std::size_t n_inner_channels;

private:
  const DispatchedLaw *dispatched; ///< the inner law, if it is one
};

/// So many of a batch's points, from `first` on.
Batch part_of(Batch batch, std::size_t first, std::size_t n_points);

} // namespace remanence::internal
