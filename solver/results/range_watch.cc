#include "solver/results/range_watch.h"

#include "material/core/names.h"
#include "parallel/collective.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Less of a region than this may be the singular field of a corner.
constexpr double noticeable_share_of_region = 0.02;

std::string note_of_limit(const std::string &name) {
  return "has_warned: " + name;
}

} // namespace

template <int dim>
RangeWatch<dim>::RangeWatch(const Space<dim> &space, const Materials<dim> &materials)
    : space(space), materials(materials), cells(space.model.regions.size()), last_B(cells.size()) {
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    if (const unsigned int region = space.cells[cell]->material_id();
        !space.model.regions[region].limits.empty())
      cells[region].push_back(cell);
}

template <int dim>
void RangeWatch<dim>::advance(const TimeStep &step) {
  for (unsigned int region = 0; region < cells.size(); ++region)
    if (const std::vector<KnownLimit> &limits = space.model.regions[region].limits;
        std::any_of(limits.begin(), limits.end(),
                    [this](const KnownLimit &limit) { return passed.count(limit.name) == 0; }))
      watch(region, step);
}

template <int dim>
void RangeWatch<dim>::watch(const unsigned int region, const TimeStep &step) {
  const std::vector<Excess> excesses = measure(region, step);
  for (std::size_t i = 0; i < excesses.size(); ++i) {
    const KnownLimit &limit = space.model.regions[region].limits[i];
    std::vector<double> volumes = {excesses[i].volume_beyond, excesses[i].volume};
    reduce(space.communicator, MPI_SUM, volumes);
    if (volumes[0] > noticeable_share_of_region * volumes[1] && passed.insert(limit.name).second)
      warn(fmt::format("by t = {:g} s, {:.0f} % of {} is well beyond its material's data: {}",
                       std::max(0.0, step.to), 100 * volumes[0] / volumes[1],
                       quote(space.model.regions[region].name),
                       limit.describe(reduce(space.communicator, MPI_MAX, excesses[i].largest))));
  }
}

template <int dim>
std::vector<typename RangeWatch<dim>::Excess> RangeWatch<dim>::measure(const unsigned int region,
                                                                       const TimeStep &step) {
  const std::vector<KnownLimit> &limits = space.model.regions[region].limits;
  const double frequency = space.model.period > 0 ? 1 / space.model.period : 0;
  const double per_second = last_B[region].empty() ? 0 : 1 / step.duration();
  last_B[region].resize(cells[region].size() * space.n_points_per_cell());
  auto earlier = last_B[region].begin();
  std::vector<Excess> excesses(limits.size());
  for (const std::size_t cell : cells[region])
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q) {
      const dealii::Tensor<1, dim> B = materials.B(cell, q);
      Exposure point{to_position(B), to_position(materials.H(cell, q)),
                     per_second * (B - std::exchange(*earlier++, B)).norm(), frequency};
      if (space.model.regions[region].texture.axes) {
        const dealii::Tensor<2, dim> axes = materials.history.orientation(space.cells[cell], q);
        point.B = to_position(B * axes);
        point.H = to_position(materials.H(cell, q) * axes);
      }
      for (std::size_t i = 0; i < limits.size(); ++i) {
        const double value = limits[i].measure(point);
        excesses[i].volume += space.volume(cell, q);
        excesses[i].volume_beyond += value > limits[i].threshold ? space.volume(cell, q) : 0;
        excesses[i].largest = std::max(excesses[i].largest, value);
      }
    }
  return excesses;
}

template <int dim>
void RangeWatch<dim>::save(CheckpointNotes &notes) const {
  for (const std::string &name : passed)
    notes.numbers[note_of_limit(name)] = {1};
}

template <int dim>
void RangeWatch<dim>::restore(const CheckpointNotes &notes) {
  for (const Region &region : space.model.regions)
    for (const KnownLimit &limit : region.limits)
      if (notes.numbers.count(note_of_limit(limit.name)) != 0)
        passed.insert(limit.name);
}

template class RangeWatch<2>;
template class RangeWatch<3>;

} // namespace remanence::internal
