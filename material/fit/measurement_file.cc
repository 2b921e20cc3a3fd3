#include "material/fit/measurement_file.h"

#include "material/core/names.h"
#include "material/fit/data_sheet.h"
#include "material/fit/recording.h"
#include "material/io/instruments.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence {
namespace internal {
namespace {

Curve points_of(const TextTable &table, const ReadOptions &options) {
  const TableOptions table_options{options.columns, options.decimal};
  const std::vector<Heading> headings = headings_of(table, table_options);
  const bool has_moment = std::any_of(headings.begin(), headings.end(), [](const Heading &h) {
    return h.unit && h.unit->measures("Am2");
  });
  if (has_moment && !(options.volume > 0))
    throw InputError(
        table.name +
        ": it holds a moment, which needs the sample's volume; set `volume`, as in \"10.6 mm3\"");
  if (has_moment && !options.demagnetising_factor)
    warn(table.name +
         ": the applied field is taken as H; set `demagnetising` to the sample's factor, or to 0");
  const double factor = options.demagnetising_factor.value_or(0);
  if (!(factor >= 0 && factor <= 1))
    throw InputError(table.name +
                     ": the demagnetising factor is out of range; give one from 0 to 1, as in SI");

  const Value::Columns columns =
      select_columns(table, {{"H", "A/m"}, has_moment ? Column{"moment", "Am2"} : Column{"B", "T"}},
                     table_options);
  Curve curve{columns[0], columns[1]};
  for (std::size_t i = 0; i < curve.H.size() && (has_moment || factor > 0); ++i) {
    const double M =
        has_moment ? columns[1][i] / options.volume : columns[1][i] / mu0 - columns[0][i];
    curve.H[i] -= factor * M;
    curve.B[i] = mu0 * (curve.H[i] + M);
  }
  return curve;
}

/// A column headed "loop" or "branch" starts a new recording wherever it changes.
std::vector<Curve> recordings_of(const TextTable &table, const Curve &points) {
  const std::size_t label =
      std::find_if(table.headings.begin(), table.headings.end(),
                   [](const std::string &heading) {
                     return lower_case(heading) == "loop" || lower_case(heading) == "branch";
                   }) -
      table.headings.begin();
  const auto label_at = [&](std::size_t row) {
    return label < std::min(table.headings.size(), table.rows[row].cells.size())
               ? table.rows[row].cells[label]
               : "";
  };
  std::vector<Curve> recordings;
  for (std::size_t row = 0; row < points.H.size(); ++row) {
    if (row == 0 || (!label_at(row).empty() && label_at(row) != label_at(row - 1)))
      recordings.emplace_back();
    recordings.back().H.push_back(points.H[row]);
    recordings.back().B.push_back(points.B[row]);
  }
  return recordings;
}

} // namespace

Measurement parse_measurement(const std::string &text, const std::string &name,
                              const ReadOptions &options) {
  std::optional<InstrumentFile> file = parse_instrument_file(text, name);
  if (!file)
    file = InstrumentFile{parse_table(text, name, options.decimal)};
  Measurement measurement{name, file->angle};
  Curve points = points_of(file->table, options);
  if (!points.H.empty() && *std::min_element(points.H.begin(), points.H.end()) >= 0) {
    if (points.H.front() > points.H.back()) {
      std::reverse(points.H.begin(), points.H.end());
      std::reverse(points.B.begin(), points.B.end());
    }
    measurement.normal_curve = std::move(points);
    return measurement;
  }
  try {
    measurement.loops = loops_in(recordings_of(file->table, points));
  } catch (const InputError &error) {
    throw InputError(name + ": " + error.what());
  }
  return measurement;
}

} // namespace internal

Measurement read_measurement(const std::string &file, const ReadOptions &options) {
  if (internal::lower_case(std::filesystem::path(file).extension().string()) != ".toml")
    return internal::parse_measurement(internal::read_text(file), file, options);
  Measurement measurement{file};
  measurement.data_sheet = internal::read_data_sheet(internal::Setting::read(file));
  return measurement;
}

} // namespace remanence
