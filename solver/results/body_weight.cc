#include "solver/results/body_weight.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
BodyWeight<dim>::BodyWeight(const Space<dim> &space, const Body &body)
    : is_one(space.mesh.triangulation->n_vertices()), space(space), body(body),
      is_covered(space.model.regions.size()) {
  const Model &model = space.model;
  for (const unsigned int region : body.regions)
    is_covered[region] = true;
  is_rotor = model.rotor && is_whole_rotor();
  for (unsigned int region = 0; is_rotor && region < is_covered.size(); ++region)
    is_covered[region] = model.turns(region);
  for (const auto &cell : space.mesh.triangulation->cell_iterators_on_level(0))
    for (unsigned int v = 0; covers(cell->material_id()) && v < cell->n_vertices(); ++v)
      is_one[cell->vertex_index(v)] = true;

  if (model.rotor)
    cross_gap();
  const bool is_cut = model.is_periodic() && (is_rotor || compare_periodic_sides());
  is_balanced = space.periodicity.n_sectors > 1 && (is_cut || model.n_sectors > 1);
}

/// A boundary bears a force of its own, so air that reaches one is no mere air.
template <int dim>
bool BodyWeight<dim>::is_whole_rotor() const {
  const Model &model = space.model;
  bool differs = false;
  for (unsigned int region = 0; region < is_covered.size(); ++region)
    differs = differs || (covers(region) != model.turns(region) && !model.is_plain_air(region));
  for (const auto &cell : space.cells)
    for (const auto &face : cell->face_iterators())
      if (const unsigned int region = cell->material_id(), label = face->manifold_id();
          covers(region) != model.turns(region) && !model.is_seam(label))
        differs = differs || face->at_boundary() || label < model.boundaries.size();
  return !on_any_rank(space.communicator, differs);
}

template <int dim>
template <typename Visit>
void BodyWeight<dim>::for_each_face(const unsigned int label, const Visit &visit) const {
  for (const auto &cell : space.mesh.triangulation->active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->manifold_id() == label)
        visit(cell, face);
}

/// On a side of air g falls to 0 before the circle. Any other side must have one value all round,
/// from which it falls in the air beyond.
template <int dim>
void BodyWeight<dim>::cross_gap() {
  const Rotor &rotor = *space.model.rotor;
  bool value = false;
  if (!rotor.has_air_on_own_side || !rotor.has_air_on_other_side) {
    bool has_zero = false;
    for_each_face(space.model.gap_label(!rotor.has_air_on_own_side),
                  [&](const auto &cell, const auto &face) {
                    for (const unsigned int v : face->vertex_indices())
                      if (cell->is_locally_owned())
                        (is_one[face->vertex_index(v)] ? value : has_zero) = true;
                  });
    value = on_any_rank(space.communicator, value);
    if (on_any_rank(space.communicator, has_zero) && value)
      throw InputError(body.place + ": the body touches a part of the circle on which the rotor "
                                    "slides; mesh a layer of air between them");
  }
  for (const bool side : {false, true})
    for_each_face(space.model.gap_label(side), [&](const auto & /*cell*/, const auto &face) {
      for (const unsigned int v : face->vertex_indices())
        is_one[face->vertex_index(v)] = value;
    });
}

template <int dim>
bool BodyWeight<dim>::compare_periodic_sides() const {
  const std::vector<Boundary> &boundaries = space.model.boundaries;
  std::vector<double> integrals(boundaries.size());
  for (unsigned int label = 0; label < boundaries.size(); ++label)
    for_each_face(label, [&](const auto &cell, const auto &face) {
      for (const unsigned int v : face->vertex_indices())
        if (boundaries[label].partner && cell->is_locally_owned() && is_one[face->vertex_index(v)])
          integrals[label] += face->diameter();
    });
  reduce(space.communicator, MPI_SUM, integrals);
  constexpr double rounding_of_nodes = 1e-6;
  for (unsigned int label = 0; label < boundaries.size(); ++label)
    if (const auto other = boundaries[label].partner;
        other && integrals[label] - integrals[*other] > rounding_of_nodes * integrals[label])
      throw InputError(body.place + ": the body, or the layer of air round it, differs on the two "
                                    "periodic sides; give the sides matching nodes, or cut the "
                                    "sector clear of the body");
  return *std::max_element(integrals.begin(), integrals.end()) > 0;
}

template class BodyWeight<2>;
template class BodyWeight<3>;

} // namespace remanence::internal
