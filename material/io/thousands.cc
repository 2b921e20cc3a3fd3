#include "material/io/thousands.h"

#include "material/core/names.h"
#include "material/core/plausibility.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace remanence::internal {
namespace {

enum class Sign { none, decimals, thousands };

/// In T and A/m: a curve that ends below the first shows no material, and no laboratory's steady
/// field reaches the others.
constexpr double faintest_B = 0.01, strongest_B = 50, strongest_H = 4e7;

/// One column, read with one decimal mark.
struct Reading {
  double peak = 0;
  double roughness = 1; ///< the path of its numbers over their range; 1 if they only rise or fall

  Reading(const TextTable &table, const std::size_t column, const char mark, const Unit &unit) {
    std::vector<double> numbers;
    for (const TextRow &row : table.rows)
      if (column < row.cells.size())
        if (const auto value = parse_cell(row.cells[column], mark))
          numbers.push_back(value->number * value->unit.value_or(unit).factor);
    if (numbers.empty())
      return;
    double path = 0;
    for (std::size_t i = 1; i < numbers.size(); ++i)
      path += std::abs(numbers[i] - numbers[i - 1]);
    const auto [low, high] = std::minmax_element(numbers.begin(), numbers.end());
    peak = std::max(-*low, *high);
    if (*high > *low)
      roughness = path / (*high - *low);
  }

  bool is_monotone() const { return roughness < 1 + 1e-9; }
};

Sign sign_in(const TextTable &table, const std::size_t column, const Heading &heading) {
  const Unit unit = heading.unit.value_or(Unit{});
  const Reading decimals(table, column, '.', unit), thousands(table, column, ',', unit);
  if ((heading.measures("T") && thousands.peak > strongest_B) ||
      (heading.measures("A/m") && thousands.peak > strongest_H))
    return Sign::decimals;
  if (decimals.is_monotone() != thousands.is_monotone())
    return thousands.is_monotone() ? Sign::thousands : Sign::decimals;
  // In a loop, the wrong reading jumps by its whole range where the numbers pass 1000.
  constexpr double clear_jump = 0.5;
  if (const double gain = decimals.roughness - thousands.roughness; std::abs(gain) > clear_jump)
    return gain > 0 ? Sign::thousands : Sign::decimals;
  const bool is_flux = heading.meaning == Meaning::B || heading.meaning == Meaning::J;
  // Whoever marks thousands with points does not part cells with commas.
  return is_flux && heading.measures("T") && table.separator != ',' && decimals.peak < faintest_B &&
                 thousands.peak < largest_real_polarisation
             ? Sign::thousands
             : Sign::none;
}

} // namespace

void refuse_points_for_thousands(const TextTable &table, const std::vector<Heading> &headings) {
  if (!table.mark_is_assumed)
    return;
  std::set<Sign> signs;
  std::string example;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const auto row = std::find_if(table.rows.begin(), table.rows.end(), [&](const TextRow &any) {
      return column < any.cells.size() && any.cells[column].find('.') != std::string::npos &&
             parse_cell(any.cells[column]);
    });
    if (row == table.rows.end() || headings[column].meaning == Meaning::label)
      continue;
    signs.insert(sign_in(table, column, headings[column]));
    if (example.empty())
      example =
          fmt::format("{}:{}: the point in {}", table.name, row->line, quote(row->cells[column]));
  }
  if (signs.count(Sign::thousands) != 0 ||
      (table.separator == ';' && signs == std::set{Sign::none}))
    throw InputError(example + R"( may mark decimals or thousands; set `decimal` to "." for )"
                               R"(decimals, or to "," for thousands)");
}

} // namespace remanence::internal
