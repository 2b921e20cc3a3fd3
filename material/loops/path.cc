#include "material/loops/path.h"

#include "material/core/names.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// The axis that a heading such as "Hy" or "B_z" names, or else the first.
unsigned int axis_of(const std::string &name) {
  const std::string word = lower_case(name);
  const bool is_component = !word.empty() && word.back() >= 'x' && word.back() <= 'z' &&
                            (word.size() <= 2 || std::string_view("hb _.").find(word.end()[-2]) !=
                                                     std::string_view::npos);
  return is_component ? word.back() - 'x' : 0;
}

std::vector<double> in_si(const TextTable &table, const std::size_t column, const Unit &unit) {
  std::vector<double> numbers = table.numbers(column);
  for (double &number : numbers)
    number *= unit.factor;
  return numbers;
}

} // namespace

FieldPath read_path(const std::filesystem::path &file, const TableOptions &options) {
  const TextTable table = read_table(file, options);
  const std::vector<Heading> headings = headings_of(table, options);
  const auto has = [&](const char *unit) {
    return std::any_of(headings.begin(), headings.end(),
                       [&](const Heading &h) { return h.unit && h.unit->measures(unit); });
  };
  const auto fail = [&](const std::string &cause) {
    throw InputError(fmt::format(
        "{}: {}; head the columns, or set `columns`, like \"t (s), Hx (A/m), Hy (A/m)\" or "
        "\"B (T)\", with \"-\" for a column to skip",
        table.name, cause));
  };
  if (has("A/m") == has("T"))
    fail(has("T") ? "it has both H and B, and only one can drive the material"
                  : "no column is headed H or B with a unit");

  FieldPath path{has("T"), 1, {}, std::vector<MaterialPoint::Field>(table.rows.size())};
  std::array<bool, 3> is_taken{};
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const auto &[name, unit] = headings[column];
    if (const std::string word = lower_case(name);
        !unit && (word == "t" || word.rfind("time", 0) == 0 || axis_of(word) > 0))
      fail("the column " + quote(name) + " has no unit");
    if (unit && unit->measures("s"))
      path.times = in_si(table, column, *unit);
    if (!unit || !unit->measures(path.is_B ? "T" : "A/m"))
      continue;
    const unsigned int axis = axis_of(name);
    if (std::exchange(is_taken[axis], true) || !is_driving_field(name, path.is_B))
      fail("it is not clear what the column " + quote(name) + " holds");
    path.n_components = std::max(path.n_components, axis + 1);
    const std::vector<double> numbers = in_si(table, column, *unit);
    for (std::size_t row = 0; row < numbers.size(); ++row)
      path.fields[row][axis] = numbers[row];
  }
  for (std::size_t row = 1; row < path.times.size(); ++row)
    if (!(path.times[row] > path.times[row - 1]))
      throw InputError(fmt::format("{}:{}: time does not rise here; correct or remove the row",
                                   table.name, table.rows[row].line));
  return path;
}

Loop follow_path(const std::shared_ptr<const Law> &law, const FieldPath &path) {
  MaterialPoint point(law, path.n_components);
  Loop result{};
  for (std::size_t row = 0; row < path.fields.size(); ++row) {
    const bool is_timed = !path.times.empty();
    const double time_step =
        is_timed && row > 0 ? path.times[row] - path.times[row - 1] : quasi_static;
    path.is_B ? point.apply_b(path.fields[row], time_step)
              : point.apply_h(path.fields[row], time_step);
    result.trace.push_back(
        {is_timed ? path.times[row] : static_cast<double>(row + 1), point.H(), point.B()});
  }
  result.figures.loss = point.loss();
  result.was_guarded = point.was_guarded();
  return result;
}

} // namespace remanence::internal
