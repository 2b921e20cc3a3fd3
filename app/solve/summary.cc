#include "app/solve/record.h"

#include "app/solve/energy_figures.h"
#include "app/solve/loss_figures.h"
#include "app/solve/rotor_figures.h"
#include "app/solve/winding_figures.h"

namespace remanence::internal {
namespace {

Json mesh_json(const Case &input) {
  const Model &model = input.model;
  Json json = {{"file", input.mesh_source.file.string()},
               {"geometry", geometry_words[static_cast<std::size_t>(model.geometry)]},
               {"unit", input.mesh_source.unit},
               {"order", model.order},
               {"parts", input.mesh_source.n_parts},
               {"parameters", input.mesh_source.parameters}};
  if (model.geometry == Geometry::planar)
    json["depth"] = model.depth / model.n_sectors;
  json["sectors"] = model.n_sectors;
  return json;
}

Json coil_json(const Case &input, const Mesh &mesh, const std::size_t index) {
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
  else if (const auto &path = coil.path; path && path->is_round)
    json.update({{"path", path->points}, {"radius", path->width / 2}});
  else if (path)
    json.update({{"path", path->points},
                 {"width", path->width},
                 {"height", path->height},
                 {"axis", path->axis}});
  else if (const auto &volume = coil.volume; volume && volume->ends)
    json.update({{"regions", names(volume->regions)},
                 {"from", mesh.boundaries[(*volume->ends)[0]].name},
                 {"to", mesh.boundaries[(*volume->ends)[1]].name}});
  else if (volume)
    json.update({{"regions", names(volume->regions)}, {"axis", volume->axis}});
  else if (coil.slots.empty())
    json.update({{"forward", names(coil.forward)}, {"backward", names(coil.backward)}});
  if (input.drives[index])
    json[coil.is_voltage_driven() ? "voltage" : "current"] = input.drives[index]->to_json();
  else if (coil.leader != index)
    json["in_series_with"] = input.model.coils[coil.leader].name;
  return json;
}

Json conductor_json(const std::optional<Conductor> &conductor) {
  if (!conductor)
    return {{"conductivity", 0}};
  return {{"conductivity", conductor->conductivity},
          {"shorted", conductor->is_shorted},
          {"insulated", conductor->insulation.has_value()}};
}

/// Each key is a table by region, of those that have such a figure.
Json losses_json(const Record &record) {
  Json json;
  for (const char *key : {"loss_J", "loss_per_cycle_J", "loss_W", "loss_W_per_kg", "loss_by_kind_J",
                          "loss_by_kind_W", "loss_by_kind_W_per_kg", "mass_kg"})
    json[key] = Json::object();
  for (const RegionLoss &loss : region_losses(record)) {
    if (record.input.model.period > 0)
      json["loss_per_cycle_J"][loss.name] = loss.by_cycle;
    if (loss.mass)
      json["mass_kg"][loss.name] = *loss.mass;
    for (const LossFigure &figure : loss.figures) {
      json["loss_" + figure.key][loss.name] = figure.whole;
      for (std::size_t k = 0; k < loss.kinds.size(); ++k)
        json["loss_by_kind_" + figure.key][loss.name][loss.kinds[k]] = figure.parts[k];
    }
  }
  return json;
}

Json boundary_json(const Case &input, const Mesh &mesh, const std::size_t index) {
  if (const Boundary &boundary = input.model.boundaries[index]; boundary.partner)
    return {{boundary.kind == Boundary::Kind::periodic ? "periodic" : "antiperiodic",
             mesh.boundaries[input.model.boundaries[*boundary.partner].group].name}};
  if (input.applied_B[index].empty())
    return boundary_words[static_cast<std::size_t>(input.model.boundaries[index].kind)];
  Json json;
  for (const Waveform &component : input.applied_B[index])
    json["B"].push_back(component.to_json());
  if (input.model.boundaries[index].kind == Boundary::Kind::open)
    json["open"] = true;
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
        {"magnetising_field", model.regions[i].magnetising_field},
        {"varying", model.regions[i].texture.keys}};
  for (const Region &region : model.regions)
    json["regions"][region.name].update(conductor_json(region.conductor));
  for (std::size_t i = 0; i < model.coils.size(); ++i)
    json["coils"][model.coils[i].name] = coil_json(input, mesh, i);
  json.update(winding_input_json(input));
  for (std::size_t i = 0; i < model.boundaries.size(); ++i)
    json["boundaries"][mesh.boundaries[model.boundaries[i].group].name] =
        boundary_json(input, mesh, i);
  if (model.rotor) {
    for (const unsigned int region : model.rotor->regions)
      json["rotor"]["regions"].push_back(model.regions[region].name);
    json["rotor"]["angle"] = input.angle->to_json();
  }
  for (const Probe &probe : model.probes)
    json["probes"][probe.name] =
        std::vector<double>(probe.position.begin(), probe.position.begin() + mesh.dim);
  json["time"] = {{"end", input.end_time}, {"steps", input.n_steps}};
  if (model.period > 0)
    json["time"]["period"] = model.period;
  if (input.settling_tolerance > 0)
    json["time"]["settle"] = input.settling_tolerance;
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
  json["output"] = {{"fields_every", input.fields_every},
                    {"energy", model.wants_energy},
                    {"inductances", model.wants_inductances},
                    {"emf", model.wants_emf}};
  return json;
}

std::string summary_json(const Record &record) {
  unsigned int most_iterations = 0;
  for (const Row &row : record.rows)
    most_iterations = std::max(most_iterations, row.report.n_iterations);
  const std::vector<double> &by_rank = record.facts.hysteretic_cells_by_rank;

  Json json = {
      {"version", REMANENCE_VERSION},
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
      {"cutbacks", std::llround(record.total(&StepReport::n_cutbacks))}};
  json.update(losses_json(record));
  for (const SkinReading &skin : record.facts.skins)
    json["skin_depth_m"][record.input.model.regions[skin.region].name] = skin.depth;
  json.update(energy_json(record));
  json.update(winding_json(record));
  json.update(rotor_json(record));
  if (const auto &settled = record.settled)
    json["settled"] = {{"period", settled->period},
                       {"difference", settled->difference},
                       {"steered_until_s", record.input.steering->end()}};
  json["time_s"] = record.times;
  json["peak_memory_bytes"] = std::llround(record.peak_memory);
  return to_text(json);
}

} // namespace remanence::internal
