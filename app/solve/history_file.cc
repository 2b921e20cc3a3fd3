#include "app/solve/history_file.h"

#include "app/report/escape.h"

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
    cells.add(model.coils[c].name + ".current_A", row.loads.currents[c]);
    cells.add(model.coils[c].name + ".linkage_Wb", row.observed.linkages[c]);
  }
  for (std::size_t p = 0; p < model.probes.size(); ++p) {
    for (int i = 0; i < input.mesh_source.dim; ++i)
      cells.add(fmt::format("{}.B{}_T", model.probes[p].name, "xyz"[i]),
                row.observed.probes[p].B[i]);
    for (int i = 0; i < input.mesh_source.dim; ++i)
      cells.add(fmt::format("{}.H{}_A_per_m", model.probes[p].name, "xyz"[i]),
                row.observed.probes[p].H[i]);
  }
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    if (model.has_memory(region))
      cells.add(model.regions[region].name + ".loss_J", row.observed.losses[region]);
  return cells;
}

Row blank_row(const Model &model) {
  Row row{0, {}, Loads::zero(model), {}};
  row.observed.linkages.resize(model.coils.size());
  row.observed.probes.resize(model.probes.size());
  row.observed.losses.resize(model.regions.size());
  return row;
}

} // namespace

HistoryFile::HistoryFile(const std::filesystem::path &file, const Case &input)
    : file(file), input(input), stream(file) {
  write(csv_header(cells_of(input, blank_row(input.model)).headings));
}

void HistoryFile::append(const Row &row) {
  write(csv_row(cells_of(input, row).numbers));
}

void HistoryFile::write(const std::string &text) {
  if (!(stream << text << std::flush))
    throw InputError(
        fmt::format("{}: cannot write this file ({}); give --output a writable folder with room",
                    file.string(), std::generic_category().message(errno)));
}

} // namespace remanence::internal
