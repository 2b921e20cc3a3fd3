// What drives the potential: the coils' currents, and its fixed values on boundaries.
#pragma once

#include "solver/formulation/space.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

template <int dim>
class Sources {
public:
  /// Collective; throws InputError on all ranks.
  explicit Sources(const Space<dim> &space);

  /// The load vector of one ampere in each coil. Its product with the solution is the linkage.
  /// In 3D it is that of T in vacuum, and only sets the scale of the residual.
  std::vector<DofVector> windings;
  /// In 3D, the T of one ampere in each coil.
  std::vector<PointField<dim>> coil_fields;

  /// Whether each entry of a vector's local storage, ghosts too, is fixed or hangs: no unknown.
  std::vector<bool> is_fixed;

  bool is_floating = false; ///< no boundary fixes the potential

  /// Of one ampere in a coil, at a cell's quadrature points. In 2D it is along x cross y.
  PointField<3> current_density(std::size_t coil, std::size_t cell) const;

  /// Throws InputError if no field can satisfy these loads. It does not communicate.
  void check(const Loads &loads, double time) const;

  void impose_boundary_values(const Loads &loads, DofVector &x) const;

private:
  struct Applied {
    unsigned int dof;
    unsigned int boundary;
    dealii::Tensor<1, dim> potential_per_tesla;
  };

  void add_side(const std::vector<unsigned int> &regions, double turns, DofVector &winding);
  void check_net_current(const Loads &loads, double time) const;
  void add_field(const PointField<dim> &field, DofVector &winding) const;
  dealii::Tensor<1, dim> potential_per_tesla(const dealii::Point<dim> &x) const;
  void fix_boundaries();
  void share_fixed_nodes();

  const Space<dim> &space;
  std::vector<std::vector<double>> turns_per_area; ///< by coil and region
  std::vector<Applied> applied;
  /// Nodes at which an applied field meets another condition; `other` may be flux-parallel.
  struct Junction {
    Applied node;
    unsigned int other;
    Position position;
  };
  std::vector<Junction> junctions;
};

} // namespace remanence::internal
