#include "material/fit/preamble.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

struct Property {
  const char *name, *unit;
  std::vector<std::string> words, other_things;
  double least, most;
};

/// The first that follows its name in a line, or else the line's only one.
std::optional<double> stated(const Property &property, const std::string &line,
                             const char decimal_mark) {
  if (!has_word(line, property.words) || has_word(line, property.other_things))
    return std::nullopt;
  const std::vector<Statement> all = statements_in(line, property.unit, decimal_mark);
  const auto after = std::find_if(all.begin(), all.end(), [&](const Statement &statement) {
    return has_word(line.substr(0, statement.begin), property.words);
  });
  if (after == all.end() && all.size() != 1)
    return std::nullopt;
  return (after == all.end() ? all[0] : *after).value;
}

std::optional<double> read_property(const Property &property, const Grids &found,
                                    Findings &findings) {
  std::optional<double> result;
  const char mark = found.grids[0].table.decimal_mark;
  const auto is_real = [&](const std::optional<double> &value) {
    return value && *value >= property.least && *value <= property.most;
  };
  for (const TextLine &line : found.text) {
    std::optional<double> value = stated(property, line.text, mark);
    if (!value)
      continue;
    // The marks in "7,650 kg/m3" and "7,650 g/cm3" differ, and only one reading is real.
    if (const auto other = stated(property, line.text, mark == '.' ? ',' : '.');
        !is_real(value) && is_real(other))
      value = other;
    if (!is_real(value) || (result && std::abs(*result / *value - 1) > 1e-3))
      throw InputError(
          fmt::format("{}:{}: a {} of {:g} {} {}; correct it, or remove the line",
                      findings.common.name, line.line, property.name, *value, property.unit,
                      is_real(value) ? "differs from the one above" : "is not that of a core"));
    result = value;
    findings.note(
        fmt::format("the file states a {} of {:g} {}", property.name, *value, property.unit));
  }
  return result;
}

/// In degrees Celsius, where a line names it or is the title of a frequency or an angle.
std::optional<double> temperature_in(const std::string &line) {
  const Setup setup = setup_in(line, '.');
  if ((!has_word(line, {"temperature", "temp", "t"}) && !setup.frequency && !setup.angle) ||
      has_word(line, {"curie", "anneal", "annealed", "annealing", "max", "maximum"}))
    return std::nullopt;
  std::string before = line.substr(0, std::min(line.find("°C"), line.find("degC")));
  if (before.size() == line.size())
    return std::nullopt;
  before.erase(before.find_last_not_of(" \t;,") + 1);
  const auto value = parse_cell(before.substr(before.find_last_not_of("0123456789.,-") + 1));
  return value ? std::optional(value->number) : std::nullopt;
}

} // namespace

void read_preamble(const Grids &found, Findings &findings) {
  findings.common.density = read_property(
      {"density", "kg/m3", {"density", "dichte", "rho"}, {}, 500, 25'000}, found, findings);
  findings.common.thickness =
      read_property({"thickness",
                     "m",
                     {"thickness", "thick", "gauge", "dicke"},
                     {"coating", "insulation", "stack", "core", "ring", "tolerance"},
                     1e-9,
                     0.1},
                    found, findings);
  findings.common.resistivity = read_property(
      {"resistivity", "ohm m", {"resistivity"}, {"coating", "insulation", "surface"}, 1e-8, 1e10},
      found, findings);
  std::optional<double> first;
  for (const TextLine &line : found.text)
    if (const auto celsius = temperature_in(line.text)) {
      first = first.value_or(*celsius);
      findings.common.temperature = 273.15 + *first;
      if (constexpr double tolerance = 3; std::abs(*celsius - *first) > tolerance)
        findings.doubt(
            "its titles state different temperatures, and all are fitted as one material; "
            "if they are not, split the file");
    }
}

} // namespace remanence::internal
