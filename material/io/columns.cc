#include "material/io/columns.h"

#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/io/thousands.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Where a wanted quantity is: its column, the factor from that column's SI unit, and whether mu0 H
/// must be added.
struct Source {
  enum class Kind { named, converted, by_unit };

  Kind kind;
  std::size_t column;
  double factor = 1;
  bool lacks_vacuum_part = false;
};

double peak_of(const std::vector<double> &numbers) {
  double peak = 0;
  for (const double number : numbers)
    peak = std::max(peak, std::abs(number));
  return peak;
}

/// Whether two columns are one quantity, but for the rounding of a printed table.
bool agree(const std::vector<double> &a, const std::vector<double> &b) {
  const double tolerance = 0.01 * peak_of(a);
  return std::equal(a.begin(), a.end(), b.begin(),
                    [&](double x, double y) { return std::abs(x - y) <= tolerance; });
}

bool could_be_real(const double peak_H, const double peak_B) {
  // At its tip, even a magnet's J is a tenth of mu0 H, and no alloy's B is a million times mu0 H.
  return peak_B - mu0 * peak_H < largest_real_polarisation && peak_B > 0.1 * mu0 * peak_H &&
         peak_B < 1e6 * mu0 * peak_H;
}

std::string example_headings(const std::vector<Column> &wanted) {
  std::vector<std::string> parts;
  parts.reserve(wanted.size());
  for (const Column &column : wanted)
    parts.push_back(column.unit.empty() ? column.name : column.name + " (" + column.unit + ")");
  return fmt::format("{}", fmt::join(parts, ", "));
}

bool is_named(const Heading &heading, const Column &wanted) {
  if (wanted.name == "H" || wanted.name == "B")
    return heading.meaning == (wanted.name == "H" ? Meaning::H : Meaning::B);
  if (wanted.unit == "s")
    return heading.meaning == Meaning::time;
  return lower_case(heading.name.substr(0, heading.name.find_first_of(" _=(["))) ==
         lower_case(wanted.name);
}

class Selection {
public:
  Selection(const TextTable &table, const std::vector<Column> &wanted, const TableOptions &options)
      : table(table), wanted(wanted), options(options), headings(headings_of(table, options)),
        is_curve(wanted[0].name == "H" && wanted.size() == 2 && wanted[1].name == "B") {}

  Value::Columns run() {
    check_layout(table, options);
    if (may_assume_order()) {
      for (std::size_t i = 0; i < wanted.size(); ++i)
        result.push_back(table.numbers(i));
      mention_assumption(example_headings(wanted));
      return result;
    }
    if (is_curve)
      settle_two_way_factors();
    for (const Column &column : wanted)
      result.push_back(read_best(column));
    for (std::size_t i = 0; i < headings.size(); ++i)
      if (accompanies_curve(headings[i]) || options.read_elsewhere.count(i) != 0)
        used.insert(i);
    mention_unused_columns(table, headings, used, options.where_they_go);
    if (is_curve && options.columns.empty())
      mention_intrinsic_title();
    if (table.headings_are_assumed && options.columns.empty())
      mention_assumption(fmt::format("{}", fmt::join(table.headings, ", ")));
    return result;
  }

private:
  [[noreturn]] void fail(const std::string &cause, const std::string &other_remedy = "") const {
    throw InputError(fmt::format(
        "{}: {}; head the columns, or set `columns`, in the file's order and like \"{}\", with "
        "\"-\" for a column to skip{}",
        table.place(), cause, example_headings(wanted), other_remedy));
  }

  void mention_assumption(const std::string &reading) const {
    warn(fmt::format("{}: no units in the headings, so it is read as \"{}\"; set `columns` to "
                     "confirm or change that{}",
                     table.name, reading, options.where_they_go));
  }

  /// Makers plot B - mu0 H under the heading B, and say so only in the title.
  void mention_intrinsic_title() const {
    if (std::any_of(headings.begin(), headings.end(), [](const Heading &heading) {
          return heading.meaning == Meaning::J || heading.meaning == Meaning::M;
        }))
      return;
    for (const TextLine &title : table.titles) {
      const std::string text = lower_case(title.text);
      const auto has = [&](const char *part) { return text.find(part) != std::string::npos; };
      if ((has("intrinsic") || has("ferric ind") || has("polari")) && !has("coerc") &&
          !has("saturation") && !has("polarity"))
        return warn(fmt::format(
            "{}:{}: the title {} suggests the polarisation, but the column is read as B, as it is "
            "headed; head it J if it is that, or set `columns` to confirm B{}",
            table.name, title.line, quote(title.text), options.where_they_go));
    }
  }

  /// Only where no heading so much as hints at a unit, or at another order.
  bool may_assume_order() const {
    const bool has_units = std::any_of(wanted.begin(), wanted.end(),
                                       [](const Column &column) { return !column.unit.empty(); });
    for (std::size_t i = 0; i < headings.size(); ++i)
      if (headings[i].unit || !headings[i].flaw.empty() ||
          (i > 0 && is_named(headings[i], wanted[0])))
        return false;
    return (options.may_assume_si || (!has_units && table.headings.empty())) &&
           options.columns.empty() && width_of(table.rows[0].cells) == wanted.size();
  }

  /// Time and temperature are conditions of a measurement, and a permeability follows from H and B.
  bool accompanies_curve(const Heading &heading) const {
    const std::string name = lower_case(heading.name);
    const auto starts = [&](const char *start) { return name.rfind(start, 0) == 0; };
    const Cells signs = {"temp", "mu_r", "mur", "µr", "μr", "µ_r", "μ_r", "rel", "permeab"};
    return wanted[0].name == "H" &&
           (heading.meaning == Meaning::time ||
            std::any_of(signs.begin(), signs.end(),
                        [&](const std::string &sign) { return starts(sign.c_str()); }));
  }

  std::optional<Source> source_in(const std::size_t i, const Column &column) const {
    const Heading &heading = headings[i];
    const Meaning meaning = heading.meaning;
    const bool fits = heading.unit ? heading.measures(column.unit) : column.unit.empty();
    const bool is_field = meaning == Meaning::H || meaning == Meaning::mu0_H;
    const bool is_material_part = meaning == Meaning::J || meaning == Meaning::M;
    if (!heading.flaw.empty() || heading.name == "-")
      return std::nullopt;
    if (fits && is_named(heading, column))
      return Source{Source::Kind::named, i};
    if (column.name == "H" && is_field && heading.measures("T"))
      return Source{Source::Kind::converted, i, 1 / mu0};
    if (column.name == "B" && is_curve && is_material_part && heading.measures("T"))
      return Source{Source::Kind::converted, i, 1, true};
    if (column.name == "B" && is_curve && meaning == Meaning::M && heading.measures("A/m"))
      return Source{Source::Kind::converted, i, mu0, true};
    // A/m and T are the units of several quantities, so there the name must not say another.
    const bool must_be_understood = column.name == "H" || (column.name == "B" && is_curve);
    const bool is_shared_unit = column.unit == "T" || column.unit == "A/m";
    if (fits && (must_be_understood ? meaning == Meaning::none
                                    : !is_shared_unit || (!is_field && !is_material_part)))
      return Source{Source::Kind::by_unit, i};
    return std::nullopt;
  }

  /// The ways in which a column could give what is wanted, best first. Throws if there is none.
  std::vector<Source> sources_of(const Column &column) const {
    std::vector<Source> sources;
    for (std::size_t i = 0; i < headings.size(); ++i)
      if (const auto source = source_in(i, column))
        sources.push_back(*source);
    std::stable_sort(sources.begin(), sources.end(),
                     [](const Source &a, const Source &b) { return a.kind < b.kind; });
    if (sources.empty())
      fail(why_missing(column));
    return sources;
  }

  std::string why_missing(const Column &column) const {
    for (const Heading &heading : headings)
      if (is_named(heading, column) || (heading.measures(column.unit) && !heading.flaw.empty()))
        return heading.obstacle().empty()
                   ? "the column " + quote(heading.text) + " has the wrong kind of unit"
                   : heading.obstacle();
    for (const Heading &heading : headings)
      if (heading.meaning == Meaning::unknown && heading.measures(column.unit))
        return fmt::format("it is not clear whether the column {} holds {}", quote(heading.text),
                           column.name);
    for (const Heading &heading : headings)
      if (!heading.flaw.empty())
        return heading.obstacle();
    return "no column is headed " + column.name + " with a unit";
  }

  /// The two senses of such a factor are so far apart that often only one gives a real material.
  void settle_two_way_factors() {
    const std::array<Source, 2> sources = {sources_of(wanted[0])[0], sources_of(wanted[1])[0]};
    std::array<std::set<double>, 2> senses;
    for (std::size_t i = 0; i < senses.size(); ++i)
      senses[i] = {headings[sources[i].column].two_way_factor,
                   1 / headings[sources[i].column].two_way_factor};
    if (senses[0].size() + senses[1].size() == 2)
      return;
    const auto peak = [&](const Source &source) {
      return source.factor * peak_of(in_si(table, source.column, headings[source.column]));
    };
    const double peak_H = peak(sources[0]), peak_B = peak(sources[1]);
    std::vector<std::array<double, 2>> readings;
    for (const double of_H : senses[0])
      for (const double of_B : senses[1])
        if (could_be_real(of_H * peak_H, of_B * peak_B))
          readings.push_back({of_H, of_B});
    for (std::size_t i = 0; i < senses.size() && readings.size() == 1; ++i)
      if (Heading &heading = headings[sources[i].column]; heading.unit && senses[i].size() > 1) {
        heading.unit->factor *= readings[0][i];
        heading.two_way_factor = 1;
        warn(fmt::format(
            "{}: the numbers under {} are multiplied by {:g}, since dividing them gives no real "
            "material; put the factor before the unit to confirm that",
            table.place(), quote(heading.text), readings[0][i]));
      }
  }

  std::vector<double> read(const Source &source) const {
    const Heading &heading = headings[source.column];
    if (heading.two_way_factor != 1)
      fail(heading.obstacle());
    std::vector<double> numbers = in_si(table, source.column, heading);
    for (std::size_t row = 0; row < numbers.size(); ++row)
      numbers[row] =
          numbers[row] * source.factor + (source.lacks_vacuum_part ? mu0 * result[0][row] : 0.0);
    return numbers;
  }

  bool repeats(const Source &source, const std::vector<double> &numbers) const {
    try {
      return agree(numbers, read(source));
    } catch (const InputError &) {
      return false; // and so it is mentioned as unused, or refused as a rival
    }
  }

  std::vector<double> read_best(const Column &column) {
    const std::vector<Source> sources = sources_of(column);
    std::vector<double> numbers = read(sources[0]);
    const Heading &best = headings[sources[0].column];
    used.insert(sources[0].column);
    for (auto other = sources.begin() + 1; other != sources.end(); ++other) {
      // Two columns in one form and unit are two measurements, however close.
      const Heading &rival = headings[other->column];
      const bool is_other_form =
          rival.meaning != best.meaning ||
          rival.unit.value_or(Unit{}).factor != best.unit.value_or(Unit{}).factor;
      if (is_other_form && repeats(*other, numbers))
        used.insert(other->column);
      else if (other->kind == sources[0].kind)
        fail("several columns could be " + column.name,
             ", or move each branch or loop under the last");
    }
    return numbers;
  }

  const TextTable &table;
  const std::vector<Column> &wanted;
  const TableOptions &options;
  std::vector<Heading> headings;
  const bool is_curve;
  std::set<std::size_t> used;
  Value::Columns result;
};

std::optional<Unit> unit_in_cells(const TextTable &table, const std::size_t column) {
  for (const TextRow &row : table.rows)
    if (column < row.cells.size())
      if (const auto value = parse_cell(row.cells[column], table.decimal_mark);
          value && value->unit)
        return value->unit;
  return std::nullopt;
}

bool holds_number(const TextRow &row, const std::size_t column) {
  return column < row.cells.size() && parse_cell(row.cells[column]);
}

} // namespace

std::vector<Heading> headings_of(const TextTable &table, const TableOptions &options) {
  const std::size_t width = table.rows.empty() ? 0 : width_of(table.rows[0].cells);
  Cells texts = options.columns.empty() ? table.headings : split_cells(options.columns, ',');
  // `columns` may count the indent, as columns to skip.
  for (std::size_t i = 0; i < table.indent && texts.size() > width && texts[0] == "-"; ++i)
    texts.erase(texts.begin());
  texts.resize(std::max(texts.size(), width));
  std::vector<Heading> headings;
  for (const std::string &text : texts) {
    Heading heading = parse_heading(text);
    if (!heading.unit && text != "-")
      if (const auto unit = unit_in_cells(table, headings.size())) {
        heading.unit = Unit{1, unit->dimension};
        heading.unit_is_in_cells = true;
      }
    headings.push_back(std::move(heading));
  }
  return headings;
}

bool is_driving_field(const std::string &name, const bool is_B) {
  const Meaning meaning = read_name(name).meaning;
  return meaning == Meaning::none || meaning == (is_B ? Meaning::B : Meaning::H);
}

void check_layout(const TextTable &table, const TableOptions &options) {
  if (table.rows.empty())
    throw InputError(table.name + ": no rows of numbers; export it again");
  // Under comma separators, an unquoted "1,5" would shift every later cell.
  const std::size_t first_width = table.rows[0].cells.size();
  const std::size_t expected =
      !options.columns.empty()
          ? std::max({first_width, table.headings.size(), split_cells(options.columns, ',').size()})
      : table.headings.empty() ? first_width
                               : table.headings.size();
  for (const TextRow &row : table.rows)
    for (std::size_t column = expected; column < row.cells.size(); ++column)
      if (holds_number(row, column))
        throw InputError(
            fmt::format("{}:{}: this row has {} cells, not {}; give each column a "
                        "heading, and with decimal commas separate cells by semicolons",
                        table.name, row.line, width_of(row.cells), expected));
  for (const auto *lines : {&table.titles, &table.notes})
    for (const TextLine &line : *lines)
      if (options.columns.empty() && mentions_factor(line.text))
        throw InputError(fmt::format(
            "{}:{}: it is not clear which column the factor in {} belongs to; move it to "
            "that unit, as in \"H (10^3 A/m)\", or set `columns`",
            table.name, line.line, quote(line.text)));
  refuse_points_for_thousands(table, headings_of(table, options));
}

std::vector<double> in_si(const TextTable &table, const std::size_t column,
                          const Heading &heading) {
  const Unit unit = heading.unit.value_or(Unit{});
  std::vector<double> numbers;
  for (const CellValue &value : table.values(column)) {
    const bool is_clear = value.unit
                              ? value.unit->dimension == unit.dimension && !heading.has_factor
                              : !heading.unit_is_in_cells || value.number == 0;
    const double number = value.number * value.unit.value_or(unit).factor;
    if (const TextRow &row = table.rows[numbers.size()]; !is_clear || !std::isfinite(number))
      throw InputError(fmt::format("{}:{}: column {} holds {}, which does not fit the rest of that "
                                   "column; correct it, or give "
                                   "its unit",
                                   table.name, row.line, column + 1, quote(row.cells[column])));
    numbers.push_back(number);
  }
  return numbers;
}

void mention_unused_columns(const TextTable &table, const std::vector<Heading> &headings,
                            const std::set<std::size_t> &used, const std::string &ending) {
  std::vector<std::string> unused;
  for (std::size_t i = 0; i < headings.size(); ++i)
    if (used.count(i) == 0 && headings[i].meaning != Meaning::label &&
        std::any_of(table.rows.begin(), table.rows.end(),
                    [i](const TextRow &row) { return holds_number(row, i); }))
      unused.push_back(headings[i].text.empty() ? std::to_string(i + 1) : quote(headings[i].text));
  if (!unused.empty())
    warn(fmt::format(
        "{}: {} {} {} not used; set `columns`, with \"-\" for a column to skip, to confirm that{}",
        table.place(), unused.size() == 1 ? "column" : "columns", fmt::join(unused, ", "),
        unused.size() == 1 ? "is" : "are", ending));
}

Value::Columns select_columns(const TextTable &table, const std::vector<Column> &wanted,
                              const TableOptions &options) {
  return Selection(table, wanted, options).run();
}

} // namespace remanence::internal
