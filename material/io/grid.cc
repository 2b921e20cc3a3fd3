#include "material/io/grid.h"

#include "material/core/names.h"
#include "material/io/alignment.h"
#include "material/io/columns.h"
#include "material/io/grid_headings.h"
#include "material/io/table_layout.h"
#include "material/io/text_file.h"
#include "material/io/thousands.h"

#include <remanence/diagnostics.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace remanence::internal {
namespace {

constexpr std::size_t most_heading_rows = 4, most_grids = 10'000, most_text_lines = 50'000;

bool is_blank(const std::string &cell) {
  static const Cells marks = {"–", "—", "…", "n/a", "na", "n.a.", "nan", "#n/a", "null", "none"};
  return cell.find_first_not_of("-.") == std::string::npos ||
         std::count(marks.begin(), marks.end(), lower_case(cell)) != 0;
}

/// Frequencies, angles and peaks with their units may be headings, and a length a title.
bool is_measured(const std::string &cell) {
  const auto value = parse_cell(cell);
  const Cells units = {"Hz", "rad", "T", "m", "kg/m3"};
  return value && (!value->unit || std::none_of(units.begin(), units.end(), [&](const auto &unit) {
           return value->unit->measures(unit);
         }));
}

std::string_view without_comment_mark(std::string_view line) {
  if (is_comment(line))
    line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
  return line;
}

Cells split_at_wide_gaps(const std::string_view line) {
  Cells cells = split_cells(boost::replace_all_copy(std::string(line), "  ", "\t"), '\t');
  cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
  return cells;
}

/// As a reading of "50 Hz 400 Hz" as four headings does.
bool parts_a_quantity(const Cells &cells) {
  return std::adjacent_find(cells.begin(), cells.end(),
                            [](const std::string &a, const std::string &b) {
                              return !starts_like_number(b) && parse_cell(a + " " + b);
                            }) != cells.end();
}

std::vector<Heading> headings_in(const std::vector<Label> &labels) {
  std::vector<Heading> headings;
  headings.reserve(labels.size());
  for (const Label &label : labels)
    headings.push_back(label.heading);
  return headings;
}

/// Whether the first row is one of bare headings, with nothing over the column that names the rows.
bool starts_with_headings(const Grid &grid) {
  const std::vector<TextRow> &rows = grid.table.rows;
  const Cells &first = rows[0].cells;
  if (rows.size() < 2 || indent_of(first) != indent_of(rows[1].cells) + 1 ||
      count_numbers(first) < 2)
    return false;
  const auto is_like_first = [&](const Label &label) {
    return !label.setup.frequency && !label.peak &&
           (label.text.empty() || label.quantity == grid.labels[indent_of(first)].quantity);
  };
  return std::all_of(grid.labels.begin() + static_cast<long>(indent_of(first)), grid.labels.end(),
                     is_like_first);
}

class GridFinder {
public:
  GridFinder(const std::string &text, const std::string &name)
      : name(name), lines(table_lines(text, name)), layout(lines) {}

  Grids run(const std::string &decimal_mark) {
    divide();
    std::optional<char> common;
    for (auto grid = result.grids.begin(); grid != result.grids.end() && !common; ++grid)
      common = evident_decimal_mark(grid->table);
    for (std::size_t i = 0; i < result.grids.size(); ++i) {
      TextTable &table = result.grids[i].table;
      table.separator = layout.separator();
      table.mark_is_assumed = decimal_mark.empty() && !common;
      table.decimal_mark = decimal_mark.empty()
                               ? evident_decimal_mark(table).value_or(common.value_or('.'))
                               : decimal_mark[0];
      read_top(result.grids[i], tops[i], i == 0 ? nullptr : &result.grids[i - 1]);
    }
    for (const std::size_t i : tops.back())
      result.text.push_back(text_of(i));
    return std::move(result);
  }

private:
  bool has_blanks() const { return layout.separator() == ' '; }

  TextLine text_of(const std::size_t i) const {
    std::string line(trim(without_comment_mark(lines[i])));
    if (layout.separator() == ',') // or "Loop 1,50 Hz" would be at 1.5 Hz
      line = fmt::format("{}", fmt::join(split_cells(line, ','), " "));
    return {i + 1, line.substr(0, line.find_last_not_of(",; \t") + 1)};
  }

  /// A damaged row counts, so that it is reported and not passed over.
  bool is_row(const Cells &cells, const std::size_t i) const {
    if (std::none_of(cells.begin(), cells.end(), is_measured))
      return false;
    const std::string &first = cells[indent_of(cells)];
    if (parse_cell(first) || is_blank(first))
      return true;
    const auto numbers = std::find_if(cells.begin(), cells.end(), is_measured);
    if (first.back() == ':' || std::any_of(cells.begin(), numbers, names_an_axis) ||
        has_word(first, {"density", "thickness", "resistivity", "temperature", "angle"}))
      return false;
    const TextRow *above = result.grids.empty() ? nullptr : &result.grids.back().table.rows.back();
    return count_numbers(cells) >= std::max<std::size_t>(2, (count_filled(cells) + 1) / 2) ||
           (above != nullptr && above->line == i && width_of(above->cells) == width_of(cells) &&
            (!has_blanks() || starts_like_number(first)));
  }

  void divide() {
    std::size_t n_text_lines = 0;
    tops.emplace_back();
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (is_rule(lines[i]))
        continue;
      if (Cells cells = layout.cells(lines[i]); is_row(cells, i)) {
        if (result.grids.empty() || !tops.back().empty()) {
          result.grids.push_back({{name, {}, {}}, {}});
          tops.emplace_back();
        }
        result.grids.back().table.rows.push_back({i + 1, std::move(cells)});
      } else {
        tops.back().push_back(i);
        ++n_text_lines;
      }
      if (result.grids.size() > most_grids || n_text_lines > most_text_lines)
        throw InputError(
            fmt::format("{}:{}: more than {} tables or {} lines of text; give a file of plain rows",
                        name, i + 1, most_grids, most_text_lines));
    }
  }

  /// The cells of a line of text by column; none if they cannot be placed.
  Cells cells_over(const std::size_t i, const std::size_t width, const Alignment &alignment) const {
    const std::string_view line = without_comment_mark(lines[i]);
    if (!has_blanks())
      return layout.heading_cells(lines[i], width);
    Cells apart = split_at_wide_gaps(line), joined = layout.heading_cells(lines[i], width);
    const bool is_title = count_numbers(joined) == 1 &&
                          setup_in(std::string(line), '.').frequency &&
                          !parse_label(joined[0], '.').is_peak();
    if (apart.size() != width && joined.size() == width && !is_title && !parts_a_quantity(joined))
      return joined;
    if (apart.size() >= width)
      return apart;
    const bool is_indented = line.rfind("   ", 0) == 0;
    return apart.size() > 1 || is_indented ? alignment.place_near(lines[i], apart).value_or(Cells())
                                           : Cells();
  }

  void place_short_rows(Grid &grid, const std::size_t width, const Alignment &alignment) const {
    for (TextRow &row : grid.table.rows)
      if (row.cells.size() >= width)
        continue;
      else if (auto placed = alignment.place(lines[row.line - 1], row.cells))
        row.cells = std::move(*placed);
      else if (grid.flaw.empty())
        grid.flaw = fmt::format("{}:{}: this row has {} of {} cells, and their places do not show "
                                "which are missing; write \"-\" in each gap",
                                name, row.line, row.cells.size(), width);
  }

  /// With blanks, the headings may show columns that no row fills.
  std::size_t width_under(const Grid &grid, const std::vector<std::size_t> &top) const {
    std::size_t width = 0;
    for (const TextRow &row : grid.table.rows)
      width = std::max(width, width_of(row.cells));
    for (std::size_t at = top.size(); at-- > 0 && top.size() - at <= most_heading_rows;) {
      const std::string_view line = without_comment_mark(lines[top[at]]);
      const Cells cells =
          has_blanks() ? split_at_wide_gaps(line) : split_cells(line, layout.separator());
      if (are_headings(cells, grid.table.decimal_mark))
        return std::max(width, width_of(cells));
    }
    return width;
  }

  /// The lowest run of headings. The other lines become titles.
  std::vector<Cells> take_headings(Grid &grid, const std::vector<std::size_t> &top,
                                   const std::size_t width, Alignment &alignment) {
    constexpr std::size_t reach = 20;
    std::vector<Cells> rows;
    std::size_t highest = 0;
    for (std::size_t at = top.size(); at-- > 0;) {
      const std::size_t i = top[at];
      const bool may_head = rows.empty() ? top.size() - at <= reach
                                         : highest == at + 1 && rows.size() < most_heading_rows;
      if (Cells cells = may_head ? cells_over(i, width, alignment) : Cells();
          are_headings(cells, grid.table.decimal_mark)) {
        if (has_blanks() && rows.empty() && count_filled(cells) == width && cells.size() == width)
          alignment.add(lines[i], cells);
        rows.insert(rows.begin(), std::move(cells));
        grid.table.first_line = i + 1;
        highest = at;
      } else {
        grid.table.titles.push_back(text_of(i));
      }
    }
    std::reverse(grid.table.titles.begin(), grid.table.titles.end());
    return rows;
  }

  void read_top(Grid &grid, const std::vector<std::size_t> &top, const Grid *last) {
    TextTable &table = grid.table;
    table.first_line = table.rows[0].line;
    grid.top_line = top.empty() ? table.first_line : top[0] + 1;
    std::size_t width = width_under(grid, top);
    Alignment alignment(width);
    for (const TextRow &row : table.rows)
      if (has_blanks() && row.cells.size() == width)
        alignment.add(lines[row.line - 1], row.cells);
    std::vector<Cells> headings = take_headings(grid, top, width, alignment);
    std::string titles;
    for (const TextLine &title : table.titles) {
      titles += title.text + " ; ";
      grid.setup = setup_in(title.text, table.decimal_mark).or_else(grid.setup);
      result.text.push_back(title);
    }
    if (headings.empty() && last != nullptr && last->has_headings()) {
      width = last->labels.size();
      if (has_blanks())
        place_short_rows(grid, width, last_alignment);
      set_labels(grid, last->labels);
      grid.continues = true;
      // A remark among the rows leaves them under the title above.
      if (std::all_of(top.begin(), top.end(),
                      [&](std::size_t i) { return is_comment(lines[i]); }) &&
          !grid.setup.frequency && !grid.setup.angle)
        grid.setup = last->setup;
      return;
    }
    if (has_blanks())
      place_short_rows(grid, width, alignment);
    last_alignment = alignment;
    set_labels(grid, labels_of(headings, width, titles, table.decimal_mark, grid.assumption));
    if (starts_with_headings(grid)) {
      headings.push_back(table.rows[0].cells);
      table.rows.erase(table.rows.begin());
      set_labels(grid, labels_of(headings, width, titles, table.decimal_mark, grid.assumption));
    }
  }

  const std::string &name;
  const std::vector<std::string_view> lines;
  const Layout layout;
  Grids result;
  std::vector<std::vector<std::size_t>> tops; ///< the lines of text above each grid, and below all
  Alignment last_alignment{0};
};

} // namespace

std::vector<std::size_t> Grid::columns_of(const Quantity quantity) const {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < labels.size(); ++c)
    if (labels[c].quantity == quantity)
      columns.push_back(c);
  return columns;
}

bool Grid::has_headings() const {
  return std::any_of(labels.begin(), labels.end(), std::mem_fn(&Label::is_understood));
}

std::optional<double> Grid::value(const TextRow &row, const std::size_t column,
                                  const Unit &unit) const {
  if (is_gap(row, column))
    return std::nullopt;
  const auto cell = parse_cell(row.cells[column], table.decimal_mark);
  const double number = cell ? cell->number * cell->unit.value_or(unit).factor : 0;
  if (!cell || cell->unit.value_or(unit).dimension != unit.dimension || !std::isfinite(number))
    throw InputError(fmt::format(
        "{}:{}: column {} holds {}; put a number like 1{}5 there, or \"-\" for a gap", table.name,
        row.line, column + 1, quote(row.cells[column]), table.decimal_mark));
  return number;
}

void Grid::check() const {
  if (!flaw.empty())
    throw InputError(flaw);
  std::size_t n_headed = labels.size();
  while (n_headed > 0 && labels[n_headed - 1].text.empty())
    --n_headed;
  for (const TextRow &row : table.rows)
    for (std::size_t c = n_headed; c < row.cells.size(); ++c)
      if (parse_cell(row.cells[c]))
        throw InputError(
            fmt::format("{}:{}: column {} has a number but no heading; head it, and with decimal "
                        "commas separate cells by semicolons",
                        table.name, row.line, c + 1));
  if (table.mark_is_assumed)
    refuse_commas_in_numbers(table);
  refuse_points_for_thousands(table, headings_in(labels));
}

void Grid::mention_unused(const std::set<std::size_t> &used) const {
  if (!continues)
    mention_unused_columns(table, headings_in(labels), used);
}

bool is_gap(const TextRow &row, const std::size_t column) {
  return column >= row.cells.size() || is_blank(row.cells[column]);
}

void set_labels(Grid &grid, std::vector<Label> labels) {
  grid.labels = std::move(labels);
  grid.table.headings.clear();
  for (Label &label : grid.labels) {
    grid.table.headings.push_back(label.text);
    label.heading.text = label.text;
  }
}

void relabel(Grid &grid, const std::string &columns) {
  const Cells cells = split_cells(columns, ',');
  std::vector<Label> labels;
  labels.reserve(cells.size());
  for (const std::string &cell : cells)
    labels.push_back(parse_label(cell, '.'));
  set_labels(grid, std::move(labels));
}

Grids find_grids(const std::string &text, const std::string &name,
                 const std::string &decimal_mark) {
  check_decimal_mark(decimal_mark, name);
  const std::string plain = with_plain_signs(text);
  return GridFinder(plain, name).run(decimal_mark);
}

} // namespace remanence::internal
