#include "material/loops/path.h"

#include "material/core/names.h"
#include "material/io/table_choice.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// Whether the name alone suggests that the column belongs to the path.
bool may_drive(const Heading &heading) {
  const std::string name = lower_case(heading.name);
  return heading.axis > 0 || name.find_first_of("hb") == 0 ||
         (heading.meaning != Meaning::unknown && heading.meaning != Meaning::label &&
          heading.meaning != Meaning::none);
}

bool has_field(const std::vector<Heading> &headings) {
  return std::any_of(headings.begin(), headings.end(), [](const Heading &heading) {
    return heading.meaning == Meaning::H || heading.meaning == Meaning::B ||
           heading.measures("A/m") || heading.measures("T");
  });
}

} // namespace

FieldPath parse_path(const std::string &text, const std::string &name,
                     const TableOptions &options) {
  const std::vector<TextTable> parts =
      tables_that_serve(parse_tables(text, name, options.decimal), has_field);
  const TextTable table = joined(parts);
  check_layout(table, options);
  const std::vector<Heading> headings = headings_of(table, options);
  const auto has = [&](const char *unit) {
    return std::any_of(headings.begin(), headings.end(),
                       [&](const Heading &heading) { return heading.measures(unit); });
  };
  const auto fail = [&](const std::string &cause) {
    throw InputError(fmt::format(
        "{}: {}; head the columns, or set `columns`, like \"t (s), Hx (A/m), Hy (A/m)\" or "
        "\"B (T)\", with \"-\" for a column to skip",
        table.place(), cause));
  };
  if (has("A/m") && has("T"))
    fail("it has both H and B, and only one can drive the material");

  FieldPath path{has("T"), 1, {}, std::vector<MaterialPoint::Field>(table.rows.size())};
  std::array<bool, 3> is_taken{};
  std::set<std::size_t> used;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const Heading &heading = headings[column];
    const bool is_time = heading.measures("s"),
               is_field = heading.measures(path.is_B ? "T" : "A/m");
    if (!is_time && !is_field && !may_drive(heading))
      continue;
    if (const std::string obstacle = heading.obstacle(); !obstacle.empty())
      fail(obstacle);
    const bool is_clear = is_time ? path.times.empty()
                                  : is_field && !std::exchange(is_taken[heading.axis], true) &&
                                        is_driving_field(heading.name, path.is_B);
    if (!is_clear)
      fail("it is not clear what the column " + quote(heading.text) + " holds");
    used.insert(column);
    const std::vector<double> numbers = in_si(table, column, heading);
    if (is_time) {
      path.times = numbers;
      continue;
    }
    path.n_components = std::max(path.n_components, heading.axis + 1);
    for (std::size_t row = 0; row < numbers.size(); ++row)
      path.fields[row][heading.axis] = numbers[row];
  }
  if (is_taken == std::array<bool, 3>{})
    fail("no column is headed H or B with a unit");
  mention_unused_columns(table, headings, used);
  mention_joining(parts);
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
  for (const std::string &channel : law->loss_names())
    result.figures.losses[channel] = point.loss(channel);
  for (const TracePoint &at : result.trace)
    result.figures.tip_H = std::max(result.figures.tip_H, std::hypot(at.H[0], at.H[1], at.H[2]));
  result.was_guarded = point.was_guarded();
  return result;
}

} // namespace remanence::internal
