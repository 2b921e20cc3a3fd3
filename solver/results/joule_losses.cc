#include "solver/results/joule_losses.h"

#include "parallel/gather.h"

namespace remanence::internal {
namespace {

/// A cell's place on a curve through all cells as read, one unit for each. Its children divide its
/// stretch among them.
struct CurveStretch {
  double from, to;
};

template <int dim>
CurveStretch stretch_on_curve(const Space<dim> &space, const std::size_t cell) {
  const auto origin = space.mesh.origin_of(space.cells[cell]);
  auto from = static_cast<double>(origin.number);
  double length = 1;
  for (int level = 1; level <= space.cells[cell]->level(); ++level)
    for (int i = 0; i < dim; ++i) {
      length /= 2;
      from += length * std::fmod(std::floor(std::ldexp(origin.corner[i], level)), 2);
    }
  return {from, from + length};
}

/// What the notes hold of a cell.
enum SavedEntry { curve_from, curve_to, cell_volume, whole_loss, lap_mark, lap_loss, n_entries };

} // namespace

template <int dim>
JouleLosses<dim>::JouleLosses(const Space<dim> &space, const Conductors<dim> &conductors)
    : space(space), conductors(conductors), totals(space.model.regions.size()),
      tallies(space.model.has_conductors() ? space.cells.size() : 0) {}

template <int dim>
void JouleLosses<dim>::advance() {
  if (!space.model.has_conductors())
    return;
  std::vector<double> gains(totals.size());
  for (std::size_t k = 0; k < conductors.activity().size(); ++k) {
    const std::size_t cell = conductors.conduction.cells[k];
    tallies[cell].whole += conductors.activity()[k].loss;
    gains[space.cells[cell]->material_id()] += conductors.activity()[k].loss;
  }
  reduce(space.communicator, MPI_SUM, gains);
  for (std::size_t region = 0; region < totals.size(); ++region)
    totals[region] += gains[region];
}

template <int dim>
void JouleLosses<dim>::end_lap() {
  for (Tally &tally : tallies)
    tally.in_lap = tally.whole - std::exchange(tally.at_end_of_lap, tally.whole);
}

template <int dim>
double JouleLosses<dim>::volume_of(const std::size_t cell) const {
  double sum = 0;
  for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
    sum += space.volume(cell, q);
  return sum;
}

template <int dim>
void JouleLosses<dim>::save(CheckpointNotes &notes) const {
  if (!space.model.has_conductors())
    return;
  std::vector<double> own;
  for (const std::size_t cell : conductors.conduction.cells) {
    const auto [from, to] = stretch_on_curve(space, cell);
    const Tally &tally = tallies[cell];
    own.insert(own.end(),
               {from, to, volume_of(cell), tally.whole, tally.at_end_of_lap, tally.in_lap});
  }
  notes.numbers["joule_loss_by_cell"] = gather_on_all(space.communicator, own);
  notes.numbers["joule_loss"] = totals;
}

template <int dim>
void JouleLosses<dim>::restore(const CheckpointNotes &notes) {
  if (!space.model.has_conductors())
    return;
  totals = notes.numbers.at("joule_loss");
  const std::vector<double> &numbers = notes.numbers.at("joule_loss_by_cell");
  std::map<double, const double *> by_end;
  for (std::size_t first = 0; first < numbers.size(); first += n_entries)
    by_end[numbers[first + curve_to]] = &numbers[first];

  // A cell takes the mean density of the old cells that it overlaps: its parent, or its children.
  for (const std::size_t cell : conductors.conduction.cells) {
    const auto [from, to] = stretch_on_curve(space, cell);
    std::array<double, n_entries> sums{};
    for (auto old = by_end.upper_bound(from); old != by_end.end() && old->second[curve_from] < to;
         ++old)
      for (std::size_t i = cell_volume; i < n_entries; ++i)
        sums[i] += old->second[i];
    const double share = volume_of(cell) / sums[cell_volume];
    tallies[cell] = {share * sums[whole_loss], share * sums[lap_mark], share * sums[lap_loss]};
  }
}

template class JouleLosses<2>;
template class JouleLosses<3>;

} // namespace remanence::internal
