#include "material/io/cells.h"

#include "material/io/text_file.h"

#include <algorithm>
#include <functional>

namespace remanence::internal {
namespace {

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
  // Fortran writes 5.0D+01. Without a point or a sign, "5D1" is more likely a name.
  if (const std::size_t at = cell.find_first_of("Dd");
      at != std::string::npos && (cell.find('.') < at || cell.find_first_of("+-", at) == at + 1))
    cell[at] = 'e';
  return parse_number(cell);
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

std::optional<CellValue> parse_cell(const std::string &cell, const char decimal_mark) {
  if (const auto number = to_number(cell, decimal_mark))
    return CellValue{*number, std::nullopt};
  constexpr const char *in_number = "0123456789+-.,' ";
  std::size_t end = cell.find_first_not_of(in_number);
  if (end < cell.size() && (cell[end] == 'e' || cell[end] == 'E') &&
      cell.find_first_of("0123456789+-", end) == end + 1)
    end = cell.find_first_not_of(in_number, end + 1);
  if (end >= cell.size() || cell[end] == '/' || cell[end] == '(')
    return std::nullopt;
  const auto number = to_number(std::string(trim(cell.substr(0, end))), decimal_mark);
  const auto unit = number ? parse_unit(cell.substr(end)) : std::nullopt;
  if (!number || !unit)
    return std::nullopt;
  return CellValue{*number, unit};
}

std::optional<CellValue> parse_cell(const std::string &cell) {
  const auto value = parse_cell(cell, '.');
  return value ? value : parse_cell(cell, ',');
}

bool starts_like_number(const std::string &cell) {
  const auto first = std::find_if(cell.begin(), cell.end(), [](const char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  });
  return first != cell.end() && is_digit(*first);
}

bool ends_in_number(const std::string &text) {
  const std::string_view line = trim(text);
  return parse_cell(std::string(line.substr(line.find_last_of(" \t=:;,(") + 1))).has_value();
}

std::size_t count_numbers(const Cells &cells) {
  return std::count_if(cells.begin(), cells.end(),
                       [](const std::string &cell) { return parse_cell(cell).has_value(); });
}

std::size_t count_filled(const Cells &cells) {
  return cells.size() - std::count(cells.begin(), cells.end(), "");
}

std::size_t indent_of(const Cells &cells) {
  return std::find_if_not(cells.begin(), cells.end(), std::mem_fn(&std::string::empty)) -
         cells.begin();
}

std::size_t width_of(const Cells &cells) {
  return cells.rend() -
         std::find_if_not(cells.rbegin(), cells.rend(), std::mem_fn(&std::string::empty));
}

} // namespace remanence::internal
