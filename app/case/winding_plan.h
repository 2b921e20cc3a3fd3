// The keys of [windings.NAME] that say where its turns lie. They need no mesh.
#pragma once

#include "app/case/slot_layout.h"
#include "material/io/setting.h"

namespace remanence::internal {

struct WindingPlan {
  /// Throws InputError.
  WindingPlan(const Setting &setting, unsigned int n_sectors);

  /// The turns of a phase in one layer of a slot, with their sign, for one ampere at its ends.
  double turns_of(char phase, std::size_t layer, std::size_t slot) const;
  /// These two are of the whole machine. The second is for the fundamental, and needs the poles.
  double turns_in_series(char phase) const;
  double winding_factor(char phase) const;

  unsigned int n_slots, n_meshed_slots;
  unsigned int n_poles = 0; ///< if they are given
  unsigned int n_paths = 1;
  std::vector<SlotLayer> layers;                 ///< round the whole machine
  std::vector<double> turns;                     ///< in each layer; they repeat round the slots
  std::vector<std::vector<std::string>> regions; ///< by layer and meshed slot
  std::string phases;                            ///< their letters, in the alphabet's order
  int sign_of_next_sector = 1;
};

} // namespace remanence::internal
