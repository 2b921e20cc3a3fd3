#include "app/solve/output_folder.h"

#include "app/solve/tables.h"
#include "material/io/text_file.h"
#include "parallel/collective.h"

#include <fmt/format.h>

#include <fstream>

namespace remanence::internal {

namespace {

std::string history_from(const std::size_t first_row, const Record &record) {
  std::string history = history_header(record.input);
  for (std::size_t row = first_row; row < record.rows.size(); ++row)
    history += history_row(record.input, record.rows[row]);
  return history;
}

} // namespace

OutputFolder::OutputFolder(std::filesystem::path folder, const Record &record,
                           MPI_Comm communicator)
    : path(std::move(folder)), record(record), communicator(communicator),
      field_files(path, record.mesh, record.input.model, communicator) {}

bool OutputFolder::has_checkpoint() const {
  std::error_code ignored;
  return on_any_rank(communicator, rank_of(communicator) == 0 && exists(checkpoint(), ignored));
}

void OutputFolder::lock_if_used_before() {
  on_root(communicator, [&] { lock.take_if_present(); });
}

void OutputFolder::protect_unfinished_run() const {
  on_root(communicator, [&] {
    std::error_code ignored;
    if (!exists(checkpoint(), ignored))
      return;
    const Json summary = Json::parse(std::ifstream(path / "summary.json"), nullptr, false);
    if (!summary.is_object() || summary.value("converged", Json()) != true)
      throw InputError(
          checkpoint().string() +
          ": this run is unfinished; add --resume, or delete this file to start again");
  });
}

void OutputFolder::open() {
  on_root(communicator, [&] {
    std::error_code error;
    create_directories(path, error);
    if (error)
      throw InputError(fmt::format("{}: cannot make this folder ({}); give --output a writable one",
                                   path.string(), error.message()));
    lock.take();
  });
  if (record.rows.empty())
    protect_unfinished_run(); // one may have come and gone during this run's set-up
  // Earlier results go only now, when the input has passed and the folder has proved writable.
  on_root(communicator, [&] {
    std::error_code error;
    const std::filesystem::path lines = path / "lines.csv";
    write_text(path / "history.csv", history_from(0, record));
    if (record.rows.empty())
      remove(checkpoint(), error);
    for (const char *name : {"summary.json", "report.html", "settled.csv"})
      remove(path / name, error);
    if (lines_size > 0)
      resize_file(lines, lines_size, error);
    else
      remove(lines, error);
    field_files.remove_later_frames();
  });
}

void OutputFolder::append(const std::string &name, const std::string &text) const {
  if (!(std::ofstream(path / name, std::ios::app) << text << std::flush))
    throw InputError(
        fmt::format("{}: cannot write this file ({}); give --output a writable folder with room",
                    (path / name).string(), std::generic_category().message(errno)));
}

void OutputFolder::append_step(const Solver &solver) {
  const Case &input = record.input;
  const Row &row = record.rows.back();
  const auto step = static_cast<unsigned int>(record.rows.size());
  on_root(communicator, [&] { append("history.csv", history_row(input, row)); });
  if (!record.is_complete() && (input.fields_every == 0 || step % input.fields_every != 0))
    return;
  if (input.fields_every > 0)
    field_files.write(step, row.time, solver.cell_fields({}));
  if (input.model.lines.empty())
    return;
  const auto lines = solver.lines();
  on_root(communicator, [&] {
    const std::string text = lines_csv(input, row.time, lines, lines_size == 0);
    append("lines.csv", text);
    lines_size += text.size();
  });
}

void OutputFolder::write_summary_and_report() const {
  on_root(communicator, [&] {
    if (record.settled)
      write_text(path / "settled.csv", history_from(record.first_reported_row(), record));
    write_text(path / "summary.json", summary_json(record));
    write_text(path / "report.html", report_html(record));
  });
}

void OutputFolder::save(CheckpointNotes &notes) const {
  if (lines_size > 0)
    flush_to_disk(path / "lines.csv");
  notes.numbers["lines_size"] = {static_cast<double>(lines_size)};
  notes.numbers["frames"] = field_files.frames;
}

void OutputFolder::restore(const CheckpointNotes &notes) {
  if (rank_of(communicator) == 0)
    lines_size = static_cast<std::uintmax_t>(notes.numbers.at("lines_size").at(0));
  std::error_code error;
  if (lines_size > 0 && (file_size(path / "lines.csv", error) < lines_size || error))
    throw InputError((path / "lines.csv").string() + ": rows from before the checkpoint are "
                                                     "missing; restore this file, or start again");
  field_files.frames = notes.numbers.at("frames");
}

} // namespace remanence::internal
