// Which phase lies in each slot of a machine. Slots are counted anticlockwise, from 0.
#pragma once

#include <string>
#include <vector>

namespace remanence::internal {

/// One side of a coil, or an empty place.
struct CoilSide {
  char phase = 0;
  int sign = 0;

  CoilSide reversed() const { return {phase, -sign}; }
  bool operator==(const CoilSide &other) const {
    return phase == other.phase && sign == other.sign;
  }
};

using SlotLayer = std::vector<CoilSide>;

/// From words such as "A+ A+ C- 0". Throws InputError, without a place.
SlotLayer parse_layer(const std::string &text);
std::string layer_text(const SlotLayer &layer);

/// Whether three phases can lie in these slots a third of a period apart.
bool can_balance(unsigned int n_slots, unsigned int n_poles);
/// A, B and C by the star of slots, in belts of 60 electrical degrees.
SlotLayer star_of_slots(unsigned int n_slots, unsigned int n_poles);
/// The other sides of the coils that start in `layer`, and span `pitch` slots.
SlotLayer returns_of(const SlotLayer &layer, unsigned int pitch);

/// Into how many paths with equal EMF a phase can be split; any divisor of that will do too.
/// Without `n_poles` it is only the number of its coils.
unsigned int most_paths(const std::vector<SlotLayer> &layers, char phase, unsigned int n_poles);

} // namespace remanence::internal
