#include "material/io/table_layout.h"

#include "material/core/names.h"
#include "material/io/heading.h"
#include "material/io/text_file.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr std::size_t nowhere = std::string::npos;

std::string_view without_remark(const std::string_view line) {
  return is_comment(line) ? "" : line.substr(0, std::min(line.find(" # "), line.find("\t# ")));
}

/// The blank-separated words, with each that `continues` the last one joined to it.
template <typename Continues>
Cells grouped_words(const std::string_view line, const Continues &continues) {
  Cells cells;
  for (const std::string &word : split_cells(line, ' '))
    if (!cells.empty() && continues(cells.back(), word))
      cells.back() += " " + word;
    else
      cells.push_back(word);
  return cells;
}

bool is_unit_of(const std::string &number, const std::string &word) {
  return !starts_like_number(word) && parse_cell(number + " " + word);
}

bool names_several_columns(const std::string &heading) {
  return std::any_of(std::begin("\t;,"), std::end("\t;,") - 1, [&](const char separator) {
    const Cells cells = split_cells(heading, separator);
    return count_filled(cells) > 1 && parse_heading(cells[0]).unit;
  });
}

/// Whether every line is one cell: under one heading, "1,5" is then a number, not a pair.
bool is_single_column(const std::vector<std::string_view> &lines) {
  std::string heading;
  bool has_rows = false, has_comma = false;
  for (const std::string_view line : lines) {
    const std::string cell = split_cells(without_remark(line), '\n')[0];
    if (parse_cell(cell)) {
      has_rows = true;
      has_comma = has_comma || cell.find(',') != nowhere;
    } else if (count_numbers(split_cells(cell, ' ')) > 1 ||
               count_numbers(split_cells(cell, ',')) > 1 ||
               count_numbers(split_cells(cell, ';')) > 1) {
      return false;
    } else if (!has_rows && !cell.empty()) {
      heading = cell;
    }
  }
  const bool has_one_heading =
      heading.find_first_of(",;\t") == nowhere && heading.find_first_of("([_") != nowhere;
  return has_rows && (has_one_heading || !has_comma) && !names_several_columns(heading);
}

/// Blanks stand inside headings too, so the reading that gives one to each column is taken.
Cells headings_between_blanks(const std::string_view line, const std::size_t width) {
  Cells with_brackets = grouped_words(line, [](const std::string &last, const std::string &word) {
    const std::size_t open = last.find_first_of("([");
    return open == nowhere ? word.find_first_of("([") == 0
                           : last.find_first_of(")]", open) == nowhere;
  });
  Cells by_gaps = split_cells(boost::replace_all_copy(std::string(line), "  ", "\t"), '\t');
  by_gaps.erase(std::remove(by_gaps.begin(), by_gaps.end(), ""), by_gaps.end());
  const Cells up_to_units =
      grouped_words(line, [](const std::string &last, const std::string & /*word*/) {
        return !parse_heading(last).unit;
      });
  for (const Cells &reading : {by_gaps, with_brackets, split_cells(line, ','), up_to_units})
    if (reading.size() == width)
      return reading;
  return with_brackets;
}

} // namespace

bool is_comment(std::string_view line) {
  line = trim(line);
  const std::string_view word = line.substr(0, line.find_first_of(" ,;\t"));
  if (word == "#N/A" || word == "#NAME?" || word.find('!') != nowhere)
    return line[0] == '!'; // a spreadsheet's error value is a bad cell, not a remark
  return !line.empty() && (line[0] == '#' || line[0] == '%' || line.rfind("//", 0) == 0);
}

bool is_rule(const std::string_view line) {
  return line.find_first_not_of("-=_#|,;:+\" \t") == nowhere;
}

bool is_placeholder(const std::string &cell) {
  static const Cells words = {"n/a", "na",   "n.a.", "nan",  "-nan",
                              "inf", "-inf", "null", "none", "?"};
  return (cell.size() > 1 && cell[0] == '#') ||
         std::count(words.begin(), words.end(), lower_case(cell)) != 0;
}

bool is_factor_of_one(const std::string &cell) {
  std::string text = lower_case(with_plain_operators(cell));
  text.erase(std::remove_if(text.begin(), text.end(),
                            [](char c) { return std::string_view(" ()[]").find(c) != nowhere; }),
             text.end());
  return text == "x1" || text == "*1";
}

bool holds_units(const Cells &cells) {
  return count_numbers(cells) < count_filled(cells) &&
         std::all_of(cells.begin(), cells.end(), [](const std::string &cell) {
           if (cell.empty() || cell == "-" || is_factor_of_one(cell) ||
               (cell != "H" && cell != "J" && parse_unit(cell)))
             return true;
           const Heading heading = parse_heading(cell);
           return heading.meaning == Meaning::none && (heading.unit || heading.has_factor);
         });
}

Layout::Layout(const std::vector<std::string_view> &lines) {
  if (is_single_column(lines))
    return;
  // The separator that makes the most lines into rows of numbers; of equals, the least ambiguous.
  // If no line has two numbers, a column is empty, and its rows are still wanted for the message.
  for (const bool lacks_cells : {false, true}) {
    may_lack_cells = lacks_cells;
    char best = ',';
    std::size_t best_score = 0;
    for (const char candidate : {'\t', ';', '|', ',', ' '}) {
      mark = candidate;
      if (const std::size_t points = score(lines); points > best_score) {
        best = candidate;
        best_score = points;
      }
    }
    mark = best;
    if (best_score > 0)
      return;
  }
}

std::size_t Layout::score(const std::vector<std::string_view> &lines) const {
  constexpr std::size_t n_samples = 2000;
  std::size_t points = 0;
  for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / n_samples) {
    const Cells row = cells(lines[i]);
    if (is_data(row))
      points += count_numbers(row) == count_filled(row) ? 2 : 1;
    else if (may_lack_cells && mark != ' ' && row.size() > 1)
      ++points;
  }
  return points;
}

Cells Layout::cells(const std::string_view line) const {
  return mark == ' ' ? grouped_words(without_remark(line), is_unit_of)
                     : split_cells(without_remark(line), mark);
}

Cells Layout::heading_cells(std::string_view line, const std::size_t width) const {
  if (is_comment(line))
    line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
  if (mark == ' ')
    return headings_between_blanks(line, width);
  Cells cells = split_cells(line, mark);
  // Headings may be typed with blanks over rows that a program wrote with tabs.
  if (cells.size() == 1 && width > 1)
    if (Cells typed = headings_between_blanks(line, width);
        typed.size() == width &&
        std::all_of(typed.begin(), typed.end(), [](const std::string &cell) {
          return cell.find_first_of("([") != nowhere && parse_heading(cell).unit;
        }))
      return typed;
  return cells;
}

bool Layout::is_data(const Cells &cells) const {
  const std::size_t n_numbers = count_numbers(cells);
  return may_lack_cells ? n_numbers >= 1 : n_numbers >= 2 && 2 * n_numbers >= count_filled(cells);
}

bool Layout::is_damaged_row(const Cells &cells, const std::size_t width) const {
  const std::size_t n_filled = count_filled(cells);
  const auto count_like_numbers = [](const Cells &all) -> std::size_t {
    return std::count_if(all.begin(), all.end(), [](const std::string &cell) {
      return starts_like_number(cell) || is_placeholder(cell);
    });
  };
  const std::size_t n_like = count_like_numbers(cells);
  if (n_filled != 1) {
    const std::size_t n_with_digits =
        std::count_if(cells.begin(), cells.end(), [](const std::string &cell) {
          return cell.find_first_of("0123456789") != nowhere;
        });
    return n_filled > 1 && ((n_like > 0 && (n_filled <= width || 2 * n_like >= n_filled)) ||
                            (n_with_digits == n_filled && n_filled == width));
  }
  // Alone on its line, "50 Hz" is a title and "1) estimated" a note.
  const std::string &cell = cells[indent_of(cells)];
  if (const auto value = parse_cell(cell); value && value->unit)
    return !value->unit->measures("Hz") && !value->unit->measures("rad");
  const Cells words = grouped_words(boost::replace_all_copy(cell, ";", " "), is_unit_of);
  return n_like == 1 && (words.size() == 1 ? cell.find("°") == nowhere
                                           : count_like_numbers(words) > 1 &&
                                                 2 * count_like_numbers(words) > words.size());
}

} // namespace remanence::internal
