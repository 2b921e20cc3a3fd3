#include "material/io/text_table.h"

#include "material/core/names.h"
#include "material/io/heading.h"
#include "material/io/table_layout.h"
#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr std::size_t max_lines = 2'000'000;
constexpr std::size_t max_line_length = 20'000;
constexpr std::size_t max_tables = 10'000;
constexpr std::size_t max_text_lines = 50'000;

/// How many lines of text above the rows are searched for their headings.
constexpr std::size_t heading_reach = 50;

bool is_field(const Meaning meaning) {
  return meaning == Meaning::H || meaning == Meaning::mu0_H || meaning == Meaning::B ||
         meaning == Meaning::J || meaning == Meaning::M;
}

/// Whether some cell is plainly a heading: a field's name, or any name with a unit.
bool names_a_quantity(const Cells &cells) {
  return std::any_of(cells.begin(), cells.end(), [](const std::string &cell) {
    const Heading heading = parse_heading(cell);
    if (is_field(heading.meaning))
      return true;
    if (!heading.unit || heading.name.empty() || is_placeholder(cell))
      return false;
    // Without brackets, "f = 50 Hz" and "1.9* T" end in a unit too.
    return cell.find_first_of("([") != std::string::npos ||
           (!starts_like_number(cell) && !ends_in_number(heading.name));
  });
}

/// A title fills only the first cell. So does one word that changes what the first column means.
bool spans_columns(const Cells &cells) {
  return width_of(cells) > 1 || (cells.size() > 1 && lower_case(cells[0]) == "intrinsic");
}

/// Whether a line above the headings is their upper half, as "Field, Intrinsic" is.
bool continues_in_headings(const Cells &cells, const Cells &headings) {
  return spans_columns(cells) && width_of(cells) <= headings.size() &&
         std::all_of(cells.begin(), cells.end(),
                     [](const std::string &cell) {
                       return holds_units({cell}) || read_name(cell).meaning != Meaning::unknown ||
                              read_name("B " + cell).meaning == Meaning::B;
                     }) &&
         count_numbers(cells) == 0;
}

void append_heading_row(Cells &headings, const Cells &row) {
  headings.resize(std::max(headings.size(), row.size()));
  const bool are_units = holds_units(row);
  for (std::size_t i = 0; i < row.size(); ++i) {
    const bool needs_brackets = are_units && row[i].find_first_of("([") == std::string::npos;
    if (!row[i].empty() && !(are_units && is_factor_of_one(row[i])))
      headings[i] +=
          (headings[i].empty() ? "" : " ") + (needs_brackets ? "(" + row[i] + ")" : row[i]);
  }
}

/// Divides the lines into tables. All that is to be decided lies in the gaps between rows of data.
class TableFinder {
public:
  TableFinder(const std::vector<std::string_view> &lines, const std::string &name)
      : lines(lines), name(name), layout(lines) {}

  char separator() const { return layout.separator(); }

  std::vector<TextTable> run() {
    std::size_t n_text_lines = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      Cells cells = layout.cells(lines[i]);
      if (layout.is_data(cells)) {
        width = tables.empty() || !gap.empty() ? width_of(cells) - indent_of(cells) : width;
        if (tables.empty() || !gap.empty())
          close_gap(i, cells.size());
        tables.back().rows.push_back({i + 1, std::move(cells)});
      } else if (!is_rule(lines[i])) {
        gap.push_back(i);
        ++n_text_lines;
      }
      if (tables.size() > max_tables || n_text_lines > max_text_lines)
        throw InputError(
            fmt::format("{}:{}: more than {} tables or {} lines of text; give a file of plain rows",
                        name, i + 1, max_tables, max_text_lines));
    }
    if (tables.empty())
      throw InputError(name +
                       ": no rows of numbers; save the table as CSV, with one point on each line");
    for (const std::size_t i : gap)
      if (is_damaged_row(i))
        add_row(i);
      else
        tables.back().notes.push_back(text_of(i));
    return std::move(tables);
  }

private:
  TextLine text_of(const std::size_t i) const {
    const std::string_view line = trim(lines[i]);
    return {i + 1, std::string(line.substr(0, line.find_last_not_of(",; \t") + 1))};
  }

  Cells heading_cells(const std::size_t i) const { return layout.heading_cells(lines[i], width); }
  bool is_damaged_row(const std::size_t i) const {
    return layout.is_damaged_row(layout.cells(lines[i]), width);
  }
  bool is_single_column() const { return separator() == '\n'; }

  void add_row(const std::size_t i) {
    tables.back().rows.push_back(
        {i + 1, is_comment(lines[i]) ? heading_cells(i) : layout.cells(lines[i])});
  }

  /// The position in the gap of the line that names the columns.
  std::optional<std::size_t> find_names() const {
    std::optional<std::size_t> nearest;
    for (std::size_t at = gap.size(); at-- > 0 && gap.size() - at <= heading_reach;) {
      const std::size_t i = gap[at];
      const Cells cells = heading_cells(i);
      if (count_filled(cells) < (is_single_column() ? 1 : 2) || cells.size() + 1 < width ||
          count_numbers(cells) > 0 || holds_units(cells))
        continue;
      // Names of no known quantity give way to known ones only if those stand right above them.
      if (nearest && !is_comment(lines[gap[*nearest]]) &&
          (gap[*nearest] - i > 2 || cells.size() != heading_cells(gap[*nearest]).size()))
        break;
      const bool is_prose = is_comment(lines[i]) && !tables.empty() && width_of(cells) != width;
      if (!is_prose && names_a_quantity(cells))
        return at;
      const bool stands_apart =
          tables.empty() || cells == tables.back().headings ||
          (!is_comment(lines[i]) && !is_single_column() && separator() != ' ' && gap[0] > 0 &&
           (is_rule(lines[gap[0] - 1]) || at > 0));
      if (!nearest && stands_apart && !is_damaged_row(i))
        nearest = at;
    }
    return nearest;
  }

  void start_table(const std::size_t i) {
    tables.push_back({name, {}, {}});
    tables.back().first_line = i + 1;
  }

  void close_gap(const std::size_t next_row, const std::size_t n_cells) {
    if (const auto names = find_names())
      read_headings(*names);
    else if (tables.empty())
      read_without_names(next_row, n_cells);
    else
      read_interruption();
    gap.clear();
  }

  /// Whether a line is a damaged row of the table above, rather than a title of the next.
  bool ends_last_table(const std::size_t i) const {
    if (tables.empty() || !is_damaged_row(i))
      return false;
    const Cells cells = layout.cells(lines[i]);
    return i == tables.back().rows.back().line ||
           (count_filled(cells) > 1 && starts_like_number(cells[indent_of(cells)]));
  }

  void read_headings(const std::size_t names) {
    std::size_t at = 0, top = names;
    for (; at < names && ends_last_table(gap[at]); ++at)
      add_row(gap[at]);
    const Cells name_cells = heading_cells(gap[names]);
    while (top > at && gap[top - 1] + 1 == gap[top] &&
           is_comment(lines[gap[top - 1]]) == is_comment(lines[gap[top]]) &&
           (separator() != ' ' || heading_cells(gap[top - 1]).size() == name_cells.size()) &&
           continues_in_headings(heading_cells(gap[top - 1]), name_cells))
      --top;
    start_table(gap[top]);
    for (; at < gap.size(); ++at) {
      const std::size_t i = gap[at];
      const Cells cells = heading_cells(i);
      const bool is_below = at > names, is_unit_row = is_below && holds_units(cells);
      const bool fits_columns = !is_comment(lines[i]) && separator() != ' ' && spans_columns(cells);
      if (is_below && (is_unit_row ? separator() == ' ' && cells.size() != name_cells.size()
                                   : is_damaged_row(i)))
        add_row(i);
      else if (at >= top && (!is_below || is_unit_row || fits_columns))
        append_heading_row(tables.back().headings, cells);
      else
        tables.back().titles.push_back(text_of(i));
    }
  }

  /// The top of a file that has at most a row of units.
  void read_without_names(const std::size_t first_row, const std::size_t n_cells) {
    start_table(first_row);
    std::size_t rows_from = gap.size();
    const auto adjoins = [&](std::size_t at) { return gap[at] + gap.size() - at == first_row; };
    while (rows_from > 0 && adjoins(rows_from - 1) && is_damaged_row(gap[rows_from - 1]) &&
           layout.cells(lines[gap[rows_from - 1]]).size() == n_cells &&
           !holds_units(heading_cells(gap[rows_from - 1])))
      --rows_from;
    for (std::size_t at = 0; at < gap.size(); ++at)
      if (at >= rows_from)
        add_row(gap[at]);
      else if (at + heading_reach >= gap.size() && holds_units(heading_cells(gap[at])))
        append_heading_row(tables.back().headings, heading_cells(gap[at]));
      else
        tables.back().titles.push_back(text_of(gap[at]));
  }

  /// Text among the rows. A title starts a new table under the same headings.
  void read_interruption() {
    for (const std::size_t i : gap) {
      const Cells cells = heading_cells(i);
      const bool fills_row = separator() != ' ' && !is_comment(lines[i]) &&
                             count_filled(cells) >= width && (width > 1 || is_single_column());
      if (fills_row || is_damaged_row(i) || holds_units(cells)) {
        add_row(i);
      } else if (!is_comment(lines[i]) || mentions_factor(std::string(lines[i]))) {
        if (!tables.back().rows.empty()) {
          start_table(i);
          tables.back().headings = tables.end()[-2].headings;
        }
        tables.back().titles.push_back(text_of(i));
      }
    }
  }

  const std::vector<std::string_view> &lines;
  const std::string &name;
  const Layout layout;
  std::vector<TextTable> tables;
  std::vector<std::size_t> gap; ///< the lines of text since the last row of data
  std::size_t width = 0;        ///< of the rows below the gap, or at the end above it
};

/// Takes away the empty cells before the first column. An empty column under a heading stays.
void remove_indent(TextTable &table, const char separator) {
  const auto shift = [](Cells &cells, const std::size_t by) {
    cells.erase(cells.begin(), cells.begin() + static_cast<long>(std::min(by, cells.size())));
  };
  table.indent = indent_of(table.headings.empty() ? table.rows[0].cells : table.headings);
  std::size_t widest = 0;
  for (const TextRow &row : table.rows) {
    table.indent = std::min(table.indent, indent_of(row.cells));
    widest =
        std::max(widest, width_of(row.cells) - std::min(indent_of(row.cells), width_of(row.cells)));
  }
  shift(table.headings, table.indent);
  // Tabs may indent the headings, and each row, by a different amount.
  if (separator == '\t' && count_filled(table.headings) == widest &&
      indent_of(table.headings) + widest == width_of(table.headings))
    shift(table.headings, indent_of(table.headings));
  const std::size_t width = table.headings.empty() ? widest : width_of(table.headings);
  for (TextRow &row : table.rows) {
    shift(row.cells, table.indent);
    if (separator == '\t' && width_of(row.cells) > width)
      shift(row.cells, std::min(indent_of(row.cells), width_of(row.cells) - width));
  }
}

/// A table that leaves its mark in doubt has that of the others.
void find_decimal_marks(std::vector<TextTable> &tables) {
  std::optional<char> common;
  for (auto table = tables.begin(); table != tables.end() && !common; ++table)
    common = evident_decimal_mark(*table);
  for (TextTable &table : tables) {
    if (!common)
      refuse_commas_in_numbers(table);
    table.decimal_mark = evident_decimal_mark(table).value_or(common.value_or('.'));
    table.mark_is_assumed = !common;
  }
}

[[noreturn]] void refuse_cell(const TextTable &table, const TextRow &row,
                              const std::size_t column) {
  const auto is_empty = [column](const TextRow &any) {
    return column >= any.cells.size() || any.cells[column].empty();
  };
  if (table.rows.size() > 1 && std::all_of(table.rows.begin(), table.rows.end(), is_empty))
    throw InputError(fmt::format(
        "{}: column {}{} is empty in every row; fill it, or export the table again with its values",
        table.place(), column + 1,
        column < table.headings.size() ? ", " + quote(table.headings[column]) + "," : ""));
  // Without such a row, the numbers would be read in the wrong unit.
  const bool scales_rows =
      count_numbers(row.cells) == 0 &&
      (holds_units(row.cells) || std::any_of(row.cells.begin(), row.cells.end(), mentions_factor));
  throw InputError(fmt::format(
      "{}:{}: column {} {}; {}", table.name, row.line, column + 1,
      is_empty(row) ? "is empty" : "holds " + quote(row.cells[column]),
      scales_rows
          ? "move such units and factors into headings above the rows that they belong to, as in "
            "\"H (10^3 A/m)\""
          : fmt::format("put a number like 1{}5 there, or remove the row", table.decimal_mark)));
}

} // namespace

std::string TextTable::place() const {
  return first_line == 0 ? name : fmt::format("{}:{}", name, first_line);
}

std::vector<CellValue> TextTable::values(const std::size_t column) const {
  std::vector<CellValue> result;
  result.reserve(rows.size());
  for (const TextRow &row : rows) {
    const auto value =
        column < row.cells.size() ? parse_cell(row.cells[column], decimal_mark) : std::nullopt;
    if (!value)
      refuse_cell(*this, row, column);
    result.push_back(*value);
  }
  return result;
}

std::vector<double> TextTable::numbers(const std::size_t column) const {
  std::vector<double> result;
  for (const CellValue &value : values(column)) {
    if (value.unit)
      refuse_cell(*this, rows[result.size()], column);
    result.push_back(value.number);
  }
  return result;
}

std::optional<char> evident_decimal_mark(const TextTable &table) {
  for (const TextRow &row : table.rows)
    for (const std::string &cell : row.cells)
      if (const bool has_point = parse_cell(cell, '.').has_value();
          has_point != parse_cell(cell, ',').has_value())
        return has_point ? '.' : ',';
  return std::nullopt;
}

void refuse_commas_in_numbers(const TextTable &table) {
  for (const TextRow &row : table.rows)
    for (const std::string &cell : row.cells)
      if (cell.find(',') != std::string::npos && parse_cell(cell))
        throw InputError(fmt::format("{}:{}: the comma in {} may mark decimals or thousands; set "
                                     "`decimal` to \",\" or \".\"",
                                     table.name, row.line, quote(cell)));
}

std::vector<std::string_view> table_lines(const std::string &text, const std::string &name) {
  if (static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) > max_lines)
    throw InputError(fmt::format("{}: more than {} lines; thin the table out", name, max_lines));
  std::vector<std::string_view> lines = split_lines(text);
  for (std::size_t i = 0; i < lines.size(); ++i)
    if (lines[i].size() > max_line_length)
      throw InputError(fmt::format("{}:{}: more than {} characters; put one point on each line",
                                   name, i + 1, max_line_length));
  return lines;
}

void check_decimal_mark(const std::string &decimal_mark, const std::string &name) {
  if (!decimal_mark.empty() && decimal_mark != "." && decimal_mark != ",")
    throw InputError(
        fmt::format(R"({}: `decimal` is {}; set it to "," or ".")", name, quote(decimal_mark)));
}

std::vector<TextTable> parse_tables(const std::string &text, const std::string &name,
                                    const std::string &decimal_mark) {
  check_decimal_mark(decimal_mark, name);
  const std::string plain = with_plain_signs(text);
  const std::vector<std::string_view> lines = table_lines(plain, name);
  TableFinder finder(lines, name);
  std::vector<TextTable> tables = finder.run();
  for (TextTable &table : tables) {
    remove_indent(table, finder.separator());
    table.decimal_mark = decimal_mark[0];
    table.separator = finder.separator();
  }
  if (decimal_mark.empty())
    find_decimal_marks(tables);
  return tables;
}

} // namespace remanence::internal
