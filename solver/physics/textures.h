// A region's axes, remanence and magnetising field at each quadrature point.
#pragma once

#include "solver/formulation/space.h"

#include <remanence/history.h>

namespace remanence::internal {

/// A region's texture at one point, in the mesh's axes.
template <int dim>
struct LocalTexture {
  using Field = dealii::Tensor<1, dim>;

  /// Throws InputError.
  LocalTexture(const Region &region, const Position &position);

  Position to_material(const Field &field) const { return to_position(field * orientation); }
  Field to_mesh(const Position &field) const { return orientation * Field(to_point<dim>(field)); }

  dealii::Tensor<2, dim> orientation; ///< its columns are the material's axes
  Field remanence, magnetising_field;
};

template <int dim>
class Textures {
public:
  /// Collective; throws InputError on all ranks. Turns each point of the history to its axes. After
  /// a change of mesh, the memory that a point has taken from a neighbour turns with them.
  Textures(const Space<dim> &space, History<dim> &history);

  /// Collective. False if a law fails.
  bool magnetise() const;

  dealii::Tensor<1, dim> remanence(const std::size_t cell, const std::size_t q) const {
    return remanences.empty() ? dealii::Tensor<1, dim>()
                              : remanences[cell * space.n_points_per_cell() + q];
  }

private:
  const Region &region_of(std::size_t cell) const {
    return space.model.regions[space.cells[cell]->material_id()];
  }
  LocalTexture<dim> at(std::size_t cell, unsigned int q) const;
  /// By active cell index, the position in `space.cells`.
  std::vector<std::size_t> cell_numbers() const;
  void orient() const;

  const Space<dim> &space;
  History<dim> &history;
  PointField<dim> remanences; ///< empty if none varies in this rank's cells
};

} // namespace remanence::internal
