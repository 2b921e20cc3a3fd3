#include "app/solve/peak_field.h"

#include "app/solve/field_picture.h"
#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "parallel/collective.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {

void PeakField::update(const Solver &solver) {
  const std::vector<Row> &rows = record.rows;
  // Any period of a run that settles may be the one that is reported.
  const bool starts_anew = record.input.settling_tolerance > 0
                               ? (rows.size() - 1) % record.input.steps_per_period() == 0
                               : rows.size() == 1;
  if (!starts_anew && rows.back().observed.B_squared <= rows[row].observed.B_squared)
    return;
  row = rows.size() - 1;
  cells = solver.cell_fields(std::move(cells).value_or(std::vector<CellField>()));
}

void PeakField::digest() {
  if (!cells)
    return;
  const Case &input = record.input;
  drawn = draw_field(input, *cells, flux_density_shading(),
                     fmt::format("At the peak, t = {:g} s", record.rows[row].time), communicator);
  double largest = 0;
  unsigned int region = 0;
  for (const CellField &cell : *cells)
    if (const double J = std::hypot(cell.B[0] - mu0 * cell.H[0], cell.B[1] - mu0 * cell.H[1],
                                    cell.B[2] - mu0 * cell.H[2]);
        J > largest && input.materials[cell.region].law != "linear") {
      largest = J;
      region = cell.region;
    }
  warning = text_of_largest(communicator, largest,
                            largest > largest_real_polarisation
                                ? "in " + quote(input.model.regions[region].name) + " " +
                                      impossible_polarisation(largest)
                                : "");
  cells.reset();
}

const FieldPicture &PeakField::picture() {
  digest();
  return drawn;
}

void PeakField::warn_if_impossible() {
  digest();
  if (!warning.empty())
    warn(warning);
}

void PeakField::save(CheckpointNotes &notes) {
  digest();
  notes.numbers["peak"] = {static_cast<double>(row), drawn.largest, drawn.size[0], drawn.size[1]};
  notes.texts["peak.caption"] = drawn.caption;
  notes.texts["peak.png"] = drawn.png;
  notes.texts["peak.warning"] = warning;
}

void PeakField::restore(const CheckpointNotes &notes) {
  const std::vector<double> &numbers = notes.numbers.at("peak");
  row = std::min(static_cast<std::size_t>(numbers.at(0)), record.rows.size() - 1);
  drawn = {flux_density_shading().legend,
           notes.texts.at("peak.caption"),
           notes.texts.at("peak.png"),
           numbers.at(1),
           {numbers.at(2), numbers.at(3)}};
  warning = notes.texts.at("peak.warning");
}

} // namespace remanence::internal
