#include "material/io/units.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>

namespace remanence::internal {
namespace {

using Table = std::map<std::string_view, Unit>;

std::optional<Unit> parse_symbol(const std::string_view symbol) {
  constexpr Unit oersted{1e-4 / mu0, {1, -1, 0, 0}}, gauss{1e-4, {0, 0, 1, 0}};
  constexpr Unit tesla{1, {0, 0, 1, 0}}, second{1, {0, 0, 0, 1}};
  static const Table prefixable = {{"A", {1, {1, 0, 0, 0}}},
                                   {"m", {1, {0, 1, 0, 0}}},
                                   {"T", tesla},
                                   {"s", second},
                                   {"Oe", oersted},
                                   {"G", gauss},
                                   {"Gs", gauss},
                                   {"Hz", {1, {0, 0, 0, -1}}},
                                   {"H", {1, {-1, 2, 1, 0}}},
                                   {"V", {1, {0, 2, 1, -1}}},
                                   {"ohm", {1, {-1, 2, 1, -1}}}};
  static const Table plain = {{"1", {}},
                              {"rad", {1, {0, 0, 0, 0, 1}}},
                              {"deg", {pi / 180, {0, 0, 0, 0, 1}}},
                              {"°", {pi / 180, {0, 0, 0, 0, 1}}},
                              {"mil", {25.4e-6, {0, 1, 0, 0}}},
                              {"in", {25.4e-3, {0, 1, 0, 0}}},
                              {"emu", {1e-3, {1, 2, 0, 0}}},
                              {"Am2", {1, {1, 2, 0, 0}}},
                              {"m3", {1, {0, 3, 0, 0}}},
                              {"cm3", {1e-6, {0, 3, 0, 0}}},
                              {"cc", {1e-6, {0, 3, 0, 0}}},
                              {"mm3", {1e-9, {0, 3, 0, 0}}}};
  static const Table words = {
      {"tesla", tesla}, {"gauss", gauss}, {"oersted", oersted}, {"oe", oersted}, {"sec", second}};
  static const std::map<std::string_view, double> prefixes = {
      {"", 1},     {"G", 1e9},  {"M", 1e6},  {"k", 1e3},  {"c", 1e-2},
      {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}, {"n", 1e-9}};

  if (const auto found = plain.find(symbol); found != plain.end())
    return found->second;
  if (const auto found = words.find(lower_case(std::string(symbol))); found != words.end())
    return found->second;
  for (const auto &[prefix, factor] : prefixes)
    if (symbol.substr(0, prefix.size()) == prefix)
      if (const auto found = prefixable.find(symbol.substr(prefix.size()));
          found != prefixable.end())
        return Unit{factor * found->second.factor, found->second.dimension};
  return std::nullopt;
}

std::string examples(const std::string &si_unit) {
  static const std::map<std::string, std::string> known = {
      {"", "a plain number"},   {"A/m", "A/m, kA/m, MA/m, Oe or kOe"},
      {"T", "T, mT, G or kG"},  {"m", "m, cm, mm, um, nm, in or mil"},
      {"s", "s, ms, us or ns"}, {"A", "A, mA or kA"},
      {"1/T", "1/T or 1/kG"},   {"H/m", "H/m or kG/Oe"},
      {"m/A", "m/A or 1/Oe"},   {"A/m/s", "A/m/s or Oe/s"}};
  const auto found = known.find(si_unit);
  return found == known.end() ? si_unit : found->second;
}

} // namespace

bool Unit::measures(const std::string &si_unit) const {
  const auto other = parse_unit(si_unit);
  return other && other->dimension == dimension;
}

std::optional<Unit> parse_unit(std::string_view text) {
  text = trim(text);
  if (text.empty())
    return Unit{};
  if (text.size() > 40)
    return std::nullopt;
  int depth = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    depth += static_cast<int>(text[i] == ')') - static_cast<int>(text[i] == '(');
    if (text[i] != '/' || depth != 0)
      continue;
    auto above = parse_unit(text.substr(0, i));
    const auto below = parse_unit(text.substr(i + 1));
    if (!above || !below || i + 1 == text.size())
      return std::nullopt;
    above->factor /= below->factor;
    for (std::size_t base = 0; base < below->dimension.size(); ++base)
      above->dimension[base] -= below->dimension[base];
    return above;
  }
  if (text.front() == '(' && text.back() == ')')
    return parse_unit(text.substr(1, text.size() - 2));
  return parse_symbol(text);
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
