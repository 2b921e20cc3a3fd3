// Where the weight g of force.h is 1. It must be continuous, also across the circle on which a
// rotor slides, and from one periodic side to the other.
#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

template <int dim>
class BodyWeight {
public:
  /// Collective; throws InputError on all ranks.
  BodyWeight(const Space<dim> &space, const Body &body);

  bool covers(unsigned int region) const { return is_covered[region]; }

  std::vector<bool> is_one; ///< by vertex of the mesh as read
  /// It holds all that turns and nothing else, air aside.
  bool is_rotor = false;
  /// It stands for copies all round the origin, whose forces cancel.
  bool is_balanced = false;

private:
  /// Calls `visit` with each face of that label, in this rank's cells and their ghosts.
  template <typename Visit>
  void for_each_face(unsigned int label, const Visit &visit) const;
  bool is_whole_rotor() const;
  void cross_gap();
  /// True if g is not zero on them.
  bool compare_periodic_sides() const;

  const Space<dim> &space;
  const Body &body;
  std::vector<bool> is_covered;
};

} // namespace remanence::internal
