// The paths round which an unknown current can flow. A series of coils on a voltage is one. Three
// phases in star on voltages make two, and a delta has one even with open terminals.
//
// With C their shares, i the given currents and y those of the loops, the coils carry i + C y, and
//
//   C^T (d linkage/dt + R (i + C y)) = C^T v
//
// The loops of a winding are chosen so that C^T C is 1, C^T R C is diagonal, and C^T R i is zero.
// Each then has the equation of one coil, and meets the others only through the field.
#pragma once

#include "solver/model.h"

namespace remanence::internal {

struct Loop {
  struct Share {
    std::size_t coil;
    double current; ///< for one ampere in the loop
  };

  /// The loop's linkage or voltage, from that of each coil.
  double sum_of(const std::vector<double> &by_coil) const;
  /// Its current, from that of each coil.
  double current_in(const Model &model, const std::vector<double> &currents) const;

  std::vector<Share> shares;
  std::size_t leader = 0; ///< the coil by which messages know it
  VoltSeconds volt_seconds;
  bool has_source = true; ///< or else it has no volt-seconds, as round a delta
  double resistance = 0;  ///< without that of solid sides
  double end_inductance = 0;
};

/// Those of the plain coils come first, in their order.
std::vector<Loop> loops_of(const Model &model);

/// Turns the currents or voltages at a winding's terminals into those of its phases, in place. The
/// values are by coil, and zero for an open terminal.
void share_among_phases(const Model &model, const Polyphase &winding, std::vector<double> &values);

} // namespace remanence::internal
