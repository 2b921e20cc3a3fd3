#include "solver/physics/series_response.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
SeriesResponse<dim>::SeriesResponse(const Space<dim> &space, const Constraints &constraints,
                                    const Materials<dim> &materials, const Coils<dim> &coils,
                                    const std::vector<std::size_t> &leaders)
    : space(space), constraints(constraints), materials(materials) {
  for (const std::size_t leader : leaders) {
    Series &series =
        all.emplace_back(Series{coils.first_response(leader), space.make_vector(), {}});
    series.end_inductance = space.model.coils[leader].end_inductance;
    if (space.formulation.gives_B()) {
      for (std::size_t c = 0; c < coils.sources.size(); ++c)
        if (space.model.coils[c].leader == leader)
          series.load += coils.sources[c].winding;
      continue;
    }
    clear_open_boundaries(series.first_potential);
    series.field = field_of(series.first_potential);
    coils.add_field_of_series(leader, 1, series.field);
    materials.tangent_times(series.field, series.load);
    series.load *= -1;
  }
}

/// Then no term but the materials' has a share in the load.
template <int dim>
void SeriesResponse<dim>::clear_open_boundaries(DofVector &potential) const {
  std::vector<dealii::types::global_dof_index> indices(space.element.fe().n_dofs_per_face());
  for (const auto &cell : space.dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (const unsigned int label = face->manifold_id();
          !cell->is_artificial() && label < space.model.boundaries.size() &&
          space.model.boundaries[label].kind != space.formulation.natural_condition()) {
        face->get_dof_indices(indices);
        for (const auto index : indices)
          if (potential.in_local_range(index))
            potential[index] = 0;
      }
}

template <int dim>
PointField<dim> SeriesResponse<dim>::field_of(const DofVector &potential) const {
  DofVector whole = space.make_vector();
  constraints.complete(potential, whole);
  PointField<dim> field;
  field.reserve(space.cells.size() * space.n_points_per_cell());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      field.push_back(materials.field_of(whole, cell, q));
  return field;
}

template <int dim>
Eigen::VectorXd SeriesResponse<dim>::linkages_of(const PointField<dim> &change) const {
  std::vector<double> sums(all.size());
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point) {
      const auto flux = space.volume(cell, q) * (materials.tangent(cell, q) * change[point]);
      for (std::size_t j = 0; j < all.size(); ++j)
        sums[j] += all[j].field[point] * flux;
    }
  reduce(space.communicator, MPI_SUM, sums);
  return Eigen::Map<Eigen::VectorXd>(sums.data(), static_cast<Eigen::Index>(sums.size()));
}

template <int dim>
Eigen::VectorXd SeriesResponse<dim>::linkages(const DofVector &d, const DofVector &r) const {
  const bool gives_B = space.formulation.gives_B();
  Eigen::VectorXd result(all.size());
  for (Eigen::Index j = 0; j < result.size(); ++j)
    result[j] = gives_B ? all[j].load * d : -(all[j].first_potential * r);
  if (!gives_B)
    result += linkages_of(field_of(d));
  return result;
}

template <int dim>
Eigen::MatrixXd SeriesResponse<dim>::first_inductances() const {
  Eigen::MatrixXd result = Eigen::MatrixXd::Zero(all.size(), all.size());
  for (Eigen::Index j = 0; j < result.cols() && !space.formulation.gives_B(); ++j)
    result.col(j) = linkages_of(all[j].field);
  return result;
}

template <int dim>
bool SeriesResponse<dim>::find(const Solve &solve) {
  inductances = first_inductances();
  potentials.assign(all.size(), space.make_vector());
  const DofVector balanced = space.make_vector();
  for (Eigen::Index j = 0; j < inductances.cols(); ++j) {
    DofVector load = all[j].load;
    constraints.clear_rows(load);
    if (load.l2_norm() > 0 && !solve(load, potentials[j]))
      return false;
    inductances.col(j) += linkages(potentials[j], balanced);
    inductances(j, j) += all[j].end_inductance;
    potentials[j] += all[j].first_potential;
  }
  return true;
}

template class SeriesResponse<2>;
template class SeriesResponse<3>;

} // namespace remanence::internal
