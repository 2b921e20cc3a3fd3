#include "material/fit/single_table.h"

#include "material/fit/branches.h"
#include "material/fit/conditions.h"
#include "material/fit/recording.h"
#include "material/fit/sweeps.h"
#include "material/io/columns.h"
#include "material/io/instruments.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// Catalogues draw a magnet's second quadrant against the size of H. `ordinate` is B, J or M.
bool lacks_its_sign(const std::vector<double> &H, const std::vector<double> &ordinate) {
  const auto [low, high] = std::minmax_element(H.begin(), H.end());
  if (H.empty() || *low < 0 || !is_one_sweep(H))
    return false;
  const double at_low = ordinate[low - H.begin()];
  constexpr double least_remanence = 0.2; // of the peak; less could be an offset
  return at_low > 0 && at_low > least_remanence * largest(ordinate) &&
         ordinate[high - H.begin()] < at_low;
}

std::vector<Curve> recordings_of(const Curve &points, const std::vector<bool> &starts) {
  std::vector<Curve> recordings;
  for (std::size_t row = 0; row < points.H.size(); ++row) {
    if (row == 0 || starts.at(row))
      recordings.emplace_back();
    recordings.back().H.push_back(points.H[row]);
    recordings.back().B.push_back(points.B[row]);
  }
  return recordings;
}

} // namespace

Curve points_of(const TextTable &table, const ReadOptions &options, Notes &notes,
                std::set<std::size_t> read_elsewhere) {
  read_elsewhere.merge(condition_columns(table, options));
  const TableOptions table_options{options.columns, options.decimal, false, read_elsewhere};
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

  Value::Columns columns =
      select_columns(table, {{"H", "A/m"}, has_moment ? Column{"moment", "Am2"} : Column{"B", "T"}},
                     table_options);
  // Where the file holds J or M, B was made with H as it is written.
  const bool holds_B = std::any_of(headings.begin(), headings.end(), [](const Heading &h) {
    return h.unit && h.unit->measures("T") && is_driving_field(h.name, true);
  });
  const double vacuum = has_moment || holds_B ? 0 : mu0;
  std::vector<double> ordinate = columns[1];
  for (std::size_t i = 0; i < ordinate.size(); ++i)
    ordinate[i] -= vacuum * columns[0][i];
  if (lacks_its_sign(columns[0], ordinate)) {
    notes.emplace_back(
        "H is taken as negative, since the curve falls from its remanence as H grows");
    for (std::size_t i = 0; i < ordinate.size(); ++i) {
      columns[0][i] = 0 - columns[0][i];
      columns[1][i] = ordinate[i] + vacuum * columns[0][i];
    }
  }
  Curve curve{columns[0], columns[1]};
  for (std::size_t i = 0; i < curve.H.size() && (has_moment || factor > 0); ++i) {
    const double M =
        has_moment ? columns[1][i] / options.volume : columns[1][i] / mu0 - columns[0][i];
    curve.H[i] -= factor * M;
    curve.B[i] = mu0 * (curve.H[i] + M);
  }
  return curve;
}

std::optional<Curve> as_normal_curve(Curve points) {
  if (points.H.empty() || *std::min_element(points.H.begin(), points.H.end()) < 0 ||
      !is_one_sweep(points.H))
    return std::nullopt;
  if (points.H.front() > points.H.back()) {
    std::reverse(points.H.begin(), points.H.end());
    std::reverse(points.B.begin(), points.B.end());
  }
  return points;
}

Measurement parse_single_table(const std::string &text, const std::string &name,
                               const ReadOptions &options) {
  std::optional<InstrumentFile> file = parse_instrument_file(text, name);
  if (!file)
    file = InstrumentFile{parse_table(text, name, options.decimal)};
  Measurement measurement{name, file->angle};
  keep_rows(file->table, options, measurement.notes);
  Curve points = points_of(file->table, options, measurement.notes);
  const Conditions conditions = read_conditions(file->table, options, points.H);
  measurement.temperature = conditions.temperature;
  for (const std::string &doubt : conditions.doubts) {
    warn(name + ": " + doubt);
    measurement.notes.push_back(doubt);
  }
  if (auto curve = as_normal_curve(points)) {
    measurement.normal_curve = std::move(*curve);
    return measurement;
  }
  try {
    measurement.loops = loops_in(recordings_of(points, conditions.starts), measurement.notes);
  } catch (const InputError &error) {
    throw InputError(name + ": " + error.what());
  }
  return measurement;
}

} // namespace remanence::internal
