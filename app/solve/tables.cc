#include "app/solve/tables.h"

#include "app/report/escape.h"
#include "app/solve/energy_figures.h"
#include "app/solve/winding_figures.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

struct Cells {
  std::vector<std::string> headings;
  std::vector<double> numbers;

  void add(std::string heading, double number) {
    headings.push_back(std::move(heading));
    numbers.push_back(number);
  }
};

Cells cells_of(const Case &input, const Row &row) {
  const Model &model = input.model;
  Cells cells;
  cells.add("t_s", row.time);
  cells.add("newton_iterations", row.report.n_iterations);
  for (std::size_t c = 0; c < model.coils.size(); ++c) {
    cells.add(model.coils[c].name + ".current_A", row.observed.currents[c]);
    if (model.coils[c].is_voltage_driven() && model.winding_of(c) == nullptr)
      cells.add(model.coils[c].name + ".voltage_V", row.loads.drives[c]);
    cells.add(model.coils[c].name + ".linkage_Wb", row.observed.linkages[c]);
    if (model.is_solid(model.coils[c]))
      cells.add(model.coils[c].name + ".conductor_voltage_V", row.observed.conductor_voltages[c]);
  }
  for (std::size_t p = 0; p < model.probes.size(); ++p) {
    for (int i = 0; i < input.mesh_source.dim; ++i)
      cells.add(fmt::format("{}.B{}_T", model.probes[p].name, "xyz"[i]),
                row.observed.probes[p].B[i]);
    for (int i = 0; i < input.mesh_source.dim; ++i)
      cells.add(fmt::format("{}.H{}_A_per_m", model.probes[p].name, "xyz"[i]),
                row.observed.probes[p].H[i]);
  }
  const int dim = input.mesh_source.dim;
  const bool has_axis = model.geometry == Geometry::axisymmetric;
  for (std::size_t b = 0; b < model.bodies.size(); ++b) {
    for (int i = has_axis ? 1 : 0; i < dim; ++i)
      cells.add(fmt::format("{}.F{}_N", model.bodies[b].name, "xyz"[i]),
                row.observed.wrenches[b].force[i]);
    for (int i = dim == 2 ? 2 : 0; i < 3 && !has_axis; ++i)
      cells.add(fmt::format("{}.T{}_Nm", model.bodies[b].name, "xyz"[i]),
                row.observed.wrenches[b].torque[i]);
  }
  for (std::size_t s = 0; s < model.sections.size(); ++s)
    cells.add(model.sections[s].name + ".flux_Wb", row.observed.fluxes[s]);
  for (unsigned int region = 0; region < model.regions.size(); ++region) {
    const std::string &name = model.regions[region].name;
    if (model.has_loss(region))
      cells.add(name + ".loss_J", row.observed.losses[region]);
    const std::vector<std::string> kinds = model.loss_kinds(region);
    for (std::size_t k = 0; k < kinds.size(); ++k)
      cells.add(fmt::format("{}.{}_loss_J", name, kinds[k]), row.observed.loss_parts[region][k]);
  }
  if (model.rotor) {
    cells.add("rotor.angle_rad", row.loads.angle);
    cells.add("rotor.torque_Nm", row.observed.rotor_torque);
  }
  if (model.adaptivity)
    cells.add("unknowns", row.observed.n_unknowns);
  for (const auto &[heading, number] : energy_columns(model, row.observed))
    cells.add(heading, number);
  for (const auto &[heading, number] : winding_columns(model, row))
    cells.add(heading, number);
  return cells;
}

} // namespace

std::string history_header(const Case &input) {
  return csv_header(cells_of(input, Row::blank(input.model)).headings);
}

std::string history_row(const Case &input, const Row &row) {
  return csv_row(cells_of(input, row).numbers);
}

std::string lines_csv(const Case &input, const double time,
                      const std::vector<std::vector<LineReading>> &lines, const bool with_header) {
  std::vector<std::string> headings = {"line", "t_s"};
  for (const char *pattern : {"{}_m", "B{}_T", "H{}_A_per_m"})
    for (int i = 0; i < input.mesh_source.dim; ++i)
      headings.push_back(fmt::format(fmt::runtime(pattern), "xyz"[i]));
  std::string text = with_header ? csv_header(headings) : "";
  for (std::size_t line = 0; line < lines.size(); ++line) {
    std::string name = csv_header({input.model.lines[line].name});
    name.back() = ',';
    for (const LineReading &point : lines[line]) {
      std::vector<double> numbers = {time};
      for (const Position &vector : {point.position, point.B, point.H})
        numbers.insert(numbers.end(), vector.begin(), vector.begin() + input.mesh_source.dim);
      text += name + csv_row(numbers);
    }
  }
  return text;
}

} // namespace remanence::internal
