// The vocabulary of headings.

#include "material/core/names.h"
#include "material/io/cells.h"
#include "material/io/heading.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace remanence::internal {
namespace {

using Words = std::set<std::string>;

const std::map<std::string, Meaning> &symbols() {
  static const std::map<std::string, Meaning> all = {
      {"h", Meaning::H},    {"hi", Meaning::H},      {"hint", Meaning::H},
      {"heff", Meaning::H}, {"h-field", Meaning::H}, {"mu0h", Meaning::mu0_H},
      {"b", Meaning::B},    {"b-field", Meaning::B}, {"m", Meaning::M},
      {"j", Meaning::J},    {"bi", Meaning::J},      {"bint", Meaning::J},
      {"b-h", Meaning::J},  {"b-mu0h", Meaning::J},  {"mu0m", Meaning::J},
      {"4pim", Meaning::J}, {"4pii", Meaning::J}};
  return all;
}

/// Words that name a quantity where no symbol does. Of several, the earliest line counts.
const std::vector<std::pair<Meaning, Words>> &quantities() {
  static const std::vector<std::pair<Meaning, Words>> all = {
      {Meaning::J, {"polarisation", "polarization"}},
      {Meaning::B,
       {"flux", "fluxdensity", "induction", "induktion", "flussdichte", "flußdichte", "induzione",
        "inducción", "induccion", "磁感应强度", "磁通密度", "磁束密度", "Индукция", "индукция"}},
      {Meaning::H,
       {"field", "fieldstrength", "force", "feld", "feldstärke", "feldstaerke", "champ", "campo",
        "磁场强度", "磁場", "磁界", "Напряженность", "напряженность"}},
      {Meaning::M, {"magnetisation", "magnetization", "magnetisierung", "aimantation"}}};
  return all;
}

const Words &intrinsic_words() {
  static const Words all = {"intrinsic", "intr", "ferric"};
  return all;
}

/// Words that leave the quantity what it is, also when they are joined to its symbol.
const Words &neutral_words() {
  static const Words all = {"a",
                            "m",
                            "p",
                            "pk",
                            "peak",
                            "max",
                            "maximum",
                            "amplitude",
                            "hat",
                            "ac",
                            "dc",
                            "static",
                            "app",
                            "appl",
                            "applied",
                            "ext",
                            "external",
                            "internal",
                            "total",
                            "meas",
                            "measured",
                            "exp",
                            "sim",
                            "calc",
                            "fit",
                            "model",
                            "mean",
                            "avg",
                            "average",
                            "val",
                            "value",
                            "values",
                            "data",
                            "mag",
                            "magn",
                            "magnetic",
                            "magnetische",
                            "magnétique",
                            "magnetising",
                            "magnetizing",
                            "field",
                            "strength",
                            "intensity",
                            "density",
                            "component",
                            "normal",
                            "initial",
                            "virgin",
                            "anhysteretic",
                            "up",
                            "down",
                            "upper",
                            "lower",
                            "rising",
                            "falling",
                            "asc",
                            "desc",
                            "ascending",
                            "descending",
                            "rd",
                            "td",
                            "rolling",
                            "transverse",
                            "direction",
                            "core",
                            "iron",
                            "steel",
                            "sample",
                            "material",
                            "of",
                            "the",
                            "coil",
                            "search",
                            "probe",
                            "sensor",
                            "specimen",
                            "ring",
                            "toroid",
                            "epstein",
                            "fe",
                            "test",
                            "raw",
                            "corrected",
                            "corr",
                            "smoothed",
                            "filtered",
                            "loop",
                            "curve",
                            "major",
                            "minor",
                            "branch",
                            "hysteresis",
                            "tip",
                            "effective",
                            "demag",
                            "demagnetising",
                            "demagnetizing",
                            "excitation",
                            "magnetico",
                            "magnetica",
                            "magnético",
                            "magnética",
                            "magnetique",
                            "de",
                            "du",
                            "tangential",
                            "surface",
                            "fem",
                            "fea",
                            "hyst",
                            "simulated",
                            "simulation",
                            "calculated",
                            "computed",
                            "fitted",
                            "experiment",
                            "experimental",
                            "reference",
                            "ref",
                            "measurement"};
  return all;
}

const Words &labels() {
  static const Words all = {"-",      "#",    "n",     "no",      "nr",    "number", "index",
                            "idx",    "id",   "row",   "point",   "step",  "cycle",  "loop",
                            "branch", "note", "notes", "comment", "remark"};
  return all;
}

/// What follows the number in a condition of the measurement, such as "50 Hz".
const Words &condition_units() {
  static const Words all = {"hz", "khz", "mhz", "c", "°c", "°", "deg", "degc"};
  return all;
}

Cells words_of(const std::string &name) {
  std::string text = lower_case(name);
  for (const auto &[from, to] : {std::pair{"µ", "mu"},
                                 {"μ", "mu"},
                                 {"₀", "0"},
                                 {"π", "pi"},
                                 {"ĥ", "h"},
                                 {"Ĥ", "h"},
                                 {"Ĵ", "j"},
                                 {"\u0302", ""},
                                 {"†", ""},
                                 {"‡", ""},
                                 {"mu_0", "mu0"},
                                 {"muo", "mu0"},
                                 {"mu0", "u0"},
                                 {"u0", "mu0"},
                                 {" minus ", "-"},
                                 {"@", " at "}})
    boost::replace_all(text, from, to);
  std::replace_if(
      text.begin(), text.end(),
      [](char c) { return std::string_view("_*.,:=()|").find(c) != std::string_view::npos; }, ' ');
  return split_cells(text, ' ');
}

bool is_axis(const std::string &word) {
  return word == "x" || word == "y" || word == "z";
}

bool is_index(const std::string &word) {
  return word.size() == 1 && word[0] >= '1' && word[0] <= '9';
}

/// Such as "m270-50a" and "50hz", but not a formula.
bool is_grade_or_condition(const std::string &word) {
  const auto has = [&](const char *part) { return word.find(part) != std::string::npos; };
  const std::size_t after_number = std::min(word.find_first_not_of("0123456789"), word.size());
  if (after_number > 0 && condition_units().count(word.substr(after_number)) != 0)
    return true;
  const bool is_code =
      word.size() >= 3 && word.find_first_of("0123456789") != std::string::npos &&
      word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string::npos;
  const bool may_be_factor =
      has("000") || word.find_first_not_of("0123456789-ekx") == std::string::npos;
  return is_code && !may_be_factor && !has("mu0") && !has("pi") && word.find('-') > 1;
}

/// What may follow "at", as in "at f = 50 Hz" and "at 300 K".
bool fits_condition(const std::string &word) {
  return word == "at" || word.size() == 1 || starts_like_number(word) || word == "room" ||
         word == "temperature";
}

/// A symbol, with an ending such as "peak" or "y".
std::optional<NameReading> read_symbol(const std::string &word) {
  for (std::size_t length = word.size(); length > 0; --length)
    if (const auto found = symbols().find(word.substr(0, length)); found != symbols().end()) {
      const std::string ending = word.substr(length);
      if (is_axis(ending))
        return NameReading{found->second, static_cast<unsigned int>(ending[0] - 'x')};
      if (ending.empty() || is_index(ending) || neutral_words().count(ending) != 0)
        return NameReading{found->second};
    }
  return std::nullopt;
}

/// The longest run of words from `at` that spells a symbol, as "b - mu0 h" does. Moves to its last.
std::optional<NameReading> take_symbol(const Cells &words, std::size_t &at) {
  constexpr std::size_t most_words = 6;
  std::optional<NameReading> longest;
  std::string run;
  for (std::size_t i = at, end = std::min(at + most_words, words.size()); i < end; ++i)
    if (const auto symbol = read_symbol(run += words[i])) {
      longest = symbol;
      at = i;
    }
  return longest;
}

Meaning combined(std::set<Meaning> by_symbol, const Words &words, const bool is_intrinsic) {
  const auto named =
      std::find_if(quantities().begin(), quantities().end(), [&](const auto &quantity) {
        return std::any_of(words.begin(), words.end(), [&](const std::string &word) {
          return quantity.second.count(word) != 0;
        });
      });
  // "Field" is said of B too, and "flux density" and "magnetisation" of J.
  if (named != quantities().end() && (by_symbol.empty() || named->first != Meaning::H))
    by_symbol.insert(named->first);
  if (is_intrinsic && (by_symbol.empty() || by_symbol.count(Meaning::B) != 0))
    by_symbol.insert(Meaning::J);
  if (by_symbol.count(Meaning::J) != 0) {
    by_symbol.erase(Meaning::B);
    by_symbol.erase(Meaning::M);
  }
  return by_symbol.size() == 1 ? *by_symbol.begin() : Meaning::unknown;
}

} // namespace

NameReading read_name(const std::string &name) {
  const Cells words = words_of(name);
  if (words.empty())
    return {Meaning::none};
  if (words.size() == 1 && labels().count(words[0]) != 0)
    return {Meaning::label};
  if (words[0] == "t" || words[0].rfind("time", 0) == 0)
    return {words.size() == 1 || words[0] != "t" ? Meaning::time : Meaning::unknown};

  std::set<Meaning> by_symbol;
  Words others;
  unsigned int axis = 0;
  bool is_intrinsic = false, is_understood = true, is_in_condition = false;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string &word = words[at];
    const bool names_quantity =
        std::any_of(quantities().begin(), quantities().end(),
                    [&](const auto &quantity) { return quantity.second.count(word) != 0; });
    is_in_condition = is_in_condition || word == "at";
    if (const auto symbol = take_symbol(words, at)) {
      by_symbol.insert(symbol->meaning);
      axis = std::max(axis, symbol->axis);
    } else if (is_axis(word)) {
      axis = word[0] - 'x';
    } else if (intrinsic_words().count(word) != 0) {
      is_intrinsic = true;
    } else if (starts_like_number(word) && at + 1 < words.size() &&
               condition_units().count(words[at + 1]) != 0) {
      ++at;
    } else {
      others.insert(word);
      is_understood =
          is_understood &&
          (names_quantity || (is_in_condition && fits_condition(word)) ||
           neutral_words().count(word) != 0 || is_index(word) || is_grade_or_condition(word));
    }
  }
  if (words.size() == 1 && is_axis(words[0]))
    return {Meaning::none, axis};
  return {is_understood ? combined(by_symbol, others, is_intrinsic) : Meaning::unknown, axis};
}

} // namespace remanence::internal
