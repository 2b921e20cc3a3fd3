#include "material/io/text_table.h"

#include "material/core/names.h"
#include "material/io/text_file.h"
#include "material/io/units.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr std::size_t max_lines = 2'000'000;
constexpr std::size_t max_line_length = 20'000;

bool is_digit(const char c) {
  return c >= '0' && c <= '9';
}

/// Whether `digits` is an integer in groups of three, such as 12,345,678.
bool is_grouped(std::string_view digits, const char group_mark) {
  if (!digits.empty() && (digits[0] == '-' || digits[0] == '+'))
    digits.remove_prefix(1);
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits[0] == '0')
    return false;
  for (std::size_t i = 0; i < digits.size(); ++i)
    if ((digits.size() - i) % 4 == 0 ? digits[i] != group_mark : !is_digit(digits[i]))
      return false;
  return true;
}

std::optional<double> to_number(std::string cell, const char decimal_mark) {
  if (cell.empty() || cell.back() == ',')
    return std::nullopt;
  const std::size_t point = std::min(cell.find(decimal_mark), cell.size());
  for (const char group_mark : {decimal_mark == '.' ? ',' : '.', ' ', '\''})
    if (is_grouped(std::string_view(cell).substr(0, point), group_mark)) {
      cell.erase(std::remove(cell.begin(), cell.end(), group_mark), cell.end());
      break;
    }
  if (decimal_mark == ',' && cell.find('.') != std::string::npos)
    return std::nullopt;
  std::replace(cell.begin(), cell.end(), decimal_mark, '.');
  return parse_number(cell);
}

std::size_t count_numbers(const std::vector<std::string> &cells) {
  return std::count_if(cells.begin(), cells.end(), [](const std::string &cell) {
    return to_number(cell, '.') || to_number(cell, ',');
  });
}

std::size_t count_filled(const std::vector<std::string> &cells) {
  return cells.size() - std::count(cells.begin(), cells.end(), "");
}

bool is_data(const std::vector<std::string> &cells) {
  const std::size_t n_numbers = count_numbers(cells);
  return n_numbers >= 2 && 2 * n_numbers >= count_filled(cells);
}

bool is_comment(std::string_view line) {
  line = trim(line);
  if (line.rfind("#N/A", 0) == 0 || line.find('!') < line.find_first_of(" ,;\t"))
    return line[0] == '!'; // a spreadsheet's error value is a bad cell, not a remark
  return !line.empty() && (line[0] == '#' || line[0] == '%' || line.rfind("//", 0) == 0);
}

std::string_view without_remark(const std::string_view line) {
  return is_comment(line) ? "" : line.substr(0, std::min(line.find(" # "), line.find("\t# ")));
}

/// The separator that makes the most lines into rows of numbers; of equals, the least ambiguous.
char find_separator(const std::vector<std::string_view> &lines) {
  char best = ',';
  std::size_t best_count = 0;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 2000) {
      const auto cells = split_cells(without_remark(lines[i]), separator);
      if (is_data(cells))
        count += count_numbers(cells) == count_filled(cells) ? 2 : 1;
    }
    if (count > best_count) {
      best = separator;
      best_count = count;
    }
  }
  return best;
}

std::vector<std::string> heading_cells(std::string_view line, const char separator) {
  if (is_comment(line))
    line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
  if (separator != ' ')
    return split_cells(line, separator);
  std::vector<std::string> headings;
  for (const std::string &word : split_cells(line, ' ')) {
    const bool is_unit = word.find_first_of("([") == 0;
    if (is_unit && !headings.empty() && headings.back().find_first_of("([") == std::string::npos)
      headings.back() += " " + word;
    else
      headings.push_back(word);
  }
  return headings;
}

/// The nearest line above the data that has a cell for each column, joined with the line above it
/// if it holds units alone.
std::vector<std::string> find_headings(const std::vector<std::string_view> &lines,
                                       const TextRow &first_row, const char separator) {
  std::vector<std::string> units;
  for (std::size_t i = first_row.line - 1; i-- > 0;) {
    std::vector<std::string> cells = heading_cells(lines[i], separator);
    const bool is_rule = lines[i].find_first_not_of("-=_#|,; \t") == std::string_view::npos;
    if (is_rule || count_filled(cells) < 2 || cells.size() + 1 < count_filled(first_row.cells))
      continue;
    if (!units.empty()) {
      for (std::size_t column = 0; column < std::min(cells.size(), units.size()); ++column)
        units[column] = cells[column] + " " + units[column];
      break;
    }
    const bool holds_units = std::all_of(cells.begin(), cells.end(), [](const std::string &cell) {
      return cell.find_first_of("([") == 0 || (cell != "H" && parse_unit(cell));
    });
    if (!holds_units)
      return cells;
    units = std::move(cells);
  }
  return units;
}

char find_decimal_mark(const TextTable &table) {
  const TextRow *doubtful_row = nullptr;
  const std::string *doubtful = nullptr;
  for (const TextRow &row : table.rows)
    for (const std::string &cell : row.cells) {
      const auto with_point = to_number(cell, '.'), with_comma = to_number(cell, ',');
      if (with_point.has_value() != with_comma.has_value())
        return with_point ? '.' : ',';
      if (doubtful == nullptr && with_point && cell.find(',') != std::string::npos) {
        doubtful_row = &row;
        doubtful = &cell;
      }
    }
  if (doubtful == nullptr)
    return '.';
  throw InputError(fmt::format("{}:{}: the comma in {} may mark decimals or thousands; set "
                               "`decimal` to \",\" or \".\"",
                               table.name, doubtful_row->line, quote(*doubtful)));
}

/// The table if every line is one cell: under one heading, "1,5" is then a number, not a pair.
std::optional<TextTable> single_column(const std::vector<std::string_view> &lines,
                                       const std::string &name) {
  TextTable table{name, {}, {}};
  bool has_comma = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::vector<std::string> cells = split_cells(without_remark(lines[i]), '\n');
    if (cells[0].empty())
      continue;
    if (count_numbers(cells) == 0 && count_numbers(split_cells(cells[0], ' ')) +
                                             count_numbers(split_cells(cells[0], ',')) +
                                             count_numbers(split_cells(cells[0], ';')) >
                                         1)
      return std::nullopt;
    if (table.rows.empty() && count_numbers(cells) == 0) {
      table.headings = cells;
      continue;
    }
    has_comma = has_comma || cells[0].find(',') != std::string::npos;
    table.rows.push_back({i + 1, cells});
  }
  const bool has_one_heading = !table.headings.empty() &&
                               table.headings[0].find_first_of(",;\t") == std::string::npos &&
                               table.headings[0].find_first_of("([_") != std::string::npos;
  if (table.rows.empty() || (has_comma && !has_one_heading))
    return std::nullopt;
  return table;
}

/// Under comma separators, an unquoted "1,5" silently shifts every later cell.
void check_widths(const TextTable &table) {
  const auto width = [](const std::vector<std::string> &cells) {
    const auto last = std::find_if(cells.rbegin(), cells.rend(),
                                   [](const std::string &cell) { return !cell.empty(); });
    return static_cast<std::size_t>(cells.rend() - last);
  };
  const std::size_t expected =
      table.headings.empty() ? table.rows[0].cells.size() : table.headings.size();
  for (const TextRow &row : table.rows)
    if (width(row.cells) > expected && count_numbers({row.cells[expected]}) == 1)
      throw InputError(fmt::format("{}:{}: this row has {} cells, not {}; give each column a "
                                   "heading, and with decimal commas separate cells by semicolons",
                                   table.name, row.line, width(row.cells), expected));
}

} // namespace

std::vector<std::string> split_cells(const std::string_view line, const char separator) {
  std::vector<std::string> cells(1);
  bool in_quotes = false;
  for (const char c : line)
    if (c == '"')
      in_quotes = !in_quotes;
    else if (in_quotes || (c != separator && !(separator == ' ' && c == '\t')))
      cells.back() += c;
    else if (separator != ' ' || !cells.back().empty())
      cells.emplace_back();
  if (separator == ' ' && cells.back().empty())
    cells.pop_back();
  for (std::string &cell : cells)
    cell = std::string(trim(cell));
  return cells;
}

std::vector<double> TextTable::numbers(const std::size_t column) const {
  std::vector<double> result;
  for (const TextRow &row : rows) {
    const std::string cell = column < row.cells.size() ? row.cells[column] : "";
    const auto number = to_number(cell, decimal_mark);
    if (!number)
      throw InputError(fmt::format(
          "{}:{}: column {} {}; put a number like 1{}5 there, or remove the row", name, row.line,
          column + 1, cell.empty() ? "is empty" : "holds " + quote(cell), decimal_mark));
    result.push_back(*number);
  }
  return result;
}

TextTable parse_table(const std::string &text, const std::string &name,
                      const std::string &decimal_mark) {
  if (!decimal_mark.empty() && decimal_mark != "." && decimal_mark != ",")
    throw InputError(
        fmt::format(R"({}: `decimal` is {}; set it to "," or ".")", name, quote(decimal_mark)));
  if (static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) > max_lines)
    throw InputError(fmt::format("{}: more than {} lines; thin the table out", name, max_lines));
  const std::string plain = with_plain_signs(text);
  const std::vector<std::string_view> lines = split_lines(plain);
  for (std::size_t i = 0; i < lines.size(); ++i)
    if (lines[i].size() > max_line_length)
      throw InputError(fmt::format("{}:{}: more than {} characters; put one point on each line",
                                   name, i + 1, max_line_length));
  const char separator = find_separator(lines);
  if (auto column = single_column(lines, name)) {
    column->decimal_mark = decimal_mark.empty() ? find_decimal_mark(*column) : decimal_mark[0];
    return *column;
  }

  TextTable table{name, {}, {}};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::vector<std::string> cells = split_cells(without_remark(lines[i]), separator);
    // Among the data, a row that has lost a number is kept, to be reported rather than skipped.
    const bool damaged = !table.rows.empty() && count_numbers(cells) > 0 &&
                         cells.size() <= table.rows[0].cells.size();
    if (damaged || is_data(cells))
      table.rows.push_back({i + 1, std::move(cells)});
  }
  if (table.rows.empty())
    throw InputError(name + ": no rows of numbers; save the table as CSV, with one "
                            "point on each line");
  // So is a damaged first row, which would otherwise pass for a title.
  if (const std::size_t above = table.rows[0].line - 1; above > 0)
    if (const auto cells = split_cells(without_remark(lines[above - 1]), separator);
        cells.size() == table.rows[0].cells.size() && count_numbers(cells) > 0)
      table.rows.insert(table.rows.begin(), {above, cells});
  table.headings = find_headings(lines, table.rows[0], separator);
  table.decimal_mark = decimal_mark.empty() ? find_decimal_mark(table) : decimal_mark[0];
  if (separator == ',' || separator == ' ')
    check_widths(table);
  return table;
}

} // namespace remanence::internal
