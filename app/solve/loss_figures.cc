#include "app/solve/loss_figures.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

unsigned int n_whole_periods(const Record &record) {
  return record.rows.empty()
             ? 0
             : static_cast<unsigned int>(record.input.model.n_periods_by(record.rows.back().time));
}

Stretch period_number(const unsigned int number, const Case &input) {
  const double n_steps = input.model.period / input.time(1);
  return {(number - 1) * n_steps, number * n_steps};
}

/// The region's loss over a stretch, in J divided by `divisor`.
LossFigure figure_over(const Stretch &stretch, const Record &record, const unsigned int region,
                       const double divisor, std::string unit, std::string key) {
  const auto whole = [&](const Observations &observed) { return observed.losses[region]; };
  LossFigure figure{
      std::move(unit), std::move(key), rise_over(stretch, record, whole) / divisor, {}};
  figure.parts.resize(record.input.model.loss_kinds(region).size());
  for (std::size_t k = 0; k < figure.parts.size(); ++k) {
    const auto part = [&](const Observations &observed) { return observed.loss_parts[region][k]; };
    figure.parts[k] = rise_over(stretch, record, part) / divisor;
  }
  return figure;
}

RegionLoss loss_of_region(const Record &record, const unsigned int region) {
  const Model &model = record.input.model;
  const Material &material = record.input.materials[region];
  RegionLoss loss{model.regions[region].name, material.law, model.loss_kinds(region), {}, {}, {}};
  if (const std::optional<double> density = mass_density(material))
    loss.mass = *density * record.volumes[region];
  for (unsigned int number = 1; number <= n_whole_periods(record); ++number)
    loss.by_cycle.push_back(
        rise_over(period_number(number, record.input), record,
                  [&](const Observations &observed) { return observed.losses[region]; }));
  loss.figures = {
      figure_over({0, static_cast<double>(record.rows.size())}, record, region, 1, "J", "J")};
  if (const std::optional<Stretch> period = last_period(record)) {
    loss.figures.push_back(figure_over(*period, record, region, model.period, "W", "W"));
    if (loss.mass)
      loss.figures.push_back(
          figure_over(*period, record, region, model.period * *loss.mass, "W/kg", "W_per_kg"));
  }
  return loss;
}

} // namespace

double rise_over(const Stretch &stretch, const Record &record,
                 const std::function<double(const Observations &)> &total) {
  if (record.rows.empty())
    return 0;
  const auto after = [&](std::size_t n_steps) {
    return n_steps == 0 ? 0 : total(record.rows[n_steps - 1].observed);
  };
  const auto at = [&](const double place) {
    const std::size_t step = std::min(static_cast<std::size_t>(place), record.rows.size() - 1);
    const double share = place - static_cast<double>(step);
    return (1 - share) * after(step) + share * after(step + 1);
  };
  return at(stretch.to) - at(stretch.from);
}

std::optional<Stretch> last_period(const Record &record) {
  if (const unsigned int number = n_whole_periods(record); number > 0)
    return period_number(number, record.input);
  return std::nullopt;
}

std::string describe(const Stretch &stretch, const Case &input) {
  return fmt::format("from t = {:g} to {:g} s", stretch.from * input.time(1),
                     stretch.to * input.time(1));
}

std::optional<double> mass_density(const Material &material) {
  const Parameters &parameters = material.parameters;
  if (parameters.count("density") == 0)
    return std::nullopt;
  return parameters.at("density").number() * parameters.at("stacking_factor").number();
}

std::vector<RegionLoss> region_losses(const Record &record) {
  std::vector<RegionLoss> losses;
  for (unsigned int region = 0; region < record.input.model.regions.size(); ++region)
    if (record.input.model.has_loss(region))
      losses.push_back(loss_of_region(record, region));
  return losses;
}

} // namespace remanence::internal
