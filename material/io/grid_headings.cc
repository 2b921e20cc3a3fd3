#include "material/io/grid_headings.h"

#include "material/io/text_file.h"

#include <algorithm>
#include <utility>

namespace remanence::internal {
namespace {

std::optional<double> bare_number(const std::string &cell, const char decimal_mark) {
  auto value = parse_cell(cell, decimal_mark);
  value = value ? value : parse_cell(cell);
  return value && !value->unit ? std::optional(value->number) : std::nullopt;
}

/// The corner of a table, as in "f (Hz) \ B (T)", names its rows first. Returns the other name.
std::string split_corner(std::string &cell) {
  for (const std::string mark : {"\\", " / ", "/"})
    if (const std::size_t at = cell.find(mark); at != std::string::npos) {
      const Label rows = parse_label(cell.substr(0, at), '.'),
                  columns = parse_label(cell.substr(at + mark.size()), '.');
      if (rows.is_named && columns.is_named &&
          (rows.is_peak() ? columns.quantity == Quantity::frequency
                          : columns.is_peak() && rows.quantity == Quantity::frequency)) {
        cell = std::string(trim(rows.text));
        return columns.text;
      }
    }
  return "";
}

bool holds_bare_numbers(const Cells &cells) {
  return std::any_of(cells.begin(), cells.end(),
                     [](const std::string &cell) { return bare_number(cell, '.').has_value(); });
}

/// Takes out the names that belong to a row of numbers, and not to the column they stand over.
std::string take_names_of_numbers(std::vector<Cells> &rows) {
  std::string names;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const std::size_t first = indent_of(rows[r]);
    if (first == rows[r].size())
      continue;
    std::string &cell = rows[r][first];
    names += " " + split_corner(cell);
    const bool has_name_below = r + 1 < rows.size() && first < rows[r + 1].size() &&
                                parse_label(rows[r + 1][first], '.').is_named;
    if (has_name_below && count_numbers(rows[r]) > 0 && names_an_axis(cell))
      names += " " + std::exchange(cell, "");
  }
  return names;
}

/// The numbers are peaks if the rows are frequencies, and else frequencies.
void apply_numbers(std::vector<Label> &labels, const Cells &numbers, std::string names,
                   const std::string &titles, const char decimal_mark, std::string &assumption) {
  const auto is_number = [&](std::size_t c) { return bare_number(numbers[c], decimal_mark); };
  bool are_peaks = false;
  for (std::size_t c = 0; c < labels.size(); ++c)
    if (is_number(c))
      names += " " + labels[c].text;
    else
      are_peaks = are_peaks || labels[c].quantity == Quantity::frequency;
  const char *si_unit = are_peaks ? "T" : "Hz";
  std::vector<Unit> units = units_in(names, si_unit);
  units = units.empty() ? units_in(titles, si_unit) : units;
  if (units.empty())
    assumption = std::string("the numbers that head its columns are taken to be in ") + si_unit;
  const bool are_of_J = has_word(names, {"j", "jm", "jmax", "polarisation", "polarization"});
  for (std::size_t c = 0; c < labels.size(); ++c)
    if (const auto number = is_number(c)) {
      Label &label = labels[c];
      if (are_peaks ? label.is_peak() : label.quantity == Quantity::frequency)
        label = {};
      (are_peaks ? label.peak : label.setup.frequency) =
          *number * (units.empty() ? 1 : units.back().factor);
      label.text =
          std::string(trim(label.text + (are_peaks && are_of_J ? " J " : " ") + numbers[c]));
    }
}

} // namespace

bool names_an_axis(const std::string &cell) {
  std::string rows = cell;
  split_corner(rows);
  const Label label = parse_label(rows, '.');
  const bool may_be_grade =
      !label.heading.unit && rows.find_first_of("0123456789") != std::string::npos;
  return !may_be_grade && (label.quantity == Quantity::frequency ||
                           label.quantity == Quantity::loss || label.is_peak());
}

bool are_headings(const Cells &cells, const char decimal_mark) {
  if (count_filled(cells) == 0)
    return false;
  const std::string &first = cells[indent_of(cells)];
  const bool is_property = first.back() == ':' || first.back() == '=';
  if (is_property && count_numbers(cells) < 2)
    return false;
  if (holds_bare_numbers(cells))
    return count_numbers(cells) > 1 && (names_an_axis(first) || parse_cell(first));
  std::size_t n_understood = 0;
  for (const std::string &cell : cells)
    n_understood += parse_label(cell, decimal_mark).is_understood() ? 1 : 0;
  // "Frequency, 50 Hz" and "50 Hz, 90 deg" hold for the whole table.
  const Label lead = parse_label(first, decimal_mark);
  const Label last = parse_label(cells[width_of(cells) - 1], decimal_mark);
  if (count_filled(cells) == 2 && last.quantity == Quantity::none &&
      (lead.quantity == Quantity::frequency || lead.quantity == Quantity::angle
           ? !last.peak
           : lead.quantity == Quantity::none &&
                 lead.setup.frequency.has_value() != last.setup.frequency.has_value()))
    return false;
  return n_understood > (lead.is_understood() && indent_of(cells) == 0 ? 1 : 0);
}

std::vector<Label> labels_of(std::vector<Cells> rows, const std::size_t width,
                             const std::string &titles, const char decimal_mark,
                             std::string &assumption) {
  const std::string names = take_names_of_numbers(rows);
  std::vector<Label> labels(width);
  Cells numbers(width);
  for (std::size_t r = rows.size(); r-- > 0;) {
    rows[r].resize(width);
    std::string spanning;
    for (std::size_t c = 0; c < width; ++c) {
      const std::string &own = rows[r][c];
      const bool is_headed = !labels[c].text.empty() || !numbers[c].empty();
      // The first column names the rows, and a name over it spans nothing.
      if (!own.empty())
        spanning = c == 0 && parse_label(own, decimal_mark).is_peak() ? "" : own;
      const std::string &cell = own.empty() && is_headed ? spanning : own;
      if (bare_number(cell, decimal_mark))
        numbers[c] = cell;
      else if (!cell.empty())
        labels[c] = labels[c].text.empty() ? parse_label(cell, decimal_mark)
                                           : merged(parse_label(cell, decimal_mark), labels[c]);
    }
  }
  if (count_filled(numbers) > 0)
    apply_numbers(labels, numbers, names, titles, decimal_mark, assumption);
  return labels;
}

} // namespace remanence::internal
