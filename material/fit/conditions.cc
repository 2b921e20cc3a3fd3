#include "material/fit/conditions.h"

#include "material/core/names.h"
#include "material/io/columns.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

namespace remanence::internal {
namespace {

/// A `label` counts loops or branches of one material; a `condition` changes the material.
enum class Role { measured, label, temperature, condition, unknown };

/// Conditions within this share, and angles within these degrees, are the same.
constexpr double condition_tolerance = 0.02, angle_tolerance = 0.5;
/// Temperatures within this share, in kelvin, are the same.
constexpr double temperature_tolerance = 0.01;

std::vector<std::string> words_of(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < 0x80 && std::isalpha(c) == 0; },
      ' ');
  return split_cells(text, ' ');
}

Role role_of(const std::string &heading) {
  const std::optional<Unit> unit = parse_heading(heading).unit;
  const std::vector<std::string> words = words_of(lower_case(heading));
  const auto has = [&](const std::vector<std::string> &stems) {
    return std::any_of(words.begin(), words.end(), [&](const std::string &word) {
      return std::any_of(stems.begin(), stems.end(),
                         [&](const std::string &stem) { return word.rfind(stem, 0) == 0; });
    });
  };
  if (unit && (unit->measures("T") || unit->measures("A/m") || unit->measures("Am2") ||
               unit->measures("s")))
    return Role::measured;
  if (has({"temp", "degc", "celsius", "kelvin", "°c"}) ||
      (!words.empty() && words[0] == "t" &&
       (heading[0] == 'T' || words.back() == "k" || words.back() == "c")))
    return Role::temperature;
  if (has({"loop", "branch", "cycle", "segment", "sweep"}) && (!unit || unit->measures("")))
    return Role::label;
  const bool counts_rows = has({"time", "index", "point"});
  if ((unit && unit->measures("Hz")) ||
      (!counts_rows &&
       has({"freq", "angle", "deg", "theta", "orient", "stress", "strain", "press", "mpa", "sample",
            "specimen", "material", "grade", "batch", "anneal", "thickness"})))
    return Role::condition;
  return Role::unknown;
}

/// One column, with each empty cell taking the value above it.
struct SideColumn {
  std::size_t position = 0;
  std::string heading;
  bool is_skipped = false;
  Role role = Role::unknown;
  std::vector<std::string> cells;
  std::vector<double> numbers; ///< empty unless every cell is one
  double tolerance = 0;

  double kelvin(const double value) const {
    const std::vector<std::string> words = words_of(lower_case(heading));
    const std::string unit = words.empty() ? "" : words.back();
    if (unit == "k" || unit == "kelvin")
      return value;
    return 273.15 + (unit == "f" || unit == "degf" || unit == "°f" ? (value - 32) / 1.8 : value);
  }

  bool are_same(const double a, const double b) const {
    return std::abs(a - b) <=
           (role == Role::temperature
                ? temperature_tolerance * std::abs(kelvin(std::min(a, b)))
                : tolerance + (role == Role::condition
                                   ? condition_tolerance * std::min(std::abs(a), std::abs(b))
                                   : 0.0));
  }

  bool is_called(const std::string &name) const {
    const std::vector<std::string> words = words_of(lower_case(heading));
    return lower_case(heading) == lower_case(name) ||
           (!words.empty() && words[0] == lower_case(name));
  }

  bool changes_at(const std::size_t row) const {
    return numbers.empty() ? cells[row] != cells[row - 1]
                           : !are_same(numbers[row], numbers[row - 1]);
  }

  /// One for each cluster of values.
  std::vector<std::string> levels() const {
    if (numbers.empty()) {
      const std::set<std::string> distinct(cells.begin(), cells.end());
      return {distinct.begin(), distinct.end()};
    }
    std::vector<double> sorted = numbers;
    std::sort(sorted.begin(), sorted.end());
    std::vector<std::string> result;
    for (std::size_t i = 1, first = 0; i <= sorted.size(); ++i)
      if (i == sorted.size() || !are_same(sorted[i], sorted[i - 1])) {
        result.push_back(fmt::format("{:.4g}", sorted[(first + i) / 2]));
        first = i;
      }
    return result;
  }

  std::string listing() const {
    std::vector<std::string> values = levels();
    const bool has_more = values.size() > 6;
    values.resize(std::min<std::size_t>(values.size(), 6));
    std::transform(values.begin(), values.end(), values.begin(), quote);
    return fmt::format("the column {} holds {}{}", quote(heading), fmt::join(values, ", "),
                       has_more ? " and more" : "");
  }

  std::string remedy() const {
    const std::vector<std::string> words = words_of(heading);
    return fmt::format("split the file, or set `where`, as in {}",
                       quote((words.empty() ? heading : words[0]) + "=" + levels()[0]));
  }
};

std::optional<double> number_in(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  const std::optional<double> number = parse_number(cell);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::vector<SideColumn> side_columns(const TextTable &table, const ReadOptions &options) {
  const std::vector<std::string> given =
      options.columns.empty() ? std::vector<std::string>() : split_cells(options.columns, ',');
  std::vector<SideColumn> columns;
  for (std::size_t c = 0; c < std::max(table.headings.size(), given.size()); ++c) {
    SideColumn column;
    column.position = c;
    column.is_skipped = c < given.size() && given[c] == "-";
    column.heading = c < given.size() && !column.is_skipped ? given[c]
                     : c < table.headings.size()            ? table.headings[c]
                                                            : "-";
    column.role = role_of(column.heading);
    if (column.role == Role::measured)
      continue;
    for (const TextRow &row : table.rows)
      if (c < row.cells.size() && !row.cells[c].empty())
        column.cells.resize(&row - table.rows.data() + 1, row.cells[c]);
      else if (!column.cells.empty())
        column.cells.push_back(column.cells.back());
    for (const std::string &cell : column.cells)
      if (const auto number = number_in(cell))
        column.numbers.push_back(*number);
    if (column.numbers.size() != column.cells.size())
      column.numbers.clear();
    // An angle wavers round zero, where no share of it is a tolerance.
    if (column.role == Role::condition &&
        lower_case(column.heading).find("deg") != std::string::npos)
      column.tolerance = angle_tolerance;
    if (!column.cells.empty())
      columns.push_back(std::move(column));
  }
  return columns;
}

/// Whether the column is constant over stretches that each sweep H through zero or over half of
/// its range, which an instrument's range or status does not.
bool marks_recordings(const SideColumn &column, const std::vector<double> &H) {
  const auto [lowest, highest] = std::minmax_element(H.begin(), H.end());
  for (std::size_t row = 1, first = 0; row <= H.size(); ++row)
    if (row == H.size() || column.changes_at(row)) {
      const auto [low, high] = std::minmax_element(H.begin() + static_cast<long>(first),
                                                   H.begin() + static_cast<long>(row));
      if (row - first < fewest_points ||
          (*low * *high > 0 && *high - *low < 0.6 * (*highest - *lowest)))
        return false;
      first = row;
    }
  return true;
}

/// Words such as "up" and "down" name branches, whatever their heading.
bool names_branches(const SideColumn &column) {
  static const std::set<std::string> words = {"up",        "down",       "rising", "falling",
                                              "ascending", "descending", "upper",  "lower",
                                              "initial",   "virgin"};
  return std::all_of(column.cells.begin(), column.cells.end(),
                     [](const std::string &cell) { return words.count(lower_case(cell)) != 0; });
}

[[noreturn]] void refuse_levels(const TextTable &table, const SideColumn &column) {
  throw InputError(fmt::format(
      "{}: {}, and one material cannot stand for several {}; {}", table.name, column.listing(),
      column.role == Role::temperature ? "temperatures" : "conditions", column.remedy()));
}

void read_temperature(const SideColumn &column, Conditions &conditions) {
  const auto [low, high] = std::minmax_element(column.numbers.begin(), column.numbers.end());
  conditions.temperature = column.kelvin((*low + *high) / 2);
  if (!column.are_same(*low, *high))
    conditions.doubts.push_back(
        fmt::format("the temperature changes from {:.4g} to {:.4g} in the column {}, and all its "
                    "rows are fitted as one material",
                    *low, *high, quote(column.heading)));
}

} // namespace

std::set<std::size_t> condition_columns(const TextTable &table, const ReadOptions &options) {
  std::set<std::size_t> positions;
  for (const SideColumn &column : side_columns(table, options))
    if (column.role != Role::unknown)
      positions.insert(column.position);
  return positions;
}

void keep_rows(TextTable &table, const ReadOptions &options, Notes &notes) {
  for (const std::string &text : options.where) {
    const std::vector<std::string> parts = split_cells(text, '=');
    const std::vector<SideColumn> columns = side_columns(table, options);
    const auto column = std::find_if(columns.begin(), columns.end(),
                                     [&](const SideColumn &c) { return c.is_called(parts[0]); });
    if (parts.size() != 2 || column == columns.end())
      throw InputError(fmt::format("{}: {} names no column of conditions; set `where` to a heading "
                                   "and a value, as in \"T=25\"",
                                   table.name, quote(text)));
    const std::optional<double> wanted =
        column->numbers.empty() ? std::nullopt : number_in(parts[1]);
    std::vector<TextRow> kept;
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      if (wanted ? column->are_same(column->numbers[row], *wanted)
                 : lower_case(column->cells[row]) == lower_case(parts[1]))
        kept.push_back(table.rows[row]);
    if (kept.empty())
      throw InputError(fmt::format("{}: no row has {}, for {}; choose one of those", table.name,
                                   quote(text), column->listing()));
    notes.push_back(fmt::format("only the {} of {} rows with {} are read", kept.size(),
                                table.rows.size(), quote(text)));
    table.rows = std::move(kept);
  }
}

void keep_rows_if_named(TextTable &table, const ReadOptions &options, Findings &findings) {
  for (const std::string &text : options.where) {
    const std::vector<SideColumn> columns = side_columns(table, options);
    const Cells parts = split_cells(text, '=');
    if (parts.size() == 2 && std::none_of(columns.begin(), columns.end(), [&](const SideColumn &c) {
          return c.is_called(parts[0]);
        })) {
      findings.doubt(
          fmt::format("a table has no column for {}, so all its rows are read", quote(text)));
      continue;
    }
    ReadOptions one = options;
    one.where = {text};
    keep_rows(table, one, findings.common.notes);
  }
}

std::vector<Setup> setups_in_column(const Grid &grid, const std::size_t column, Notes &notes) {
  const Label &label = grid.labels[column];
  const bool is_angle = label.quantity == Quantity::angle;
  const Unit unit =
      label.heading.unit.value_or(parse_unit(is_angle ? "deg" : "Hz").value_or(Unit{}));
  if (!label.heading.unit)
    notes.push_back(fmt::format("bare numbers under {} are taken to be in {}", quote(label.text),
                                is_angle ? "degrees" : "Hz"));
  if (!label.heading.flaw.empty() || label.heading.two_way_factor != 1)
    throw InputError(fmt::format("{}: {}; head it like \"f (Hz)\" or \"angle (deg)\"",
                                 grid.table.place(), label.heading.obstacle()));
  std::vector<Setup> setups;
  Setup setup;
  for (const TextRow &row : grid.table.rows) {
    std::optional<double> &value = is_angle ? setup.angle : setup.frequency;
    if (column < row.cells.size() && !row.cells[column].empty()) {
      const Setup named =
          parse_cell(row.cells[column]) ? Setup() : setup_in(row.cells[column], '.');
      value = is_angle ? named.angle : named.frequency;
      value = value ? value : grid.value(row, column, unit);
    }
    if (setup.frequency.value_or(0) < 0)
      throw InputError(
          fmt::format("{}:{}: the frequency is negative; correct it", grid.table.name, row.line));
    setups.push_back(setup);
  }
  return setups;
}

Conditions read_conditions(const TextTable &table, const ReadOptions &options,
                           const std::vector<double> &H,
                           const std::set<std::size_t> &read_elsewhere) {
  Conditions conditions{std::vector<bool>(H.size())};
  if (H.size() != table.rows.size())
    throw std::logic_error(fmt::format("{}: {} points were read from {} rows, so their conditions "
                                       "cannot be checked",
                                       table.name, H.size(), table.rows.size()));
  for (const SideColumn &column : side_columns(table, options)) {
    if (read_elsewhere.count(column.position) != 0)
      continue;
    const std::size_t n_levels = column.levels().size();
    const bool is_known = column.role == Role::temperature || column.role == Role::condition;
    // A column that changes in most rows is a counter or a phase.
    const bool has_levels = n_levels > 1 && n_levels * fewest_points <= H.size();
    // A count of cycles with fractions is a phase, unless it stands still over whole sweeps.
    const bool is_whole = std::all_of(column.numbers.begin(), column.numbers.end(),
                                      [](double number) { return number == std::round(number); });
    const bool is_label = names_branches(column) || (column.role == Role::label && has_levels &&
                                                     (is_whole || marks_recordings(column, H)));
    if (is_label || (has_levels && (is_known || marks_recordings(column, H)))) {
      if (!is_label && is_known && !column.is_skipped)
        refuse_levels(table, column);
      if (!is_label)
        conditions.doubts.push_back(
            column.listing() +
            ", and all are fitted as one material; if they are not, split the file");
      if (is_label || marks_recordings(column, H))
        for (std::size_t row = 1; row < H.size(); ++row)
          conditions.starts[row] = conditions.starts[row] || column.changes_at(row);
    } else if (column.role == Role::temperature && !column.numbers.empty()) {
      read_temperature(column, conditions);
    }
  }
  return conditions;
}

Conditions read_conditions_of_entries(const TextTable &table,
                                      const std::set<std::size_t> &read_elsewhere) {
  Conditions conditions;
  for (const SideColumn &column : side_columns(table, {})) {
    if (read_elsewhere.count(column.position) != 0 ||
        (column.role != Role::temperature && column.role != Role::condition))
      continue;
    if (column.levels().size() > 1)
      refuse_levels(table, column);
    if (column.role == Role::temperature && !column.numbers.empty())
      read_temperature(column, conditions);
  }
  return conditions;
}

std::string temperature_difference(const std::vector<Measurement> &measurements) {
  double low = HUGE_VAL, high = 0;
  for (const Measurement &measurement : measurements) {
    low = std::min(low, measurement.temperature.value_or(low));
    high = std::max(high, measurement.temperature.value_or(high));
  }
  return high > (1 + temperature_tolerance) * low
             ? fmt::format("the files were measured at temperatures from {:.4g} to {:.4g} K", low,
                           high)
             : "";
}

} // namespace remanence::internal
