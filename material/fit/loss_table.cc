#include "material/fit/loss_table.h"

#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/fit/conditions.h"
#include "material/io/heading.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <boost/algorithm/string/erase.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace remanence::internal {
namespace {

using Columns = std::vector<std::size_t>;
using MaybeColumn = std::optional<std::size_t>;

bool is_per_mass(const Unit &unit) {
  return unit.measures("W/kg") || unit.measures("J/kg");
}

bool is_per_cycle(const Unit &unit) {
  return unit.measures("J/kg") || unit.measures("J/m3");
}

/// The last of `columns` before `column`, or else the first after it.
MaybeColumn nearest_before(const Columns &columns, const std::size_t column) {
  const auto after = std::upper_bound(columns.begin(), columns.end(), column);
  return columns.empty() ? MaybeColumn() : after == columns.begin() ? *after : after[-1];
}

Columns peak_columns(const Grid &grid) {
  Columns columns;
  for (std::size_t c = 0; c < grid.labels.size(); ++c)
    if (grid.labels[c].is_peak())
      columns.push_back(c);
  return columns;
}

/// The whole loss, or the hysteresis loss if the table has no other.
Columns loss_columns(const Grid &grid) {
  Columns whole, hysteresis;
  for (std::size_t c = 0; c < grid.labels.size(); ++c) {
    const Label &label = grid.labels[c];
    const bool is_headed_by_axis =
        label.quantity == Quantity::none && (label.setup.frequency || label.peak);
    if (label.quantity != Quantity::loss && !is_headed_by_axis)
      continue;
    if (!label.is_part_of_loss)
      whole.push_back(c);
    else if (has_word(label.text, {"hysteresis"}))
      hysteresis.push_back(c);
  }
  return whole.empty() && grid.columns_of(Quantity::loss).size() == 1 ? hysteresis : whole;
}

/// Gives a column without a unit that of its cells, as in "1.5 T".
void take_units_from_cells(Grid &grid) {
  for (std::size_t c = 0; c < grid.labels.size(); ++c)
    for (const TextRow &row : grid.table.rows) {
      Label &label = grid.labels[c];
      if (label.heading.unit || is_gap(row, c) || label.text == "-")
        continue;
      const std::string &cell = row.cells[c];
      if (const auto value = parse_cell(cell, grid.table.decimal_mark); value && value->unit) {
        label = merged(
            label,
            parse_label("(" + cell.substr(cell.find_first_not_of("0123456789.,+-eE ")) + ")", '.'));
        label.text = grid.table.headings[c].empty() ? label.text : grid.table.headings[c];
      }
      break;
    }
}

class LossReader {
public:
  LossReader(const Grid &grid, const std::vector<TextLine> &text, const ReadOptions &options,
             Findings &findings)
      : grid(grid), text(text), options(options), findings(findings), losses(loss_columns(grid)),
        peaks(peak_columns(grid)), frequencies(grid.columns_of(Quantity::frequency)),
        angles(grid.columns_of(Quantity::angle)) {}

  void run() {
    check_conditions();
    for (const std::size_t column : losses)
      if (!repeats_in_other_unit(column))
        read_column(column);
    for (const std::size_t column : grid.columns_of(Quantity::H))
      read_curves(column);
    grid.mention_unused(used);
  }

private:
  [[noreturn]] void fail(const std::string &cause) const {
    throw InputError(
        fmt::format("{}: {}; head the columns, or set `columns`, like \"f (Hz), B (T), P (W/kg)\"",
                    grid.table.place(), cause));
  }

  /// The column among `candidates` that goes with this one. In pairs, it may stand on the right.
  MaybeColumn partner(const Columns &candidates, const std::size_t column) const {
    const auto at = std::find(losses.begin(), losses.end(), column);
    return at != losses.end() && candidates.size() == losses.size() && losses[0] < candidates[0]
               ? candidates[at - losses.begin()]
               : nearest_before(candidates, column);
  }

  bool repeats_in_other_unit(const std::size_t column) {
    const Label &own = grid.labels[column];
    const bool repeats = std::any_of(losses.begin(), losses.end(), [&](const std::size_t other) {
      const Label &first = grid.labels[other];
      return other < column && first.setup.frequency == own.setup.frequency &&
             first.setup.angle == own.setup.angle && first.peak == own.peak && first.heading.unit &&
             own.heading.unit &&
             (first.heading.unit->factor != own.heading.unit->factor ||
              first.heading.unit->dimension != own.heading.unit->dimension) &&
             partner(frequencies, other) == partner(frequencies, column) &&
             partner(peaks, other) == partner(peaks, column);
    });
    if (repeats) {
      used.insert(column);
      findings.note(fmt::format("the column {} is left out, as the same loss in another unit",
                                quote(own.text)));
    }
    return repeats;
  }

  /// The column's own, or else the one that its neighbours or the nearest title name.
  Unit loss_unit(const std::size_t column) const {
    const Label &label = grid.labels[column];
    if (label.heading.unit || !label.heading.flaw.empty())
      return unit_of(column);
    std::string headings;
    for (const Label &other : grid.labels)
      headings += other.text + " ; ";
    std::optional<Unit> unit = loss_unit_in(headings);
    for (auto line = text.rbegin(); line != text.rend() && !unit; ++line)
      if (line->line < grid.table.rows[0].line)
        unit = loss_unit_in(line->text);
    for (auto line = text.begin(); line != text.end() && !unit; ++line)
      unit = loss_unit_in(line->text);
    if (!unit)
      fail(fmt::format("the column {} has no unit of loss", quote(label.text)));
    return *unit;
  }

  Unit unit_of(const std::size_t column) const {
    const Heading &heading = grid.labels[column].heading;
    if (const std::string obstacle = heading.obstacle(); !obstacle.empty())
      fail(obstacle);
    return heading.unit.value_or(Unit{});
  }

  Unit peak_unit(const std::size_t column) const {
    Unit unit = unit_of(column);
    if (!unit.measures("T") && grid.labels[column].heading.meaning != Meaning::M)
      fail(
          fmt::format("the column {} has the wrong kind of unit", quote(grid.labels[column].text)));
    unit.factor *= unit.measures("T") ? 1 : mu0;
    return unit;
  }

  /// By row. An empty cell in a column of frequencies or angles has the value above it.
  std::vector<Setup> setups_of(const std::size_t column, const MaybeColumn &peak) {
    Setup fixed = grid.labels[column].setup.or_else(peak ? grid.labels[*peak].setup : Setup());
    std::vector<Setup> setups(grid.table.rows.size(), fixed);
    for (const MaybeColumn &side : {partner(frequencies, column), partner(angles, column)})
      if (side) {
        Notes notes;
        const std::vector<Setup> stated = setups_in_column(grid, *side, notes);
        for (const std::string &note : notes)
          findings.note(note);
        for (std::size_t row = 0; row < setups.size(); ++row)
          setups[row] = setups[row].or_else(stated[row]);
        used.insert(*side);
      }
    for (Setup &setup : setups)
      setup = setup.or_else(grid.setup);
    return setups;
  }

  double frequency_of(const Setup &setup, const Unit &unit, const TextRow &row) {
    if (setup.frequency)
      return *setup.frequency;
    if (options.frequency > 0)
      findings.note(
          fmt::format("losses without a frequency are taken as at {:g} Hz", options.frequency));
    else if (is_per_cycle(unit))
      findings.note("losses for a cycle without a frequency are taken as static");
    else
      throw InputError(
          fmt::format("{}:{}: this loss has no single frequency; give it in a column, a heading or "
                      "a title, as in \"f = 50 Hz\", or set `frequency`",
                      grid.table.name, row.line));
    return options.frequency;
  }

  void read_column(const std::size_t column) {
    const Label &label = grid.labels[column];
    const MaybeColumn peak = label.peak ? MaybeColumn() : partner(peaks, column);
    if (!peak && !label.peak)
      fail(fmt::format("no column gives the peak B or J for {}", quote(label.text)));
    const Unit unit = loss_unit(column), of_peak = peak ? peak_unit(*peak) : Unit{};
    const bool is_of_J = peak ? grid.labels[*peak].quantity == Quantity::J
                              : has_word(label.text, {"j", "jm", "jmax"}) && !is_per_cycle(unit);
    const std::vector<Setup> setups = setups_of(column, peak);
    used.insert({column, peak.value_or(column)});
    for (std::size_t r = 0; r < setups.size(); ++r) {
      const TextRow &row = grid.table.rows[r];
      const auto value = grid.value(row, column, unit);
      const auto B = peak ? grid.value(row, *peak, of_peak) : label.peak;
      if (!findings.wants(setups[r]))
        continue;
      if (value && !B)
        throw InputError(
            fmt::format("{}:{}: the loss in column {} has no peak beside it; fill column {}",
                        grid.table.name, row.line, column + 1, peak.value_or(0) + 1));
      if (value)
        add({frequency_of(setups[r], unit, row), *B, *value, is_per_mass(unit), is_of_J}, unit,
            setups[r], row);
      else if (B && (*B < 0 || *B > largest_real_polarisation))
        throw InputError(fmt::format("{}:{}: this row has no loss, and {:g} T is no peak; complete "
                                     "it, or write a title like \"f = 50 Hz\"",
                                     grid.table.name, row.line, *B));
      else if (B)
        ++findings.n_gaps;
    }
  }

  void add(MeasuredLoss loss, const Unit &unit, const Setup &setup, const TextRow &row) {
    if (loss.loss == 0 && (loss.peak == 0 || loss.frequency == 0))
      return findings.note("entries of no loss at 0 T or 0 Hz are left out");
    if (loss.frequency == 0 && !is_per_cycle(unit))
      return findings.doubt("the losses at 0 Hz are left out, since they are given as a power, and "
                            "nothing loses power at "
                            "0 Hz; give a static loss in J/kg or J/m3");
    if (is_per_cycle(unit) && loss.frequency > 0)
      loss.loss *= loss.frequency;
    if (const std::string absurdity = absurdity_of(loss); !absurdity.empty())
      throw InputError(fmt::format("{}:{}: {}", grid.table.name, row.line, absurdity));
    findings.add_loss(loss, setup.angle, row.line);
  }

  /// A column of H goes with the peaks on its right, unless those belong to losses.
  MaybeColumn peak_for_field(const std::size_t column) const {
    const bool is_next_free =
        std::count(peaks.begin(), peaks.end(), column + 1) != 0 && used.count(column + 1) == 0;
    return is_next_free ? column + 1 : nearest_before(peaks, column);
  }

  void read_curves(const std::size_t column) {
    const MaybeColumn peak = peak_for_field(column);
    if (!peak)
      return;
    Unit unit = unit_of(column);
    unit.factor /= unit.measures("T") ? mu0 : 1;
    const Unit of_peak = peak_unit(*peak);
    const double vacuum = grid.labels[*peak].quantity == Quantity::J ? mu0 : 0;
    const std::vector<Setup> setups = setups_of(column, peak);
    std::vector<std::pair<Setup, std::set<std::pair<double, double>>>> curves;
    for (std::size_t r = 0; r < setups.size(); ++r) {
      const auto H = grid.value(grid.table.rows[r], column, unit),
                 B = grid.value(grid.table.rows[r], *peak, of_peak);
      if (!H || !B || !findings.wants({{}, setups[r].angle}))
        continue;
      auto curve = std::find_if(curves.begin(), curves.end(), [&](const auto &known) {
        return are_same(known.first, setups[r]);
      });
      if (curve == curves.end())
        curve = curves.insert(curve, {setups[r], {}});
      curve->second.emplace(*B + vacuum * *H, *H);
    }
    for (const auto &[setup, points] : curves) {
      Curve curve;
      for (const auto &[B, H] : points) {
        curve.H.push_back(H);
        curve.B.push_back(B);
      }
      findings.add_curve(std::move(curve), setup, grid.table.first_line);
    }
    used.insert({column, *peak});
  }

  void check_conditions() {
    std::set<std::size_t> measured; // also an apparent power "at 50 Hz"
    for (std::size_t column = 0; column < grid.labels.size(); ++column)
      if (const Label &label = grid.labels[column];
          label.is_understood() || label.setup.frequency || label.setup.angle)
        measured.insert(column);
    const Conditions conditions = read_conditions_of_entries(grid.table, measured);
    for (const std::string &doubt : conditions.doubts)
      findings.doubt(doubt);
    if (conditions.temperature)
      findings.common.temperature = conditions.temperature;
    for (const std::size_t column : condition_columns(grid.table, {}))
      if (measured.count(column) == 0)
        used.insert(column);
  }

  const Grid &grid;
  const std::vector<TextLine> &text;
  const ReadOptions &options;
  Findings &findings;
  const Columns losses, peaks, frequencies, angles;
  std::set<std::size_t> used;
};

} // namespace

bool holds_losses(const Grid &whole) {
  if (!whole.columns_of(Quantity::time).empty())
    return false;
  for (const std::size_t column : whole.columns_of(Quantity::H))
    for (const TextRow &row : whole.table.rows)
      if (!is_gap(row, column) && row.cells[column][0] == '-')
        return false;
  Grid grid{
      {whole.table.name, whole.table.headings, {whole.table.rows[0]}, whole.table.decimal_mark},
      whole.labels};
  take_units_from_cells(grid);
  const Columns losses = loss_columns(grid);
  // Under "H (A/m), 50 Hz, 400 Hz" stand fields, unless some heading names a loss.
  return !losses.empty() && (!grid.columns_of(Quantity::loss).empty() ||
                             !peak_columns(grid).empty() || grid.columns_of(Quantity::H).empty());
}

void read_losses(Grid grid, const std::vector<TextLine> &text, const ReadOptions &options,
                 Findings &findings) {
  take_units_from_cells(grid);
  grid.check();
  for (const TextLine &title : grid.table.titles)
    if (options.columns.empty() && mentions_factor(title.text))
      throw InputError(
          fmt::format("{}:{}: it is not clear which column the factor in {} belongs to; "
                      "move it to that unit, as in \"P (10^3 W/m3)\", or set `columns`",
                      grid.table.name, title.line, quote(title.text)));
  if (!grid.assumption.empty())
    findings.note(grid.assumption);
  ReadOptions own = options;
  own.columns.clear();
  keep_rows_if_named(grid.table, own, findings);
  LossReader(grid, text, options, findings).run();
}

std::string absurdity_of(const MeasuredLoss &loss) {
  constexpr double highest_frequency = 1e9;
  if (!(loss.frequency >= 0 && loss.frequency <= highest_frequency))
    return fmt::format("the frequency is {:g} Hz; give one from 0 to 1 GHz", loss.frequency);
  if (!(loss.peak > 0 && loss.peak < largest_real_polarisation))
    return fmt::format("the peak is {:g} T; give one between 0 and {:g} T, and check its unit",
                       loss.peak, largest_real_polarisation);
  if (!(loss.loss > 0))
    return fmt::format("the loss is {:g}; give a positive one, or leave a gap", loss.loss);
  // A square loop of this area would have this coercivity. Any density will do for so wide a range.
  constexpr double density = 7000, softest = 1e-6, hardest = 3e6;
  const double coercivity = loss.loss * (loss.is_per_mass ? density : 1) /
                            (loss.frequency > 0 ? loss.frequency : 1) / (4 * loss.peak);
  if (!(coercivity > softest && coercivity < hardest))
    return fmt::format(
        "this loss at {:g} T and {:g} Hz means a coercivity of about {:.1g} A/m, which no "
        "material has; check the units",
        loss.peak, loss.frequency, coercivity);
  return "";
}

MeasuredLoss parse_loss_figure(const std::string &text) {
  const std::string plain = with_plain_operators(with_plain_signs(text));
  const auto sole = [&](const char *si_unit) {
    const std::vector<Statement> found = statements_in(plain, si_unit, '.');
    if (found.size() > 1 || (!found.empty() && found[0].ends_a_list))
      throw InputError("it holds several figures; give each by itself");
    return found.empty() ? std::nullopt : std::optional(found[0].value);
  };
  const auto frequency = sole("Hz"), peak = sole("T");
  std::vector<MeasuredLoss> readings;
  for (const char *si_unit : {"W/kg", "W/m3", "J/kg", "J/m3"})
    if (const auto value = sole(si_unit); value && peak && frequency) {
      const Unit unit = parse_unit(si_unit).value_or(Unit{});
      if (*frequency == 0 && !is_per_cycle(unit))
        throw InputError("nothing loses power at 0 Hz; give a static loss in J/kg or J/m3");
      readings.push_back(
          {*frequency, *peak, *value * (is_per_cycle(unit) && *frequency > 0 ? *frequency : 1),
           is_per_mass(unit), has_word(boost::erase_all_copy(plain, "J/"), {"j", "jm"})});
    }
  if (readings.size() != 1)
    throw InputError("it needs one loss, one peak and one frequency, each with its unit, as in "
                     "\"2.7 W/kg at 1.5 T and 50 Hz\"");
  if (const std::string absurdity = absurdity_of(readings[0]); !absurdity.empty())
    throw InputError(absurdity);
  return readings[0];
}

} // namespace remanence::internal
