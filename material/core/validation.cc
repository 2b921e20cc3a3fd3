#include "material/core/validation.h"

#include "material/core/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence {

Parameter Parameter::choice(std::string name, std::vector<std::string> words, std::string meaning) {
  const Parameter parameter{std::move(name), Kind::choice,       "",
                            Range::any(),    std::move(meaning), std::move(words)};
  return parameter.optional(Value(parameter.choices.at(0)));
}

Parameter Parameter::table(std::string name, std::vector<Column> columns, std::string meaning) {
  return {std::move(name),   Kind::table, "", Range::any(), std::move(meaning), {},
          std::move(columns)};
}

Parameter Parameter::optional(std::optional<Value> value) const {
  Parameter copy = *this;
  copy.required = false;
  copy.fallback = std::move(value);
  return copy;
}

namespace internal {
namespace {

void check_range(const Parameter &parameter, const Value::Numbers &numbers) {
  for (const double number : numbers)
    if (!contains(parameter.range, number))
      throw ParameterError(parameter.name,
                           fmt::format("{:g}{}{} is out of range; give a number that is {}", number,
                                       parameter.unit.empty() ? "" : " ", parameter.unit,
                                       describe(parameter.range)));
}

std::string checked_choice(const Parameter &parameter, const Value &value) {
  const std::string word = value.holds<std::string>() ? value.word() : "";
  if (const auto found = find_choice(word, parameter.choices))
    return parameter.choices[*found];
  throw ParameterError(parameter.name, fmt::format("unknown choice {}; {}", quote(word),
                                                   suggest(word, parameter.choices)));
}

void check_table(const Parameter &parameter, const Value &value) {
  const ParameterError misshapen(parameter.name,
                                 fmt::format("give a table of two or more rows of {}",
                                             fmt::join(names_of(parameter.columns), " and ")));
  if (!value.holds<Value::Columns>() || value.columns().size() != parameter.columns.size())
    throw ParameterError(misshapen);
  for (const Value::Numbers &column : value.columns()) {
    if (column.size() < 2 || column.size() != value.columns().front().size())
      throw ParameterError(misshapen);
    check_range(parameter, column);
  }
}

void check(const Parameter &parameter, Value &value) {
  if (parameter.kind == Parameter::Kind::choice) {
    value = checked_choice(parameter, value);
    return;
  }
  if (parameter.kind == Parameter::Kind::table)
    return check_table(parameter, value);
  const std::size_t most = parameter.kind == Parameter::Kind::number ? 1 : 3;
  if (!value.holds<Value::Numbers>() || value.numbers().empty() || value.numbers().size() > most)
    throw ParameterError(parameter.name,
                         most == 1 ? "give one number" : "give one, two or three numbers");
  check_range(parameter, value.numbers());
}

} // namespace

bool contains(const Range &range, const double number) {
  return std::isfinite(number) && number <= range.upper &&
         (range.excludes_lower ? number > range.lower : number >= range.lower);
}

std::string describe(const Range &range) {
  const bool has_lower = std::isfinite(range.lower), has_upper = std::isfinite(range.upper);
  if (!has_lower)
    return has_upper ? fmt::format("at most {:g}", range.upper) : "finite";
  if (has_upper && !range.excludes_lower)
    return fmt::format("from {:g} to {:g}", range.lower, range.upper);
  return fmt::format("{} {:g}", range.excludes_lower ? "above" : "at least", range.lower) +
         (has_upper ? fmt::format(" and at most {:g}", range.upper) : "");
}

std::optional<std::size_t> find_choice(const std::string &word,
                                       const std::vector<std::string> &words) {
  auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end())
    found = std::find_if(words.begin(), words.end(), [&](const std::string &other) {
      return lower_case(other) == lower_case(word);
    });
  if (found == words.end())
    return std::nullopt;
  return found - words.begin();
}

Parameters validated(const std::vector<Parameter> &table, Parameters given) {
  const std::vector<std::string> names = names_of(table);
  for (const auto &[name, value] : given)
    if (std::count(names.begin(), names.end(), name) == 0)
      throw ParameterError(name, "unknown parameter; " + suggest(name, names));
  for (const Parameter &parameter : table)
    if (const auto found = given.find(parameter.name); found != given.end())
      check(parameter, found->second);
    else if (parameter.fallback)
      given[parameter.name] = *parameter.fallback;
    else if (parameter.required)
      throw ParameterError(parameter.name, "missing; add it. " + parameter.meaning);
  return given;
}

void require_rising(const std::string &parameter, const Column &column,
                    const std::vector<double> &values) {
  for (std::size_t row = 1; row < values.size(); ++row)
    if (!(values[row] > values[row - 1]))
      throw ParameterError(
          parameter, fmt::format("the table is not monotone: {0} goes from {1:g} to {2:g} {3} at "
                                 "data row {4}; correct or remove that row, so that {0} rises",
                                 column.name, values[row - 1], values[row], column.unit, row + 1));
}

std::array<std::vector<double>, 2> rising_from_origin(const std::string &parameter,
                                                      const std::vector<Column> &columns,
                                                      const Value::Columns &table) {
  std::array<std::vector<double>, 2> points = {table[0], table[1]};
  const bool lacks_origin = points[0][0] > 0 && points[1][0] > 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    require_rising(parameter, columns[i], points[i]);
    if (lacks_origin)
      points[i].insert(points[i].begin(), 0.0);
  }
  if (points[0][0] != 0 || points[1][0] != 0)
    throw ParameterError(parameter,
                         fmt::format("it starts at {} = {:g}, {} = {:g}; give the first quadrant "
                                     "of a curve through the origin",
                                     columns[0].name, points[0][0], columns[1].name, points[1][0]));
  return points;
}

void require_only_if(const Parameters &parameters, const std::string &name, const bool needed,
                     const std::string &user) {
  if ((parameters.count(name) != 0) != needed)
    throw ParameterError(name, needed ? "missing; " + user + " needs it"
                                      : "only " + user + " uses it; remove it, or change that");
}

} // namespace internal
} // namespace remanence
