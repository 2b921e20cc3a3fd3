#include "material/fit/loop_table.h"

#include "material/core/names.h"
#include "material/fit/conditions.h"
#include "material/fit/single_table.h"
#include "material/io/columns.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

struct Pair {
  std::size_t H, B;
};

/// Columns in different units, or along different axes, are one measurement.
bool are_alike(const Grid &grid, const std::vector<std::size_t> &columns) {
  const Label &first = grid.labels[columns[0]];
  return std::all_of(columns.begin(), columns.end(), [&](const std::size_t column) {
    const Label &label = grid.labels[column];
    return label.heading.unit && label.heading.axis == 0 && label.quantity == first.quantity &&
           label.heading.unit->factor == first.heading.unit->factor;
  });
}

std::vector<Pair> pairs_of(const Grid &grid) {
  const std::vector<std::size_t> fields = grid.columns_of(Quantity::H);
  std::vector<std::size_t> fluxes = grid.columns_of(Quantity::B);
  fluxes = fluxes.empty() ? grid.columns_of(Quantity::J) : fluxes;
  const std::size_t n = std::max(fields.size(), fluxes.size());
  if (n < 2 || fields.empty() || fluxes.empty())
    return {};
  std::vector<Pair> pairs;
  bool have_own_setups = true;
  const auto setup_of = [&](const Pair &pair) {
    return fields.size() == 1   ? grid.labels[pair.B].setup
           : fluxes.size() == 1 ? grid.labels[pair.H].setup
                                : grid.labels[pair.B].setup.or_else(grid.labels[pair.H].setup);
  };
  for (std::size_t i = 0; i < n; ++i) {
    const Pair pair{fields[std::min(i, fields.size() - 1)], fluxes[std::min(i, fluxes.size() - 1)]};
    have_own_setups =
        have_own_setups && (i == 0 || !are_same(setup_of(pair), setup_of(pairs.back())));
    pairs.push_back(pair);
  }
  const bool is_paired = fields.size() == fluxes.size(),
             is_shared = fields.size() == 1 || fluxes.size() == 1;
  return ((is_paired || is_shared) && have_own_setups) ||
                 (is_paired && are_alike(grid, fields) && are_alike(grid, fluxes))
             ? pairs
             : std::vector<Pair>();
}

/// The pair as a table of its own, with the columns of time, frequency and angle that go with it.
TextTable table_of(const Grid &grid, const Pair &pair, const bool is_shared,
                   std::set<std::size_t> &used) {
  std::vector<std::size_t> columns = {pair.H, pair.B};
  for (const Quantity quantity : {Quantity::time, Quantity::frequency, Quantity::angle}) {
    const std::vector<std::size_t> all = grid.columns_of(quantity);
    const bool follows = all.size() > 1 && all[0] > grid.columns_of(Quantity::H)[0];
    const auto after = std::upper_bound(all.begin(), all.end(), pair.H);
    if (!all.empty())
      columns.push_back(after == all.begin() || (follows && after != all.end()) ? *after
                                                                                : after[-1]);
  }
  used.insert(columns.begin(), columns.end());
  TextTable table{grid.table.name, {}, {}};
  table.first_line = grid.table.first_line;
  std::vector<Unit> units;
  for (const std::size_t column : columns) {
    const Label &label = grid.labels[column];
    const Heading &heading = label.heading;
    const bool is_setup =
        label.quantity == Quantity::frequency || label.quantity == Quantity::angle;
    if (!is_setup && !heading.obstacle().empty())
      throw InputError(
          fmt::format("{}: {}; head it like \"H (A/m)\"", grid.table.place(), heading.obstacle()));
    units.push_back(heading.unit.value_or(Unit{}));
    const char *symbol = column == pair.H ? "H" : label.quantity == Quantity::B ? "B" : "M";
    table.headings.push_back(
        is_setup ? label.text
        : label.quantity == Quantity::time
            ? "t (s)"
            : fmt::format("{} ({})", symbol, heading.measures("T") ? "T" : "A/m"));
  }
  for (const TextRow &row : grid.table.rows) {
    const bool lacks_H = is_gap(row, pair.H), lacks_B = is_gap(row, pair.B);
    if (lacks_H != lacks_B && !is_shared)
      throw InputError(fmt::format(
          "{}:{}: column {} is empty, but the other of its pair is not; fill it, or empty both",
          table.name, row.line, (lacks_H ? pair.H : pair.B) + 1));
    if (lacks_H || lacks_B)
      continue;
    Cells &cells = table.rows.emplace_back(TextRow{row.line, {}}).cells;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Quantity quantity = grid.labels[columns[i]].quantity;
      std::string cell = is_gap(row, columns[i]) ? "" : row.cells[columns[i]];
      if (quantity != Quantity::frequency && quantity != Quantity::angle && !cell.empty())
        cell = fmt::format("{}", grid.value(row, columns[i], units[i]).value_or(0));
      else if (grid.table.decimal_mark == ',')
        std::replace(cell.begin(), cell.end(), ',', '.');
      cells.push_back(cell);
    }
  }
  return table;
}

/// The columns that state a frequency or an angle. An angle that sweeps is a phase.
std::vector<std::size_t> setup_columns(const Grid &grid) {
  std::vector<std::size_t> columns = grid.columns_of(Quantity::frequency);
  for (const std::size_t column : grid.columns_of(Quantity::angle)) {
    Notes ignored;
    std::set<long> degrees;
    for (const Setup &setup : setups_in_column(grid, column, ignored))
      degrees.insert(std::lround(setup.angle.value_or(0) * 180 / pi));
    if (degrees.size() * fewest_points <= grid.table.rows.size())
      columns.push_back(column);
  }
  return columns;
}

} // namespace

bool is_side_by_side(const Grid &grid) {
  return !pairs_of(grid).empty();
}

std::vector<Stretch> stretches_side_by_side(Grid grid, const ReadOptions &options,
                                            Findings &findings) {
  grid.check();
  ReadOptions own = options;
  own.columns.clear();
  keep_rows_if_named(grid.table, own, findings);
  own.where.clear();
  const std::vector<Pair> pairs = pairs_of(grid);
  const bool shares_H = pairs[0].H == pairs[1].H, shares_B = pairs[0].B == pairs[1].B;
  std::vector<Stretch> stretches;
  std::set<std::size_t> used;
  for (const Pair &pair : pairs) {
    const Setup &of_H = grid.labels[pair.H].setup, &of_B = grid.labels[pair.B].setup;
    // A title over the second column of a pair spans the first of the next.
    const Setup setup =
        shares_H || (!shares_B && pair.B > pair.H) ? of_B.or_else(of_H) : of_H.or_else(of_B);
    TextTable table = table_of(grid, pair, shares_H || shares_B, used);
    if (table.rows.empty())
      findings.note(fmt::format("columns {} and {} are empty", pair.H + 1, pair.B + 1));
    else
      for (Stretch &stretch :
           stretches_of(std::move(table), {{0, setup.or_else(grid.setup)}}, own, findings))
        stretches.push_back(std::move(stretch));
  }
  grid.mention_unused(used);
  return stretches;
}

std::vector<Stretch> stretches_of(TextTable table, const SetupsByLine &titles,
                                  const ReadOptions &options, Findings &findings) {
  keep_rows_if_named(table, options, findings);
  Grid grid{std::move(table), {}};
  const std::vector<Heading> headings = headings_of(grid.table, {options.columns, options.decimal});
  for (const Heading &heading : headings)
    grid.labels.push_back(parse_label(heading.text, grid.table.decimal_mark));
  const std::vector<TextRow> &rows = grid.table.rows;

  std::vector<Setup> setups(rows.size());
  std::set<std::size_t> known;
  Notes notes;
  for (const std::size_t column : setup_columns(grid)) {
    const std::vector<Setup> stated = setups_in_column(grid, column, notes);
    for (std::size_t row = 0; row < rows.size(); ++row)
      setups[row] = setups[row].or_else(stated[row]);
    known.insert(column);
  }
  const Curve points = points_of(grid.table, options, notes, known);
  const Conditions conditions = read_conditions(grid.table, options, points.H, known);
  std::vector<double> times;
  for (const std::size_t column : grid.columns_of(Quantity::time))
    if (times.empty() && headings[column].obstacle().empty())
      times = in_si(grid.table, column, headings[column]);
    else
      notes.push_back(
          fmt::format("the column {} is not used as the time", quote(headings[column].text)));
  for (const std::string &note : notes)
    findings.note(note);
  for (const std::string &doubt : conditions.doubts)
    findings.doubt(doubt);
  if (conditions.temperature)
    findings.common.temperature = conditions.temperature;

  std::vector<Stretch> stretches;
  auto last_title = titles.end();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto next_title = titles.upper_bound(rows[row].line);
    const Setup setup = next_title == titles.begin()
                            ? setups[row]
                            : setups[row].or_else(std::prev(next_title)->second);
    const bool is_new = row == 0 || conditions.starts[row] ||
                        !are_same(setup, stretches.back().setup) ||
                        (!times.empty() && times[row] < times[row - 1]);
    if (is_new || next_title != last_title)
      stretches.push_back({{}, {}, setup, rows[row].line, !is_new});
    last_title = next_title;
    stretches.back().points.H.push_back(points.H[row]);
    stretches.back().points.B.push_back(points.B[row]);
    if (!times.empty())
      stretches.back().times.push_back(times[row]);
  }
  return stretches;
}

} // namespace remanence::internal
