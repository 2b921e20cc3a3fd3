#include "material/io/heading.h"

#include "material/core/names.h"
#include "material/io/cells.h"
#include "material/io/text_file.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t longest_heading = 200;
constexpr std::size_t nowhere = std::string::npos;

bool is_one_of(const char c, const std::string_view set) {
  return set.find(c) != nowhere;
}

std::string with_round_brackets(std::string text) {
  boost::replace_all(text, "（", "(");
  boost::replace_all(text, "）", ")");
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '[' || c == '{'; }, '(');
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ']' || c == '}'; }, ')');
  return text;
}

/// In a heading, one letter may have lost its case too. "H" and "J" are fields, and not the henry
/// and the joule.
std::optional<Unit> parse_unit_in_heading(std::string_view text) {
  if (text.size() > 1 && text.front() == '(' && text.find(')') == text.size() - 1)
    text = trim(text.substr(1, text.size() - 2));
  if (boost::istarts_with(text, "in ") || boost::starts_with(text, "/ "))
    text.remove_prefix(2);
  if (text == "H" || text == "J")
    return std::nullopt;
  for (const char *spelling : {"T", "G", "s", "A", "V"})
    if (boost::iequals(text, spelling))
      return parse_unit(spelling);
  return text == "-" ? Unit{} : parse_unit(text);
}

/// A number in a heading that scales the column.
struct Factor {
  std::size_t begin, end; ///< with its sign of multiplication or division
  char sign;              ///< '*', '/', or 0 for none
  double value;           ///< 0 if it is not plainly a power of ten
};

/// The number that starts at `begin`, such as "1000", "1e3", "10^3" or "10^(-3)".
Factor read_number(const std::string &text, const std::size_t begin) {
  const auto skip = [&](const char *set, std::size_t from) {
    return std::min(text.find_first_not_of(set, from), text.size());
  };
  std::size_t end = skip("0123456789.,", begin);
  while (is_one_of(text[end - 1], ".,"))
    --end;
  std::string number = text.substr(begin, end - begin);
  if (end < text.size() && (is_one_of(text[end], "^eE") || (number == "10" && text[end] == '-'))) {
    const std::size_t start = skip("^eE", end), digits = skip("(+-", start),
                      stop = skip("0123456789", digits);
    if (stop > digits) {
      // "10e3" is written for 1000 as often as for 10000.
      const bool is_clear = number == (is_one_of(text[end], "eE") ? "1" : "10");
      const bool is_enclosed = text[start] == '(';
      number = is_clear ? "1e" + text.substr(start + (is_enclosed ? 1 : 0),
                                             stop - start - (is_enclosed ? 1 : 0))
                        : "0";
      end = std::min(stop + (is_enclosed ? 1 : 0), text.size());
    }
  }
  const auto value = boost::ends_with(number, ".000") ? std::nullopt : parse_cell(number, '.');
  const double exponent = value && value->number > 0 ? std::log10(value->number) : 0.5;
  const bool is_power =
      std::abs(exponent - std::round(exponent)) < 1e-12 && std::abs(exponent) <= 12;
  return {begin, end, 0, value && is_power ? value->number : 0};
}

/// The text from `from` to the end of its bracket.
std::string_view rest_of_bracket(const std::string &text, const std::size_t from) {
  const std::size_t start = std::min(text.find_first_not_of(" *_", from), text.size());
  return trim(std::string_view(text).substr(start, text.find_first_of("()", start) - start));
}

std::optional<Factor> find_factor(const std::string &text) {
  for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != nowhere;) {
    Factor factor = read_number(text, at);
    const std::string before(trim(text.substr(0, at)));
    const std::string number = text.substr(at, factor.end - at);
    const std::string after = lower_case(std::string(rest_of_bracket(text, factor.end)));
    const bool stands_alone = at == 0 || is_one_of(text[at - 1], " _(*/xX");
    const bool has_exponent = number.find_first_of("^eE") != nowhere;
    const bool is_power = factor.value != 0 && factor.value != 1;
    at = factor.end;
    if (!stands_alone || factor.value == 1 || boost::ends_with(before, " at") ||
        boost::starts_with(after, "pi") || boost::starts_with(after, "π") ||
        (after == "hz" && !has_exponent))
      continue;
    const char last = before.empty() ? '(' : before.back();
    const bool ends_word = before.size() > 1 && !is_one_of(before.end()[-2], " _()");
    if (last == '*' || last == '/' || (is_one_of(last, "xX") && (is_power || !ends_word))) {
      factor.sign = last == '/' ? '/' : '*';
      factor.begin = text.rfind(last, factor.begin);
      // In "Hy x 10" and "Hx 10^3" the letter after H is an axis; in "Hx10^3" it is not.
      if (ends_word && is_one_of(last, "xX") && text[factor.begin + 1] == ' ')
        ++factor.begin;
      return factor;
    }
    const auto unit =
        after.empty() ? std::nullopt : parse_unit_in_heading(rest_of_bracket(text, factor.end));
    if (has_exponent || (is_power && unit && !unit->measures("rad")) ||
        (is_power && text[at] == '*'))
      return factor;
  }
  return std::nullopt;
}

/// "10^3 A/m" is a unit and "H / 1000" a quotient, whoever writes them. Other forms go both ways.
bool is_certain(const Factor &factor, const std::string &text) {
  const std::string before(trim(text.substr(0, factor.begin)));
  const std::string_view after = rest_of_bracket(text, factor.end);
  if (factor.sign == '/')
    return !before.empty() && before.find('(') == nowhere && !parse_heading(before).unit;
  return !after.empty() && parse_unit_in_heading(after) &&
         (factor.sign == 0 || before.empty() || before.back() == '(');
}

/// Removes the longest ending that reads as a unit. Alone, "T" could be a name.
std::optional<Unit> take_ending(std::string &text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool may_start =
        text[i] == '(' || (i == 0 ? text.find('/') != nowhere : is_one_of(text[i - 1], " _/,"));
    const std::string ending(trim(std::string_view(text).substr(i)));
    if (!may_start || ending.empty() || is_one_of(ending[0], "/-1") ||
        (ending[0] == 'H' && ending != "Hz" && (i == 0 || ending != "H/m")))
      continue;
    if (ending[0] != '(' && text.find('(') < i && ends_in_number(text.substr(0, i)))
      continue; // a condition, as in "B (T) at 50 Hz"
    // Outside brackets a blank parts the name from the unit, unless an exponent shows a product.
    std::string tight = boost::replace_all_copy(ending, " /", "/");
    boost::replace_all(tight, "/ ", "/");
    if (ending[0] != '(' && tight.find(' ') != nowhere && !is_one_of(ending.back(), "123"))
      continue;
    if (const auto unit = parse_unit_in_heading(ending); unit && !unit->measures("")) {
      text.erase(i);
      return unit;
    }
  }
  return std::nullopt;
}

/// Removes a unit in brackets, as in "B (T) at 50 Hz" or "H (A/m, peak)". After a `first` unit,
/// only one of its kind counts.
std::optional<Unit> take_bracket(std::string &text, const std::optional<Unit> &first) {
  for (std::size_t open = 0; (open = text.find('(', open)) != nowhere; ++open) {
    const std::size_t close = text.find_first_of(",;)", open);
    if (close == nowhere)
      break;
    const auto unit = parse_unit_in_heading(trim(text.substr(open + 1, close - open - 1)));
    if (unit && (!first || first->dimension == unit->dimension)) {
      text.replace(open, close + 1 - open, " ");
      return unit;
    }
  }
  return std::nullopt;
}

/// Takes away a mark after the unit, as in "B (T)*", "B (T)^1" or "B (T) (a)".
void drop_footnote_mark(std::string &text) {
  for (const char *dagger : {"†", "‡"})
    boost::replace_all(text, dagger, "*");
  text.erase(text.find_last_not_of("* ") + 1);
  const std::size_t close = text.find(')');
  if (close == nowhere)
    return;
  const std::size_t mark = text.find_first_not_of(" ^(", close + 1);
  if (mark != nowhere && is_one_of(text[mark], "123456789abcd") &&
      text.find_first_not_of(')', mark + 1) == nowhere)
    text.erase(close + 1);
}

bool spells_factor(const std::string &text) {
  return boost::icontains(text, "thousands") || boost::icontains(text, "millions");
}

bool has_stray_factor(const std::string &name) {
  const std::string last = name.substr(name.find_last_of(" _(") + 1);
  return find_factor(name) || spells_factor(name) ||
         (boost::starts_with(last, "100") && last.find_first_not_of("0x)", 1) == nowhere);
}

} // namespace

std::string Heading::obstacle() const {
  const std::string column = "the column " + quote(text) + " ";
  if (!flaw.empty())
    return column + flaw;
  if (!unit)
    return column + "has no unit";
  if (two_way_factor != 1)
    return column + "has a factor that may or may not have been applied to its numbers; put it "
                    "before the unit, as in \"(10^3 A/m)\"";
  return "";
}

Heading parse_heading(const std::string &text) {
  Heading heading{text, std::nullopt, text, Meaning::unknown};
  if (text.size() > longest_heading)
    return heading;
  std::string rest = with_round_brackets(with_plain_operators(with_plain_signs(text)));
  double scale = 1;
  if (const auto factor = find_factor(rest)) {
    heading.has_factor = true;
    if (factor->value == 0)
      heading.flaw = "has a factor that is not plainly a power of ten";
    else
      (is_certain(*factor, rest) ? scale : heading.two_way_factor) = factor->value;
    const std::size_t next = std::min(rest.find_first_not_of(" *", factor->end), rest.size());
    rest.replace(factor->begin, next - factor->begin, " ");
    boost::replace_all(rest, "( )", "");
  }
  drop_footnote_mark(rest);

  heading.unit = take_ending(rest);
  if (!heading.unit)
    heading.unit = take_bracket(rest, std::nullopt);
  if (heading.unit) {
    for (const char *argument : {"(t)", "(H)", "(B)"}) // as in "B(H) [T]"
      if (rest.find(argument) == 1 || rest.find(argument) == 2)
        boost::replace_first(rest, argument, "");
    if (const auto second = take_bracket(rest, heading.unit);
        second && second->factor != heading.unit->factor)
      heading.flaw = "has two units";
    heading.unit->factor *= scale;
  }
  rest.erase(rest.find_last_not_of(" _/,") + 1);
  if (boost::iends_with(rest, " in"))
    rest.erase(rest.size() - 3);
  if (has_stray_factor(rest))
    heading.flaw = "has a factor that is not understood";
  if (heading.unit)
    heading.name = std::string(trim(rest));
  else if (rest.find('(') != nowhere)
    heading.flaw = "has an unknown unit";
  else if (heading.has_factor)
    heading.flaw = "has a factor but no unit";

  // A magnet's second quadrant is often drawn against -H.
  if (heading.unit && boost::starts_with(heading.name, "-"))
    if (const Meaning meaning = read_name(heading.name.substr(1)).meaning;
        meaning == Meaning::H || meaning == Meaning::mu0_H) {
      rest = heading.name = std::string(trim(std::string_view(heading.name).substr(1)));
      heading.unit->factor *= -1;
      heading.has_factor = true;
    }

  const NameReading reading = read_name(heading.unit ? rest : rest.substr(0, rest.find('(')));
  heading.meaning = reading.meaning;
  heading.axis = reading.axis;
  return heading;
}

bool mentions_factor(const std::string &line) {
  const std::string text =
      with_round_brackets(with_plain_operators(line.substr(0, longest_heading)));
  if (spells_factor(text))
    return true;
  const auto factor = find_factor(text);
  if (!factor || factor->value == 0 || factor->sign != '*' ||
      (factor->value == 10 && factor->end < text.size()))
    return false;
  // Not in "1.6 x 10^6", "30 mm x 100 mm" or "Box 1000".
  const std::string before = text.substr(0, factor->begin);
  const Cells words = split_cells(before, ' ');
  const bool is_in_word =
      text[factor->begin] != '*' && !before.empty() && !is_one_of(before.back(), " ,;(\t");
  const bool follows_length =
      !words.empty() && parse_unit(words.back()).value_or(Unit{}).measures("m");
  return !is_in_word && !follows_length && !ends_in_number(before);
}

} // namespace remanence::internal
