// Periodic and antiperiodic boundaries. One side of a pair is the other, turned about the origin or
// shifted, and its potential is the other's times a sign. Vertices that match are tied one to one,
// so a jump in the material stays sharp; between them, a mortar joins the sides.
#pragma once

#include "solver/formulation/seams/trace.h"
#include "solver/linear/ties.h"
#include "solver/model.h"

namespace remanence::internal {

struct Periodicity {
  /// The side that lies anticlockwise follows. An antiperiodic node at the origin has an empty sum.
  Ties ties;
  /// How many copies of the mesh fill the plane round the origin; 1 unless it is a sector.
  unsigned int n_sectors = 1;
  /// Of the potential, from one sector to the next.
  double sign = 1;
};

/// `traces` is by boundary. Throws InputError if two sides do not fit.
Periodicity tie_periodic_sides(const Model &model, const std::map<unsigned int, Trace> &traces);

} // namespace remanence::internal
