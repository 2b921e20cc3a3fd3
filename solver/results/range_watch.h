#pragma once

#include "solver/physics/materials.h"

#include <set>

namespace remanence::internal {

/// Warns when a fair share of a region goes beyond one of its material's known limits: once in a
/// run for each limit, however many regions have it.
template <int dim>
class RangeWatch {
public:
  RangeWatch(const Space<dim> &space, const Materials<dim> &materials);

  /// Collective.
  void advance(const TimeStep &step);
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  /// Of the points of a region.
  struct Excess {
    double volume = 0, volume_beyond = 0, largest = -HUGE_VAL;
  };

  void watch(unsigned int region, const TimeStep &step);
  /// On this rank, for each of the region's limits.
  std::vector<Excess> measure(unsigned int region, const TimeStep &step);

  const Space<dim> &space;
  const Materials<dim> &materials;
  std::vector<std::vector<std::size_t>> cells; ///< by region, if it has limits
  /// By region and point. A new mesh has none, since B then changes with the mesh too.
  std::vector<PointField<dim>> last_B;
  std::set<std::string> passed; ///< the limits that have been warned of
};

} // namespace remanence::internal
