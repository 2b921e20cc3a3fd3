#include "solver/physics/textures.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
LocalTexture<dim>::LocalTexture(const Region &region, const Position &position)
    : orientation(dealii::unit_symmetric_tensor<dim>()) {
  const Texture &texture = region.texture;
  if (texture.axes) {
    const std::array<Position, 3> axes = texture.axes(position);
    for (int entry = 0; entry < dim * dim; ++entry)
      orientation[entry % dim][entry / dim] = axes[entry / dim][entry % dim];
  }
  if (texture.remanence)
    remanence = to_point<dim>(texture.remanence(position));
  magnetising_field = to_point<dim>(texture.magnetising_field ? texture.magnetising_field(position)
                                                              : region.magnetising_field);
}

template <int dim>
Textures<dim>::Textures(const Space<dim> &space, History<dim> &history)
    : space(space), history(history) {
  const std::vector<Region> &regions = space.model.regions;
  const std::size_t n_points = space.n_points_per_cell();
  on_all_ranks(space.communicator, [&] {
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (unsigned int q = 0; !region_of(cell).texture.keys.empty() && q < n_points; ++q)
        if (const LocalTexture<dim> local = at(cell, q); local.remanence.norm() > 0) {
          remanences.resize(space.cells.size() * n_points);
          remanences[cell * n_points + q] = local.remanence;
        }
  });
  if (std::any_of(regions.begin(), regions.end(),
                  [](const Region &region) { return static_cast<bool>(region.texture.axes); }))
    orient();
}

template <int dim>
LocalTexture<dim> Textures<dim>::at(const std::size_t cell, const unsigned int q) const {
  dealii::Tensor<1, dim> position;
  for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
    position += space.element.shapes(q).values[i] * space.nodes(cell)[i];
  return {region_of(cell), to_position(position)};
}

template <int dim>
std::vector<std::size_t> Textures<dim>::cell_numbers() const {
  std::vector<std::size_t> numbers(space.mesh.triangulation->n_active_cells());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    numbers[space.cells[cell]->active_cell_index()] = cell;
  return numbers;
}

template <int dim>
void Textures<dim>::orient() const {
  // A point that is this near to its axes stays, so that a resumed run repeats exactly.
  constexpr double rounding = 1e-12;
  const dealii::Tensor<2, dim> none = dealii::unit_symmetric_tensor<dim>();
  const std::vector<std::size_t> numbers = cell_numbers();
  history.turn([&](const typename History<dim>::Cell &iterator, const unsigned int q) {
    const std::size_t cell = numbers[iterator->active_cell_index()];
    if (!region_of(cell).texture.axes)
      return none;
    const dealii::Tensor<2, dim> rest =
        at(cell, q).orientation * transpose(history.orientation(iterator, q));
    return (rest - none).norm() < rounding ? none : rest;
  });
}

template <int dim>
bool Textures<dim>::magnetise() const {
  const std::vector<Region> &regions = space.model.regions;
  if (std::all_of(regions.begin(), regions.end(), [](const Region &region) {
        return region.magnetising_field == Position{} && !region.texture.magnetising_field;
      }))
    return true;
  const std::vector<std::size_t> numbers = cell_numbers();
  return history.magnetise([&](const auto &iterator, auto &H) {
    for (unsigned int q = 0; q < H.size(); ++q)
      H[q] = at(numbers[iterator->active_cell_index()], q).magnetising_field;
  });
}

template struct LocalTexture<2>;
template struct LocalTexture<3>;
template class Textures<2>;
template class Textures<3>;

} // namespace remanence::internal
