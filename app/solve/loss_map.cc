#include "app/solve/loss_map.h"

#include "app/solve/field_picture.h"
#include "app/solve/loss_figures.h"
#include "parallel/collective.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Loss goes with the square of a field that is singular at corners.
constexpr double share_of_hot_spots = 0.005;

Shading loss_shading(std::string unit, std::function<double(const CellField &)> value) {
  return {{"loss", std::move(unit)}, std::move(value), false, share_of_hot_spots};
}

/// By mass if every region that loses anything has one.
Shading power_shading(const Case &input) {
  std::vector<double> densities;
  for (unsigned int region = 0; region < input.materials.size(); ++region) {
    const std::optional<double> density = mass_density(input.materials[region]);
    if (!density && input.model.has_loss(region))
      return loss_shading("W/m³",
                          [](const CellField &cell) { return cell.loss_power.value_or(0); });
    densities.push_back(density.value_or(1));
  }
  return loss_shading("W/kg", [densities](const CellField &cell) {
    return cell.loss_power.value_or(0) / densities[cell.region];
  });
}

} // namespace

std::optional<FieldPicture> draw_loss_map(const Record &record, const std::vector<CellField> &cells,
                                          MPI_Comm communicator) {
  if (!record.failure.empty() || record.rows.empty())
    return std::nullopt;
  const Case &input = record.input;
  const std::vector<double> &losses = record.rows.back().observed.losses;
  if (std::none_of(losses.begin(), losses.end(), [](double loss) { return loss > 0; }))
    return std::nullopt;
  const bool has_power = on_any_rank(communicator, !cells.empty() && cells[0].loss_power);
  if (const std::optional<Stretch> period = last_period(record); period && has_power)
    return draw_field(input, cells, power_shading(input),
                      "In the last period, " + describe(*period, input), communicator);
  return draw_field(
      input, cells, loss_shading("J/m³", [](const CellField &cell) { return cell.loss_density; }),
      fmt::format("From the start to t = {:g} s", record.rows.back().time), communicator);
}

} // namespace remanence::internal
