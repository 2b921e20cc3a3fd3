#include "material/io/units.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>

namespace remanence::internal {
namespace {

using Table = std::map<std::string_view, Unit>;

constexpr Unit ampere{1, {1, 0, 0, 0}}, metre{1, {0, 1, 0, 0}}, tesla{1, {0, 0, 1, 0}},
    second{1, {0, 0, 0, 1}}, oersted{1e-4 / mu0, {1, -1, 0, 0}}, gauss{1e-4, {0, 0, 1, 0}},
    hertz{1, {0, 0, 0, -1}}, volt{1, {0, 2, 1, -1}}, weber{1, {0, 2, 1, 0}},
    inch{25.4e-3, {0, 1, 0, 0}}, radian{1, {0, 0, 0, 0, 1}}, degree{pi / 180, {0, 0, 0, 0, 1}},
    ohm{1, {-1, 2, 1, -1}}, joule{1, {1, 2, 1, 0}}, watt{1, {1, 2, 1, -1}},
    gram{1e-3, {1, 0, 1, 2}}, pound{0.45359237, gram.dimension};

/// `left` times a power of `right`.
std::optional<Unit> product(std::optional<Unit> left, const std::optional<Unit> &right,
                            const int power) {
  if (!left || !right)
    return std::nullopt;
  const double size = std::pow(right->factor, std::abs(power));
  left->factor = power < 0 ? left->factor / size : left->factor * size;
  for (std::size_t base = 0; base < right->dimension.size(); ++base)
    left->dimension[base] += power * right->dimension[base];
  return left;
}

std::optional<Unit> look_up(const Table &table, const std::string_view key) {
  const auto found = table.find(key);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

/// A unit's name, in any letter case and number.
std::optional<Unit> parse_word(const std::string_view text) {
  static const Table words = {
      {"tesla", tesla},   {"gauss", gauss},   {"oersted", oersted}, {"oe", oersted},
      {"second", second}, {"sec", second},    {"meter", metre},     {"metre", metre},
      {"ampere", ampere}, {"amp", ampere},    {"weber", weber},     {"wb", weber},
      {"volt", volt},     {"hertz", hertz},   {"hz", hertz},        {"inch", inch},
      {"radian", radian}, {"degree", degree}, {"turn", {}},         {"ohm", ohm},
      {"joule", joule},   {"watt", watt},     {"gram", gram},       {"pound", pound},
      {"lb", pound},      {"lbs", pound}};
  std::string word = lower_case(std::string(text));
  if (word.size() > 3 && word.back() == 's' && word != "gauss")
    word.pop_back();
  return look_up(words, word);
}

std::optional<Unit> parse_symbol(const std::string_view symbol) {
  static const Table prefixable = {{"A", ampere},
                                   {"At", ampere},
                                   {"AT", ampere},
                                   {"m", metre},
                                   {"T", tesla},
                                   {"s", second},
                                   {"G", gauss},
                                   {"Gs", gauss},
                                   {"V", volt},
                                   {"Vs", weber},
                                   {"H", {1, {-1, 2, 1, 0}}},
                                   {"\u03A9", ohm}, // the Greek letter
                                   {"\u2126", ohm}, // the sign
                                   {"J", joule},
                                   {"W", watt},
                                   {"g", gram}};
  static const Table plain = {{"rad", radian},
                              {"deg", degree},
                              {"°", degree},
                              {"mil", {25.4e-6, {0, 1, 0, 0}}},
                              {"in", inch},
                              {"dm", {0.1, metre.dimension}},
                              {"emu", {1e-3, {1, 2, 0, 0}}},
                              {"cc", {1e-6, {0, 3, 0, 0}}},
                              {"Mx", {1e-8, weber.dimension}}};
  static const std::map<std::string_view, double> prefixes = {
      {"", 1},     {"G", 1e9},  {"M", 1e6},  {"k", 1e3},  {"K", 1e3}, {"c", 1e-2},
      {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}, {"n", 1e-9}};
  static const std::map<std::string_view, double> prefix_words = {{"mega", 1e6},   {"kilo", 1e3},
                                                                  {"centi", 1e-2}, {"milli", 1e-3},
                                                                  {"micro", 1e-6}, {"nano", 1e-9}};

  if (const auto unit = look_up(plain, symbol))
    return unit;
  if (symbol == "MT") // millitesla in capitals, rather than megatesla
    return std::nullopt;
  for (const auto &[prefix, factor] : prefixes)
    if (symbol.substr(0, prefix.size()) == prefix) {
      const std::string_view rest = symbol.substr(prefix.size());
      if (const auto unit = prefixable.count(rest) != 0 ? prefixable.at(rest) : parse_word(rest))
        return Unit{factor * unit->factor, unit->dimension};
    }
  for (const auto &[prefix, factor] : prefix_words)
    if (lower_case(std::string(symbol.substr(0, prefix.size()))) == prefix)
      return product(Unit{factor}, parse_word(symbol.substr(prefix.size())), 1);
  return std::nullopt;
}

/// A symbol with or without an exponent: "m2", "m^2" or "m-1".
std::optional<Unit> parse_power(std::string_view text) {
  if (text.size() < 2 || text.back() < '1' || text.back() > '3')
    return parse_symbol(text);
  int power = text.back() - '0';
  text.remove_suffix(1);
  if (text.back() == '-') {
    power = -power;
    text.remove_suffix(1);
  }
  if (!text.empty() && text.back() == '^')
    text.remove_suffix(1);
  if (text.size() >= 2 && text.substr(text.size() - 2) == "Am") // as in Am2 and kAm-1
    return product(parse_symbol(text.substr(0, text.size() - 1)), metre, power);
  return product(Unit{}, parse_symbol(text), power);
}

std::optional<Unit> parse_product(const std::string_view text) {
  const std::size_t end = text.find_first_of(" *.");
  if (end == std::string_view::npos)
    return parse_power(text);
  const std::size_t next = text.find_first_not_of(" *.", end);
  return next == std::string_view::npos
             ? std::nullopt
             : product(parse_power(text.substr(0, end)), parse_product(text.substr(next)), 1);
}

std::optional<Unit> parse_quotient(std::string_view text) {
  text = trim(text);
  if (text.empty() || text == "1")
    return Unit{};
  int depth = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    depth += static_cast<int>(text[i] == ')') - static_cast<int>(text[i] == '(');
    if (text[i] == '/' && depth == 0)
      return i + 1 == text.size() ? std::nullopt
                                  : product(parse_quotient(text.substr(0, i)),
                                            parse_quotient(text.substr(i + 1)), -1);
  }
  if (text.front() == '(' && text.back() == ')')
    return parse_quotient(text.substr(1, text.size() - 2));
  return parse_product(text);
}

/// "J/T" heads a column of J in tesla. The joule is known alone, and over a mass or a volume.
bool is_polarisation(const std::string &text, const Unit &unit) {
  return text.size() > 1 && text[0] == 'J' && unit.dimension != joule.dimension &&
         unit.dimension != product(joule, gram, -1)->dimension &&
         unit.dimension != product(joule, metre, -3)->dimension;
}

std::string examples(const std::string &si_unit) {
  static const std::map<std::string, std::string> known = {{"", "a plain number"},
                                                           {"A/m", "A/m, kA/m, MA/m, Oe or kOe"},
                                                           {"T", "T, mT, G or kG"},
                                                           {"m", "m, cm, mm, um, nm, in or mil"},
                                                           {"s", "s, ms, us or ns"},
                                                           {"A", "A, mA or kA"},
                                                           {"1/T", "1/T or 1/kG"},
                                                           {"H/m", "H/m or kG/Oe"},
                                                           {"m/A", "m/A or 1/Oe"},
                                                           {"A/m/s", "A/m/s or Oe/s"},
                                                           {"ohm m", "ohm m or micro-ohm cm"},
                                                           {"S/m", "S/m, MS/m or S/cm"},
                                                           {"kg/m3", "kg/m3, kg/dm3 or g/cm3"}};
  const auto found = known.find(si_unit);
  return found == known.end() ? si_unit : found->second;
}

} // namespace

bool Unit::measures(const std::string &si_unit) const {
  const auto other = parse_unit(si_unit);
  return other && other->dimension == dimension;
}

std::string with_plain_operators(std::string text) {
  static const std::map<std::string, char> raised = {{"⁰", '0'}, {"¹", '1'}, {"²", '2'}, {"³", '3'},
                                                     {"⁴", '4'}, {"⁵", '5'}, {"⁶", '6'}, {"⁷", '7'},
                                                     {"⁸", '8'}, {"⁹", '9'}, {"⁻", '-'}};
  boost::replace_all(text, "**", "^");
  for (const auto &[from, to] : raised)
    boost::replace_all(text, from, std::string{'^', to});
  boost::replace_all(text, "^-^", "^-");
  for (const char *times : {"×", "·", "⋅", "∙"})
    boost::replace_all(text, times, "*");
  boost::replace_all(text, "–", "-");
  for (const char *per : {"_per_", " per "})
    boost::ireplace_all(text, per, "/");
  return text;
}

std::optional<Unit> parse_unit(std::string_view text) {
  constexpr std::size_t longest_unit = 40;
  text = trim(text);
  if (text.size() > longest_unit)
    return std::nullopt;
  std::string plain = with_plain_operators(std::string(text));
  boost::ireplace_all(plain, "-turn", "*turn");
  boost::replace_all(plain, "W/KG", "W/kg"); // in capitals, and not for each kilogauss
  boost::replace_all(plain, "J/KG", "J/kg");
  for (const std::string name : {"ohm", "Ohm", "\u03A9", "\u2126"}) {
    if (plain.find(name) == std::string::npos)
      continue;
    for (const char *gap : {"-", " "})
      boost::ireplace_all(plain, "micro" + (gap + name), "u" + name);
    for (const char *length : {"m", "cm"}) // as in "ohm-m" and "µΩcm"
      for (const char *gap : {"-", ""})
        boost::replace_all(plain, name + gap + length, name + "*" + length);
  }
  if (const auto unit = parse_quotient(plain))
    return is_polarisation(plain, *unit) ? std::nullopt : unit;
  // The siemens is known only over a length, since alone an S mostly stands for seconds.
  if (const std::size_t at = plain.find("S/"); at <= 1)
    if (const auto unit = parse_quotient(std::string(plain).replace(at, 1, "A/V"));
        unit && unit->dimension == product(product({Unit{}}, ohm, -1), metre, -1)->dimension)
      return unit;
  // Text often loses its letter case. The spellings that can then mean only one unit will do.
  const std::string lower = lower_case(plain);
  for (const char *spelling :
       {"A/m",  "kA/m",    "A/cm",   "kA/cm", "A/mm",   "At/m", "A/meter", "kA/meter",
        "mT",   "Wb/m2",   "Wb/m^2", "Vs/m2", "Vs/m^2", "mm",   "cm",      "ms",
        "emu",  "emu/cm3", "emu/cc", "W/kg",  "W/lb",   "W/m3", "kW/m3",   "mW/cm3",
        "J/kg", "mJ/kg",   "J/m3",   "kg/m3", "g/cm3"})
    if (lower == lower_case(spelling))
      return parse_quotient(spelling);
  return std::nullopt;
}

double conversion_factor(const std::string &unit, const std::string &si_unit) {
  const auto parsed = parse_unit(unit);
  if (parsed && parsed->measures(si_unit))
    return parsed->factor;
  throw InputError(fmt::format(
      "{} unit {}; use {}{}", parsed ? "wrong" : "unknown", quote(unit), examples(si_unit),
      parsed && si_unit == "A/m" && parsed->measures("T") ? " (1 T over mu0 is 795.8 kA/m)" : ""));
}

std::optional<double> parse_number(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number))
    return std::nullopt;
  return number;
}

double parse_quantity(const std::string &text, const std::string &si_unit) {
  const std::string plain = with_plain_signs(text);
  std::string_view rest = trim(plain);
  if (!rest.empty() && rest[0] == '+')
    rest.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  const std::string unit(trim(rest.substr(end - rest.data())));
  if (error != std::errc() || !std::isfinite(number) || unit.rfind(',', 0) == 0)
    throw InputError(fmt::format("{} is not a number; write one such as \"1.5{}{}\"", quote(text),
                                 si_unit.empty() ? "" : " ", si_unit));
  return unit.empty() ? number : number * conversion_factor(unit, si_unit);
}

} // namespace remanence::internal
