// Takes a parcel of numbers from each old cell to the new ones that overlap it.
#pragma once

#include <deal.II/grid/tria.h>

#include <memory>
#include <vector>

namespace remanence::internal {

using Parcel = std::vector<double>;

template <int dim>
class Courier {
public:
  using Mesh = dealii::Triangulation<dim>;

  /// Collective. The parcels are by active cell index. The mesh may then change any number of
  /// times, or not at all. `has_begun` says that p4est has announced a change already.
  static std::unique_ptr<Courier> make(const Mesh &mesh, std::vector<Parcel> parcels,
                                       bool has_begun);
  virtual ~Courier() = default;

  /// For a locally owned cell. Those of merged cells come one after another.
  virtual Parcel parcel_of(const typename Mesh::active_cell_iterator &cell) const = 0;
};

} // namespace remanence::internal
