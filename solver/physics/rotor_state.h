#pragma once

namespace remanence::internal {

/// All zero in a model without a rotor.
struct RotorState {
  double angle = 0;
  double torque = 0; ///< on the rotor, anticlockwise, at the last step that was committed
  /// In a sector, the copy of the rotor that faces the stator: its angle, and the sign of its
  /// field.
  double facing_angle = 0, facing_sign = 1;
};

} // namespace remanence::internal
