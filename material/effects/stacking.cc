// A laminated core, for flux along its sheets. A share s of it is the material and the rest is air,
// side by side in the same H:
//
//   B = s B_material(H) + (1 - s) mu0 H            loss = s loss_material
//
// B is in T and H in A/m. The state is the material's own.

#include "material/effects/effect.h"
#include "material/effects/load_line.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

class Stacked final : public Effect {
public:
  Stacked(std::shared_ptr<const Law> law, const double share)
      : Effect(std::move(law)), mixture{share, (1 - share) * mu0},
        solver(dynamic_cast<const LoadLineSolver *>(inner.get())) {}

  void evaluate(const Driver given, const Batch &batch,
                const InstructionSet widest) const override {
    if (given == Driver::H) {
      evaluate_inner(Driver::H, batch, widest);
      add_air(batch);
    } else if (solver != nullptr) {
      solver->meet(mixture, batch, widest);
    } else {
      meet_by_newton(mixture, batch,
                     [&](const Batch &trial) { evaluate_inner(Driver::B, trial, widest); });
    }
    dilute(batch.loss, batch.n_points);
    if (batch.loss_channels.data != nullptr && n_inner_channels > 1)
      for (std::size_t channel = 0; channel < n_inner_channels; ++channel)
        dilute(&batch.loss_channels(channel, 0), batch.n_points);
  }

  double cost() const override {
    constexpr double usual_passes = 3; // of meet_by_newton
    return inner->cost() * (solver != nullptr ? 1 : usual_passes);
  }

private:
  void add_air(const Batch &batch) const {
    const auto [share, air] = mixture;
    const unsigned int n = batch.n_components;
    for (unsigned int i = 0; i < n; ++i) {
      for (std::size_t point = 0; point < batch.n_points; ++point)
        batch.conjugate(i, point) = share * batch.conjugate(i, point) + air * batch.field(i, point);
      for (unsigned int j = 0; j < n; ++j)
        for (std::size_t point = 0; point < batch.n_points; ++point)
          batch.tangent(i * n + j, point) =
              share * batch.tangent(i * n + j, point) + (i == j ? air : 0);
    }
  }

  void dilute(double *const losses, const std::size_t n_points) const {
    const double share = mixture.of_B;
    for (std::size_t point = 0; point < n_points; ++point)
      losses[point] *= share;
  }

  LoadLine mixture;
  const LoadLineSolver *solver; ///< the inner law, if it is one
};

} // namespace

EffectDescription describe_stacking() {
  return {
      {Parameter{"stacking_factor", Parameter::Kind::number, "", Range{0, 1, true},
                 "The share of a laminated core that is this material, for flux along the sheets."}
           .optional(1.0)},
      [](std::shared_ptr<const Law> law, const Parameters &parameters) {
        if (const double share = parameters.at("stacking_factor").number(); share < 1)
          law = std::make_shared<const Stacked>(std::move(law), share);
        return law;
      }};
}

} // namespace remanence::internal
