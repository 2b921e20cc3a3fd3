#include "solver/results/losses.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
Losses<dim>::Losses(const Space<dim> &space, History<dim> &history,
                    const Conductors<dim> &conductors)
    : space(space), history(history), joule(space, conductors), all_kinds(space.model.loss_kinds()),
      channels(space.model.regions.size()) {
  for (unsigned int region = 0; region < channels.size(); ++region)
    if (space.model.has_memory(region))
      channels[region] = space.model.regions[region].law->loss_names();
}

template <int dim>
void Losses<dim>::advance(const TimeStep &step) {
  const Model &model = space.model;
  joule.advance();
  if (step.is_ramp() || model.n_periods_by(step.to) == model.n_periods_by(step.from))
    return;
  history.end_lap();
  joule.end_lap();
  // A run may be resumed with another period, or from a checkpoint without laps.
  const bool began_with_period = model.n_periods_by(step.to) == model.n_periods_by(lap_end) + 1 &&
                                 (lap_end == 0 || lap_period == model.period);
  lap_start = began_with_period ? lap_end : step.to;
  lap_end = step.to;
  lap_period = model.period;
}

template <int dim>
void Losses<dim>::save(CheckpointNotes &notes) const {
  joule.save(notes);
  if (lap_end > 0)
    notes.numbers["lap"] = {lap_start, lap_end, lap_period};
}

template <int dim>
void Losses<dim>::restore(const CheckpointNotes &notes) {
  joule.restore(notes);
  if (const auto lap = notes.numbers.find("lap"); lap != notes.numbers.end()) {
    lap_start = lap->second.at(0);
    lap_end = lap->second.at(1);
    lap_period = lap->second.at(2);
  }
}

template <int dim>
template <typename Density>
double Losses<dim>::integral(const std::size_t cell, const Density &density) const {
  const typename History<dim>::Cell iterator = space.cells[cell];
  double sum = 0;
  for (unsigned int q = 0; q < space.n_points_per_cell(); ++q)
    sum += space.volume(cell, q) * density(iterator, q);
  return sum;
}

template <int dim>
double Losses<dim>::whole(const std::size_t cell) const {
  return integral(cell, [&](const auto &at, unsigned int q) { return history.loss(at, q); });
}

template <int dim>
double Losses<dim>::part(const std::size_t cell, const std::string &kind) const {
  const std::vector<std::string> &own = channels[space.cells[cell]->material_id()];
  if (std::find(own.begin(), own.end(), kind) == own.end())
    return 0;
  return integral(cell, [&](const auto &at, unsigned int q) { return history.loss(at, q, kind); });
}

template <int dim>
void Losses<dim>::add_totals(Observations &result) const {
  result.losses.resize(channels.size());
  for (unsigned int region = 0; region < channels.size(); ++region)
    result.loss_parts.emplace_back(space.model.loss_kinds(region).size());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    if (const unsigned int region = space.cells[cell]->material_id(); !channels[region].empty()) {
      result.losses[region] += whole(cell);
      for (std::size_t k = 0;
           k < std::min(result.loss_parts[region].size(), channels[region].size()); ++k)
        result.loss_parts[region][k] += part(cell, channels[region][k]);
    }
  reduce(space.communicator, MPI_SUM, result.losses);
  for (std::vector<double> &parts : result.loss_parts)
    if (!parts.empty())
      reduce(space.communicator, MPI_SUM, parts);
  for (unsigned int region = 0; region < channels.size(); ++region) {
    result.losses[region] += joule.of_region(region);
    const std::vector<std::string> kinds = space.model.loss_kinds(region);
    for (std::size_t k = 0; k < kinds.size(); ++k)
      if (kinds[k] == Model::eddy_kind)
        result.loss_parts[region][k] += joule.of_region(region);
  }
}

template <int dim>
void Losses<dim>::add_means(const std::size_t cell, CellField &field) const {
  field.loss_density = (whole(cell) + joule.of_cell(cell)) / field.volume;
  field.loss_parts.clear();
  for (const std::string &kind : all_kinds)
    field.loss_parts.push_back(
        (part(cell, kind) + (kind == Model::eddy_kind ? joule.of_cell(cell) : 0)) / field.volume);
  field.loss_power.reset();
  if (lap_end > lap_start && lap_period == space.model.period)
    field.loss_power =
        (integral(cell, [&](const auto &at, unsigned int q) { return history.lap_loss(at, q); }) +
         joule.in_lap(cell)) /
        (field.volume * (lap_end - lap_start));
}

template class Losses<2>;
template class Losses<3>;

} // namespace remanence::internal
