#include "app/solve/record.h"

namespace remanence::internal {
namespace {

Json mesh_json(const Case &input) {
  const Model &model = input.model;
  Json json = {{"file", input.mesh_source.file.string()},
               {"geometry", geometry_words[static_cast<std::size_t>(model.geometry)]},
               {"unit", input.mesh_source.unit},
               {"order", model.order},
               {"parameters", input.mesh_source.parameters}};
  if (model.geometry == Geometry::planar)
    json["depth"] = model.depth;
  return json;
}

Json coil_json(const Case &input, const std::size_t index) {
  const Coil &coil = input.model.coils[index];
  const auto names = [&](const std::vector<unsigned int> &side) {
    Json list = Json::array();
    for (const unsigned int region : side)
      list.push_back(input.model.regions[region].name);
    return list;
  };
  Json json = {{"turns", coil.turns}, {"resistance", coil.resistance}};
  if (const auto &shape = coil.shape)
    json.update({{"centre", shape->centre},
                 {"axis", shape->axis},
                 {"x_axis", shape->x_axis},
                 {"inner_radius", shape->inner_radius},
                 {"outer_radius", shape->outer_radius},
                 {"height", shape->height},
                 {"straight", shape->straight}});
  else
    json.update({{"forward", names(coil.forward)}, {"backward", names(coil.backward)}});
  if (input.drives[index])
    json[coil.is_voltage_driven() ? "voltage" : "current"] = input.drives[index]->to_json();
  else
    json["in_series_with"] = input.model.coils[coil.leader].name;
  return json;
}

/// The loss in each whole period from t = 0.
std::vector<double> losses_by_cycle(const Record &record, const unsigned int region) {
  const auto after = [&](std::size_t n_steps) {
    return n_steps == 0 ? 0 : record.rows[n_steps - 1].observed.losses[region];
  };
  const double steps_per_cycle = record.input.period / record.input.time(1);
  std::vector<double> losses;
  double before = 0;
  for (double end = steps_per_cycle; end <= static_cast<double>(record.rows.size()) + 1e-6;
       end += steps_per_cycle) {
    const std::size_t step = std::min(static_cast<std::size_t>(end), record.rows.size() - 1);
    const double loss =
        after(step) + (end - static_cast<double>(step)) * (after(step + 1) - after(step));
    losses.push_back(loss - std::exchange(before, loss));
  }
  return losses;
}

Json boundary_json(const Case &input, const std::size_t index) {
  if (input.applied_B[index].empty())
    return boundary_words[static_cast<std::size_t>(input.model.boundaries[index].kind)];
  Json json;
  for (const Waveform &component : input.applied_B[index])
    json["B"].push_back(component.to_json());
  return json;
}

} // namespace

Json input_json(const Case &input, const Mesh &mesh) {
  const Model &model = input.model;
  Json json = {{"case", input.file.string()}, {"mesh", mesh_json(input)}};
  for (const char *table : {"regions", "coils", "boundaries", "probes"})
    json[table] = Json::object();
  for (std::size_t i = 0; i < model.regions.size(); ++i)
    json["regions"][model.regions[i].name] = {
        {"law", input.materials[i].law},
        {"parameters", to_json(input.materials[i].parameters)},
        {"magnetising_field", model.regions[i].magnetising_field}};
  for (std::size_t i = 0; i < model.coils.size(); ++i)
    json["coils"][model.coils[i].name] = coil_json(input, i);
  for (std::size_t i = 0; i < model.boundaries.size(); ++i)
    json["boundaries"][mesh.boundaries[model.boundaries[i].group].name] = boundary_json(input, i);
  for (const Probe &probe : model.probes)
    json["probes"][probe.name] =
        std::vector<double>(probe.position.begin(), probe.position.begin() + mesh.dim);
  json["time"] = {{"end", input.end_time}, {"steps", input.n_steps}};
  if (input.period > 0)
    json["time"]["period"] = input.period;
  for (const Body &body : model.bodies) {
    json["forces"][body.name]["about"] = body.about;
    for (const unsigned int region : body.regions)
      json["forces"][body.name]["regions"].push_back(model.regions[region].name);
  }
  for (const Span &section : model.sections)
    json["sections"][section.name] = {{"from", section.from}, {"to", section.to}};
  for (const Span &line : model.lines)
    json["lines"][line.name] = {{"from", line.from}, {"to", line.to}, {"points", line.n_points}};
  json["solver"] = {{"tolerance", model.newton.tolerance},
                    {"max_iterations", model.newton.max_iterations},
                    {"max_cutbacks", model.newton.max_cutbacks},
                    {"linear", linear_method_words[static_cast<std::size_t>(model.linear_method)]}};
  if (const auto &adapt = model.adaptivity)
    json["adapt"] = {{"every", adapt->every},
                     {"tolerance", adapt->tolerance},
                     {"min_level", adapt->min_level},
                     {"max_level", adapt->max_level},
                     {"max_cells", adapt->max_cells}};
  json["checkpoint"] = {{"every", input.checkpoint_every}};
  json["output"] = {{"fields_every", input.fields_every}};
  return json;
}

std::string summary_json(const Record &record) {
  const Model &model = record.input.model;
  unsigned int most_iterations = 0;
  for (const Row &row : record.rows)
    most_iterations = std::max(most_iterations, row.report.n_iterations);
  Json losses = Json::object();
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    if (model.has_memory(region))
      losses[model.regions[region].name] = record.loss(region);
  Json by_cycle = Json::object();
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    if (model.has_memory(region) && record.input.period > 0)
      by_cycle[model.regions[region].name] = losses_by_cycle(record, region);
  const std::vector<double> &by_rank = record.facts.hysteretic_cells_by_rank;

  return to_text(
      {{"version", REMANENCE_VERSION},
       {"converged", record.failure.empty()},
       {"failure", record.failure.empty() ? Json() : Json(record.failure)},
       {"warnings", record.warnings},
       {"input", input_json(record.input, record.mesh)},
       {"unknowns", record.facts.n_unknowns},
       {"cells", record.facts.n_cells},
       {"ranks", by_rank.size()},
       {"hysteretic_cells_by_rank", std::vector<std::size_t>(by_rank.begin(), by_rank.end())},
       {"linear_solver", record.facts.linear_solver},
       {"steps", record.rows.size()},
       {"newton_iterations",
        {{"total", std::llround(record.total(&StepReport::n_iterations))},
         {"mean", record.mean_iterations()},
         {"max", most_iterations}}},
       {"cutbacks", std::llround(record.total(&StepReport::n_cutbacks))},
       {"loss_J", losses},
       {"loss_per_cycle_J", by_cycle},
       {"time_s", record.times},
       {"peak_memory_bytes", std::llround(record.peak_memory)}});
}

} // namespace remanence::internal
