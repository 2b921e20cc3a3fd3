#pragma once

#include "material/effects/effect.h"
#include "material/effects/sheet_step.h"

namespace remanence::internal {

/// A law with the eddy and excess fields of sheet.h.
class SheetLaw final : public Effect {
public:
  /// With a unit normal, only flux along the sheets induces currents.
  SheetLaw(std::shared_ptr<const Law> law, const Sheet &sheet, const Vector<3> &normal = {});

  std::shared_ptr<const SheetLaw> with_normal(const Vector<3> &normal) const;

  void evaluate(Driver given, const Batch &batch, InstructionSet widest) const override;

  /// One solve for the sheets and for the stack that they are in. `given` is what the batch's
  /// field mostly is.
  void solve(Driver given, const Exchange &exchange, const Batch &batch,
             InstructionSet widest) const;

  bool uses_lanes() const override { return has_x86_lanes; }
  std::vector<std::string> state_names(unsigned int n_components) const override;
  std::vector<std::string> loss_names() const override;
  bool has_symmetric_tangent() const override;
  double cost() const override;

private:
  Sheet sheet;
  std::array<SheetStep::Place, 3> places; ///< for 1, 2 and 3 components
};

} // namespace remanence::internal
