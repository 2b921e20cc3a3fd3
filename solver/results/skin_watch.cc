#include "solver/results/skin_watch.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
SkinWatch<dim>::SkinWatch(const Space<dim> &space, const Materials<dim> &materials,
                          const Conductors<dim> &conductors)
    : space(space), materials(materials), conductors(conductors),
      sums(space.model.has_conductors() ? n_sums * space.model.regions.size() : 0) {}

template <int dim>
void SkinWatch<dim>::add_cell(const std::size_t cell, const double cell_loss,
                              double *const own) const {
  // The curl of e is along dB/dt. The point where it is largest speaks for the cell.
  const std::vector<double> voltages = conductors.voltages(cell);
  dealii::Tensor<1, dim> along;
  std::size_t point = 0;
  for (std::size_t q = 0; q < space.n_points_per_cell(); ++q) {
    dealii::Tensor<1, dim> curl;
    for (std::size_t i = 0; i < voltages.size(); ++i)
      curl += (voltages[i] - voltages[0]) * space.basis(cell, q)[i];
    if (curl.norm_square() > along.norm_square()) {
      along = curl;
      point = q;
    }
  }
  if (!(along.norm_square() > 0))
    return;
  along /= along.norm();
  const double reluctivity = along * materials.tangent(cell, point) * along;
  if (!(reluctivity > 0))
    return;
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const dealii::Point<dim> &node : space.nodes(cell)) {
    const double across = node[0] * along[1] - node[1] * along[0];
    low = std::min(low, across);
    high = std::max(high, across);
  }
  own[width] += cell_loss * (high - low);
  own[width_by_root_of_mu] += cell_loss * (high - low) / std::sqrt(reluctivity);
}

template <int dim>
void SkinWatch<dim>::advance() {
  if (sums.empty())
    return;
  std::vector<double> gains(sums.size());
  for (std::size_t k = 0; k < conductors.activity().size(); ++k)
    if (const auto &activity = conductors.activity()[k]; activity.unrest) {
      const std::size_t cell = conductors.conduction.cells[k];
      double *const own = &gains[n_sums * std::size_t{space.cells[cell]->material_id()}];
      own[loss] += activity.loss;
      own[unrest] += *activity.unrest;
      add_cell(cell, activity.loss, own);
    }
  reduce(space.communicator, MPI_SUM, gains);
  for (std::size_t i = 0; i < sums.size(); ++i)
    sums[i] += gains[i];
}

template <int dim>
void SkinWatch<dim>::save(CheckpointNotes &notes) const {
  if (!sums.empty())
    notes.numbers["skin_sums"] = sums;
}

template <int dim>
void SkinWatch<dim>::restore(const CheckpointNotes &notes) {
  if (!sums.empty())
    sums = notes.numbers.at("skin_sums");
}

template <int dim>
std::vector<SkinReading> SkinWatch<dim>::readings() const {
  std::vector<SkinReading> result;
  for (unsigned int region = 0; region < sums.size() / n_sums; ++region) {
    const double *const own = &sums[n_sums * std::size_t{region}];
    if (!(own[width] > 0 && own[unrest] > 0))
      continue;
    const double omega = std::sqrt(own[unrest] / own[loss]),
                 mu = std::pow(own[width_by_root_of_mu] / own[width], 2),
                 sigma = space.model.regions[region].conductor->conductivity;
    result.push_back({region, omega, std::sqrt(2 / (omega * mu * sigma)), own[width] / own[loss]});
  }
  return result;
}

template class SkinWatch<2>;
template class SkinWatch<3>;

} // namespace remanence::internal
