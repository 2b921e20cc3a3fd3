#include "material/io/instruments.h"

#include "material/core/names.h"
#include "material/io/text_file.h"
#include "material/io/units.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace remanence::internal {
namespace {

using Lines = std::vector<std::string_view>;

std::size_t find_line(const Lines &lines, const std::string_view start) {
  return std::find_if(lines.begin(), lines.end(),
                      [&](std::string_view line) { return trim(line).rfind(start, 0) == 0; }) -
         lines.begin();
}

/// Rows with no moment, such as those that only carry a comment, are left out.
InstrumentFile quantum_design(const Lines &lines, const std::string &name) {
  const std::size_t heading_line = find_line(lines, "[Data]") + 1;
  const std::vector<std::string> headings =
      split_cells(heading_line < lines.size() ? lines[heading_line] : "", ',');
  const auto has_values = [&](std::size_t column) {
    return std::any_of(lines.begin() + static_cast<long>(heading_line) + 1, lines.end(),
                       [&](std::string_view line) {
                         const std::vector<std::string> cells = split_cells(line, ',');
                         return column < cells.size() && !cells[column].empty();
                       });
  };
  const auto column_of = [&](const std::vector<std::string> &starts) {
    for (const std::string &start : starts)
      for (std::size_t column = 0; column < headings.size(); ++column)
        if (headings[column].rfind(start, 0) == 0 && has_values(column))
          return column;
    throw InputError(fmt::format(
        "{}: its [Data] has no values of \"{}...)\"; export a measurement of moment against field",
        name, starts[0]));
  };
  const std::size_t field = column_of({"Magnetic Field (", "Field ("});
  const std::size_t moment = column_of({"Moment (", "DC Moment Free Ctr (", "Long Moment ("});
  InstrumentFile file{{name, {headings[field], headings[moment]}, {}}};
  std::vector<std::size_t> conditions;
  for (std::size_t column = 0; column < headings.size(); ++column)
    if (headings[column] == "Temperature (K)" || headings[column] == "Sample Position (deg)") {
      conditions.push_back(column);
      file.table.headings.push_back(headings[column]);
    }
  for (std::size_t i = heading_line + 1; i < lines.size(); ++i)
    if (const auto cells = split_cells(lines[i], ',');
        cells.size() > std::max(field, moment) && !cells[moment].empty()) {
      file.table.rows.push_back({i + 1, {cells[field], cells[moment]}});
      for (const std::size_t column : conditions)
        file.table.rows.back().cells.push_back(column < cells.size() ? cells[column] : "");
    }
  return file;
}

/// The points are the last run of numbers. Their first two columns are as measured, unadjusted.
InstrumentFile micromag(const Lines &lines, const std::string &name) {
  const std::size_t units_line = find_line(lines, "Units of measure"),
                    end = find_line(lines, "MicroMag 2900/3900 Data File ends");
  if (end == lines.size() || units_line == lines.size())
    throw InputError(name +
                     ": this MicroMag file lacks its units or its last line; export it again");
  const std::string units =
      lower_case(std::string(lines[units_line].substr(lines[units_line].find("measure") + 7)));
  InstrumentFile file{{name, {"H (A/m)", "Moment (Am2)"}, {}}};
  if (units.find("cgs") != std::string::npos)
    file.table.headings = {"H (Oe)", "Moment (emu)"};
  else if (units.find("hybrid") != std::string::npos)
    file.table.headings[0] = "mu0H (T)";
  else if (units.find("si") == std::string::npos)
    throw InputError(
        fmt::format("{}:{}: unknown units; export in cgs, SI or Hybrid SI", name, units_line + 1));
  for (std::size_t i = 0; i < end; ++i) {
    std::vector<std::string> cells = split_cells(lines[i], ',');
    const bool is_text = cells.size() == 1 && !cells[0].empty() && !starts_like_number(cells[0]);
    if (is_text && (i == 0 || trim(lines[i - 1]).empty()))
      file.table.rows.clear();
    else if (cells[0].find_first_of("+-") == 0 ||
             (!file.table.rows.empty() && count_filled(cells) > 0)) {
      cells.resize(2);
      file.table.rows.push_back({i + 1, std::move(cells)});
    }
  }
  return file;
}

/// The older layout: one line of settings, rows of field and moment, and a last line.
InstrumentFile micromag_2900(const Lines &lines, const std::string &name) {
  InstrumentFile file{{name, {"H (Oe)", "Moment (emu)"}, {}}};
  file.table.headings_are_assumed = true;
  bool has_ended = false;
  for (std::size_t i = 1; i < lines.size(); ++i)
    if (lines[i].find("Data File ends") != std::string_view::npos)
      has_ended = true;
    else if (!trim(lines[i]).empty())
      file.table.rows.push_back({i + 1, split_cells(lines[i], ',')});
  if (!has_ended)
    throw InputError(name + ": this MicroMag file lacks its last line; export it again");
  return file;
}

/// A count of loops, and for each a title, a count of points, and rows of H and B.
InstrumentFile team32(const Lines &lines, const std::string &name) {
  InstrumentFile file{{name, {"H (A/m)", "B (T)", "loop"}, {}}};
  std::set<double> directions;
  double direction = 0;
  std::size_t at = 0;
  const auto next_line = [&] {
    while (at < lines.size() && trim(lines[at]).empty())
      ++at;
    if (at == lines.size())
      throw InputError(
          name + ": it ends before its counts of loops and points are met; get the whole file");
    return lines[at++];
  };
  const auto next_count = [&] {
    const double count = parse_number(trim(next_line())).value_or(0);
    if (!(count >= 1 && count <= 1e7))
      throw InputError(
          fmt::format("{}:{}: a count belongs here; correct it, or the one above", name, at));
    return static_cast<std::size_t>(count);
  };
  for (std::size_t loop = 0, n_loops = next_count(); loop < n_loops; ++loop) {
    const std::string_view title = next_line();
    if (const std::size_t start = title.find("direction="); start != std::string_view::npos)
      if (const std::string_view rest = title.substr(start + std::string_view("direction=").size());
          const auto degrees = parse_number(rest.substr(0, rest.find_first_not_of("0123456789."))))
        directions.insert(direction = *degrees);
    for (std::size_t row = 0, n_rows = next_count(); row < n_rows; ++row) {
      std::vector<std::string> cells = split_cells(next_line(), ' ');
      cells.resize(2);
      cells.push_back(std::to_string(loop));
      cells.push_back(fmt::format("{}", direction));
      file.table.rows.push_back({at, std::move(cells)});
    }
  }
  if (directions.size() == 1)
    file.angle = direction * pi / 180;
  if (directions.size() > 1)
    file.table.headings.emplace_back("direction (deg)");
  else
    for (TextRow &row : file.table.rows)
      row.cells.pop_back();
  for (; at < lines.size(); ++at)
    if (count_numbers(split_cells(lines[at], ' ')) >= 2)
      throw InputError(fmt::format(
          "{}:{}: this row is beyond the counts of loops and points; correct them", name, at + 1));
  return file;
}

} // namespace

std::optional<InstrumentFile> parse_instrument_file(const std::string &text,
                                                    const std::string &name) {
  const Lines lines = split_lines(text);
  if (find_line(lines, "[Header]") < std::min<std::size_t>(3, lines.size()))
    return find_line(lines, "[Data]") + 1 < lines.size()
               ? quantum_design(lines, name)
               : throw InputError(name + ": it has a [Header] but no [Data]; export it again");
  if (find_line(lines, "MicroMag") < std::min<std::size_t>(3, lines.size()))
    return micromag(lines, name);
  if (!lines.empty() && lines[0].find("900 ASCII Data File") != std::string_view::npos)
    return micromag_2900(lines, name);
  if (const std::size_t title = find_line(lines, "Bmax=");
      title < std::min<std::size_t>(4, lines.size()) && title > 0 && parse_number(trim(lines[0])))
    return team32(lines, name);
  return std::nullopt;
}

} // namespace remanence::internal
