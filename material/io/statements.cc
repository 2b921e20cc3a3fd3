#include "material/io/statements.h"

#include "material/core/names.h"
#include "material/io/cells.h"

#include <remanence/constants.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr const char *digits = "0123456789", *unit_ends = " \t,;:=|()[]{}_@\"\\";

bool is_digit(const char c) {
  return c >= '0' && c <= '9';
}

bool is_letter(const char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::size_t skip(const std::string &text, const char *set, const std::size_t from) {
  return std::min(text.find_first_not_of(set, from), text.size());
}

/// A blank parts thousands in "f = 2 500 Hz", but not in "Loop 2 500 Hz".
std::size_t end_of_number(const std::string &text, const std::size_t begin) {
  std::size_t end = skip(text, digits, begin);
  const std::string before =
      text.substr(begin - std::min<std::size_t>(begin, 12), std::min<std::size_t>(begin, 12));
  const bool may_group = end - begin <= 3 && !has_word(before, {"loop", "sample", "no", "table"});
  const auto goes_on = [&] {
    if (end + 1 >= text.size() || !is_digit(text[end + 1]))
      return false;
    return text[end] == '.' || text[end] == ',' ||
           (text[end] == ' ' && may_group && text.find_first_of(".,", begin) > end &&
            skip(text, digits, end + 1) == end + 4);
  };
  if (begin > 0 && (is_letter(text[begin - 1]) || text[begin - 1] == '-') && text[end] == ' ')
    return end; // a part of a name, as in "H1 400 Hz"
  while (goes_on())
    end = skip(text, digits, end + 1);
  if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E'))
    if (const std::size_t exponent = skip(text, "+-", end + 1); is_digit(text[exponent]))
      end = skip(text, digits, exponent);
  return end;
}

/// The unit from `begin`, which ends at `end`. The degrees of a temperature are none.
std::optional<Unit> unit_at(const std::string &text, const std::size_t begin, std::size_t &end) {
  end = std::min(text.find_first_of(unit_ends, begin), text.size());
  std::string word = text.substr(begin, end - begin);
  word.erase(word.find_last_not_of(".*") + 1);
  if (word.empty() || word[0] == '/')
    return std::nullopt;
  const auto unit = parse_unit(word);
  if (unit && unit->measures("rad")) {
    const std::size_t next = skip(text, " _", end);
    if (has_word(text.substr(next, text.find_first_of(unit_ends, next) - next),
                 {"c", "f", "k", "celsius"}) &&
        text.find_first_of("=:", next) > next + 2)
      return std::nullopt;
  }
  return unit;
}

/// The unit in the brackets that close before `number`, and where they open.
std::optional<Unit> unit_before(const std::string &text, std::size_t &number) {
  const std::size_t close =
      number == 0 ? std::string::npos : text.find_last_not_of(" \t,;:=|\"", number - 1);
  if (close == std::string::npos || (text[close] != ')' && text[close] != ']'))
    return std::nullopt;
  const std::size_t open = text.find_last_of("([", close);
  if (open == std::string::npos)
    return std::nullopt;
  number = open;
  return parse_unit(std::string_view(text).substr(open + 1, close - open - 1));
}

bool ends_a_list(const std::string &text, const Statement &statement) {
  std::string before = text.substr(0, statement.begin);
  before.erase(before.find_last_not_of(' ') + 1);
  for (const std::string link : {"/", "-", "+", " to", " and", " or", "..."})
    if (boost::ends_with(before, link)) {
      before.erase(before.size() - link.size());
      return ends_in_number(before);
    }
  return false;
}

std::optional<double> sole_statement(const std::string &text, const std::string &si_unit,
                                     const char decimal_mark) {
  const std::vector<Statement> statements = statements_in(text, si_unit, decimal_mark);
  const auto differs = [&](const Statement &other) { return other.value != statements[0].value; };
  if (statements.empty() || statements[0].ends_a_list ||
      std::any_of(statements.begin(), statements.end(), differs))
    return std::nullopt;
  return statements[0].value;
}

} // namespace

std::vector<Statement> statements_in(const std::string &text, const std::string &si_unit,
                                     const char decimal_mark) {
  std::vector<Statement> statements;
  for (std::size_t at = 0; (at = text.find_first_of(digits, at)) != std::string::npos;) {
    const std::size_t number_end = end_of_number(text, at);
    const bool is_negative = at > 0 && text[at - 1] == '-' &&
                             (at == 1 || !(is_digit(text[at - 2]) || is_letter(text[at - 2])));
    const bool lacks_zero = at > 0 && text[at - 1] == '.' && (at == 1 || !is_letter(text[at - 2]));
    const std::string number = (lacks_zero ? "0." : "") + text.substr(at, number_end - at);
    auto value = parse_cell(number, decimal_mark);
    value = value ? value : parse_cell(number);
    Statement statement{0, is_negative ? at - 1 : at, number_end};
    auto unit = unit_at(text, skip(text, " \t_,;|\"", number_end), statement.end);
    if (!unit) {
      statement.end = number_end;
      unit = unit_before(text, statement.begin);
    }
    at = statement.end;
    if (value && unit && unit->measures(si_unit)) {
      statement.value = (is_negative ? -1 : 1) * value->number * unit->factor;
      statement.ends_a_list = ends_a_list(text, statement);
      statements.push_back(statement);
    }
  }
  return statements;
}

std::vector<Unit> units_in(const std::string &text, const std::string &si_unit) {
  const std::string plain = with_plain_operators(text);
  std::vector<Unit> units;
  for (std::size_t at = 0, end = 0; (at = skip(plain, unit_ends, end)) < plain.size();) {
    auto unit = unit_at(plain, at, end);
    if (const std::size_t slash = plain.find('/', at); !unit && slash < end)
      unit = unit_at(plain, slash + 1, end); // as in "f/kHz"
    if (unit && unit->measures(si_unit) && !ends_in_number(plain.substr(0, at)))
      units.push_back(*unit);
  }
  return units;
}

bool has_word(const std::string &text, const std::vector<std::string> &words) {
  std::string letters = lower_case(text);
  std::replace_if(
      letters.begin(), letters.end(), [](const char c) { return !is_letter(c); }, ' ');
  const Cells own = split_cells(letters, ' ');
  return std::find_first_of(own.begin(), own.end(), words.begin(), words.end()) != own.end();
}

Setup setup_in(const std::string &text, const char decimal_mark) {
  Setup setup{sole_statement(text, "Hz", decimal_mark), sole_statement(text, "rad", decimal_mark)};
  if (!setup.frequency && has_word(text, {"dc", "static", "quasistatic"}) &&
      !has_word(text, {"hz", "khz", "bias", "biased", "offset"}))
    setup.frequency = 0;
  const bool is_along = has_word(text, {"rd"}) || boost::icontains(text, "rolling dir"),
             is_across = has_word(text, {"td"}) || boost::icontains(text, "transverse dir");
  if (!setup.angle && is_along != is_across &&
      !has_word(text, {"to", "across", "from", "and", "deg", "degrees"}))
    setup.angle = is_along ? 0 : pi / 2;
  return setup;
}

} // namespace remanence::internal
