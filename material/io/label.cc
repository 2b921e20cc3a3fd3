#include "material/io/label.h"

#include "material/io/cells.h"
#include "material/io/text_file.h"

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr std::array loss_units = {"W/kg", "W/m3", "J/kg", "J/m3"};
constexpr std::size_t longest_label = 200;

std::string without_cycle(std::string text) {
  for (const char *cycle : {"/cycle", " per cycle", "_per_cycle"})
    boost::ierase_all(text, cycle);
  return text;
}

/// Takes a statement out, with what leads up to it, as in "at f = 50 Hz".
void erase(std::string &text, const Statement &statement) {
  std::string before = text.substr(0, statement.begin);
  const auto drop = [&](const char *set) { before.erase(before.find_last_not_of(set) + 1); };
  drop(" _");
  if (!before.empty() && before.back() == '=') {
    drop("= ");
    before.erase(before.find_last_of(" _,([@") + 1);
  }
  drop(" _,@");
  if (const std::size_t word = before.find_last_of(" _([") + 1;
      has_word(before.substr(word), {"at", "bei"}))
    before.erase(word);
  text = before + " " +
         text.substr(std::min(text.find_first_not_of(" _,", statement.end), text.size()));
  for (const char *empty : {"( )", "[ ]"})
    boost::erase_all(text, empty);
  boost::replace_all(text, "( ", "(");
  boost::replace_all(text, " )", ")");
}

bool is_index(const std::string &text, const Statement &statement) {
  const std::string before = text.substr(0, statement.begin);
  return has_word(before, {"b", "j"}) && before.find('=') == std::string::npos &&
         !loss_unit_in(text);
}

Quantity quantity_by_unit(const Heading &heading) {
  for (const auto &[unit, quantity] : {std::pair{"A/m", Quantity::H},
                                       {"T", Quantity::B},
                                       {"s", Quantity::time},
                                       {"Hz", Quantity::frequency},
                                       {"rad", Quantity::angle},
                                       {"A", Quantity::current},
                                       {"V", Quantity::voltage}})
    if (heading.measures(unit))
      return quantity;
  return std::any_of(loss_units.begin(), loss_units.end(),
                     [&](const char *unit) { return heading.measures(unit); })
             ? Quantity::loss
             : Quantity::other;
}

Quantity quantity_by_name(const std::string &name) {
  Meaning meaning = read_name(name).meaning;
  if (meaning == Meaning::unknown) // as in "H12"
    meaning = read_name(name.substr(0, name.find_last_not_of("0123456789") + 1)).meaning;
  switch (meaning) {
  case Meaning::none:
    return Quantity::none;
  case Meaning::H:
  case Meaning::mu0_H:
    return Quantity::H;
  case Meaning::B:
    return Quantity::B;
  case Meaning::J:
  case Meaning::M:
    return Quantity::J;
  case Meaning::time:
    return has_word(name, {"t"}) ? Quantity::other : Quantity::time; // or a temperature
  default:
    break;
  }
  if (has_word(name, {"p", "ps", "pv", "pc", "pcv", "pcm", "pfe", "pm", "pt", "ptot", "loss",
                      "losses", "coreloss", "verlust", "verluste", "pertes"}))
    return Quantity::loss;
  if (has_word(name, {"f", "freq", "frequency", "frequencies", "frequenz"}))
    return Quantity::frequency;
  return has_word(name, {"angle", "direction", "theta", "orientation"}) ? Quantity::angle
                                                                        : Quantity::other;
}

/// Of a field, the name decides, since "H rms (A/m)" is not H. Of the others, the unit does.
void find_quantity(Label &label, const std::string &text) {
  const Heading &heading = label.heading;
  const Quantity named =
      quantity_by_name(heading.unit ? heading.name : text.substr(0, text.find_first_of("([")));
  const Quantity measured = quantity_by_unit(heading);
  const bool is_field = measured == Quantity::H || measured == Quantity::B;
  label.is_named = named != Quantity::none && named != Quantity::other;
  if (!heading.unit)
    label.quantity = named == Quantity::none && !heading.flaw.empty() ? Quantity::other : named;
  else if (is_field && named != Quantity::none)
    label.quantity = named == Quantity::H || named == Quantity::B || named == Quantity::J
                         ? named
                         : Quantity::other;
  else
    label.quantity = measured;
  if (has_word(text, {"va", "var", "kva", "apparent", "reactive", "error", "uncertainty", "std",
                      "phase"})) {
    label.quantity = Quantity::other;
    label.is_named = true;
  }
}

} // namespace

std::optional<Unit> loss_unit_in(const std::string &text) {
  if (text.find('/') == std::string::npos && !has_word(text, {"per"}))
    return std::nullopt;
  std::vector<Unit> found;
  for (const char *si_unit : loss_units)
    for (const Unit &unit : units_in(without_cycle(text), si_unit))
      found.push_back(unit);
  const auto differs = [&](const Unit &unit) {
    return unit.factor != found[0].factor || unit.dimension != found[0].dimension;
  };
  return found.empty() || std::any_of(found.begin(), found.end(), differs)
             ? std::nullopt
             : std::optional(found[0]);
}

Label parse_label(const std::string &text, const char decimal_mark) {
  Label label;
  label.text = text;
  if (text.size() > longest_label || text == "-") {
    label.quantity = Quantity::other;
    label.heading.meaning = text == "-" ? Meaning::label : Meaning::unknown;
    return label;
  }
  label.setup = setup_in(text, decimal_mark);
  std::string rest = without_cycle(text);
  for (const char *si_unit : {"Hz", "rad"})
    if (const auto found = statements_in(rest, si_unit, decimal_mark); found.size() == 1)
      erase(rest, found[0]);
  // "B1 T" is a name and its unit, and no peak.
  if (const auto found = statements_in(rest, "T", decimal_mark);
      found.size() == 1 && !is_index(rest, found[0])) {
    label.peak = found[0].value;
    erase(rest, found[0]);
  }
  rest = std::string(trim(rest));
  const bool is_bare_unit =
      rest != "H" && rest != "J" && !rest.empty() && parse_unit(rest) && !parse_heading(rest).unit;
  label.heading = parse_heading(is_bare_unit ? "(" + rest + ")" : rest);
  if (const auto unit = loss_unit_in(rest); unit && !label.heading.has_factor &&
                                            !label.heading.measures("T") &&
                                            !label.heading.measures("A/m")) {
    label.heading.unit = unit;
    label.heading.flaw.clear();
  }
  find_quantity(label, rest);
  if (label.quantity == Quantity::other && !label.is_named && !label.heading.unit &&
      (label.setup.angle || label.setup.frequency) && rest.find(' ') == std::string::npos &&
      has_word(rest, {"rd", "td", "dc", "static"}))
    label.quantity = Quantity::none;
  label.is_part_of_loss = has_word(rest, {"ph", "pe", "pcl", "pex", "pexc", "hyst", "hysteresis",
                                          "eddy", "classical", "excess", "anomalous"});
  return label;
}

Label merged(const Label &upper, Label lower) {
  const bool is_refuted = upper.quantity == Quantity::other && upper.is_named;
  const bool is_unnamed_field = !lower.is_named && upper.is_named &&
                                (lower.quantity == Quantity::B || lower.quantity == Quantity::H) &&
                                (upper.is_peak() || upper.quantity == Quantity::H);
  const bool may_inherit = lower.quantity == Quantity::none || lower.quantity == upper.quantity ||
                           (lower.is_peak() && upper.is_peak());
  if (may_inherit && !lower.heading.unit && lower.heading.flaw.empty()) {
    const Meaning meaning = lower.heading.meaning;
    lower.heading = upper.heading;
    lower.heading.meaning = lower.is_named ? meaning : upper.heading.meaning;
  } else if (is_unnamed_field) {
    lower.heading.meaning = upper.heading.meaning;
  }
  if (lower.quantity == Quantity::none || is_unnamed_field || is_refuted) {
    lower.quantity = upper.quantity;
    lower.is_named = upper.is_named;
  }
  lower.setup = lower.setup.or_else(upper.setup);
  lower.peak = lower.peak ? lower.peak : upper.peak;
  lower.is_part_of_loss = lower.is_part_of_loss || upper.is_part_of_loss;
  lower.text = std::string(trim(upper.text + " " + lower.text));
  return lower;
}

} // namespace remanence::internal
