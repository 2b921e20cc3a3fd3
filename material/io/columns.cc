#include "material/io/columns.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// The symbol that a heading's name stands for: "h", "b", "j", "m", "mu0h", or the name itself.
std::string symbol_of(const std::string &name) {
  std::string word = lower_case(name);
  for (const char *mu : {"µ", "μ"})
    boost::replace_all(word, mu, "mu");
  boost::replace_all(word, "π", "pi");
  const auto has = [&](const char *part) { return word.find(part) != std::string::npos; };
  std::string joined = word;
  joined.erase(std::remove_if(joined.begin(), joined.end(),
                              [](char c) { return c == ' ' || c == '_' || c == '*'; }),
               joined.end());
  if (joined == "mu0h" || joined == "u0h")
    return "mu0h";
  if (joined == "mu0m" || joined == "u0m" || joined == "4pim" || has("polari"))
    return "j";
  if (has("magnetis") || has("magnetiz"))
    return has("field") || has("force") ? "h" : "m";
  for (const std::string &token : split_cells(boost::replace_all_copy(word, "_", " "), ' '))
    if (token == "h" || token == "b" || token == "j" || token == "m")
      return token;
  if (has("flux") || has("induction"))
    return "b";
  return has("field") ? "h" : joined;
}

/// Headings often lose their case. The spellings that can mean only one unit will do.
std::optional<Unit> parse_unit_in_heading(const std::string_view text) {
  if (const auto unit = parse_unit(text))
    return unit;
  for (const std::string spelling :
       {"A/m", "kA/m", "A/cm", "T", "mT", "G", "kOe", "s", "ms", "A", "V", "Hz", "kHz"})
    if (const std::string word = lower_case(std::string(text));
        word == lower_case(spelling) || word == "(" + lower_case(spelling) + ")")
      return parse_unit(spelling);
  return std::nullopt;
}

/// Where a wanted quantity is: its column, the factor to SI, and whether mu0 H must be added.
struct Source {
  std::size_t column;
  double factor;
  bool lacks_vacuum_part = false;
};

/// The ways in which a column could give `wanted`, best first.
std::vector<Source> find_sources(const std::vector<Heading> &headings, const Column &wanted,
                                 const bool beside_H) {
  std::vector<Source> named, converted, by_unit;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (!headings[i].unit && (!wanted.unit.empty() || headings[i].name == "-"))
      continue;
    const Unit unit = headings[i].unit.value_or(Unit{});
    const std::string symbol = symbol_of(headings[i].name);
    const bool is_material_part = symbol == "j" || symbol == "m";
    const bool is_field = symbol == "h" || symbol == "mu0h";
    if (unit.measures(wanted.unit) && symbol == lower_case(wanted.name))
      named.push_back({i, unit.factor});
    else if (wanted.name == "H" && is_field && unit.measures("T"))
      converted.push_back({i, unit.factor / mu0});
    else if (wanted.name == "B" && beside_H && is_material_part && unit.measures("T"))
      converted.push_back({i, unit.factor, true});
    else if (wanted.name == "B" && beside_H && symbol == "m" && unit.measures("A/m"))
      converted.push_back({i, unit.factor * mu0, true});
    else if (unit.measures(wanted.unit) && !is_material_part && !is_field)
      by_unit.push_back({i, unit.factor});
  }
  if (!named.empty())
    return named;
  return converted.empty() ? by_unit : converted;
}

std::string example_headings(const std::vector<Column> &wanted) {
  std::vector<std::string> parts;
  parts.reserve(wanted.size());
  for (const Column &column : wanted)
    parts.push_back(column.unit.empty() ? column.name : column.name + " (" + column.unit + ")");
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// Whether no heading so much as hints at a unit.
bool lacks_units(const TextTable &table, const std::vector<Heading> &headings) {
  for (std::size_t i = 0; i < headings.size(); ++i)
    if (headings[i].unit || table.headings[i].find_first_of("([") != std::string::npos)
      return false;
  return true;
}

} // namespace

Heading parse_heading(const std::string &text) {
  std::string spelt = boost::ireplace_all_copy(text, "_per_", "/");
  for (const char *spelling : {"At/m", "AT/m", "A m-1", "A m^-1", "A.m-1", "A·m⁻¹", "A m⁻¹"})
    boost::replace_all(spelt, spelling, "A/m");
  std::replace(spelt.begin(), spelt.end(), '[', '(');
  std::replace(spelt.begin(), spelt.end(), ']', ')');
  for (std::size_t i = 0; i < spelt.size(); ++i) {
    // The unit is the longest ending that reads as one. Alone, "H" or "T" could be a name.
    const bool may_start =
        spelt[i] == '(' ||
        (i == 0 ? spelt.find('/') != std::string::npos
                : std::string_view(" _/,").find(spelt[i - 1]) != std::string_view::npos);
    const std::string_view ending = trim(std::string_view(spelt).substr(i));
    if (!may_start || ending.empty() || ending[0] == '/' || (i == 0 && ending[0] == 'H'))
      continue;
    if (const auto unit = parse_unit_in_heading(ending)) {
      std::string name = spelt.substr(0, i);
      name.erase(name.find_last_not_of(" _/,") + 1);
      return {name, unit};
    }
  }
  return {text, std::nullopt};
}

std::vector<Heading> headings_of(const TextTable &table, const TableOptions &options) {
  std::vector<Heading> headings;
  for (const std::string &text :
       options.columns.empty() ? table.headings : split_cells(options.columns, ','))
    headings.push_back(parse_heading(text));
  return headings;
}

bool is_driving_field(const std::string &name, const bool is_B) {
  const std::string symbol = symbol_of(name);
  return symbol != "j" && symbol != "m" && symbol != "mu0h" && symbol != (is_B ? "h" : "b");
}

TextTable read_table(const std::filesystem::path &file, const TableOptions &options) {
  return parse_table(read_text(file), file.string(), options.decimal);
}

Value::Columns select_columns(const TextTable &table, const std::vector<Column> &wanted,
                              const TableOptions &options) {
  const std::vector<Heading> headings = headings_of(table, options);
  const bool has_units = std::any_of(wanted.begin(), wanted.end(),
                                     [](const Column &column) { return !column.unit.empty(); });
  Value::Columns result;
  if ((options.may_assume_si || (!has_units && headings.empty())) && options.columns.empty() &&
      lacks_units(table, headings) && table.rows[0].cells.size() == wanted.size()) {
    warn(fmt::format("{}: no units in the headings, so it is read as \"{}\"; set `columns` to "
                     "confirm or change that",
                     table.name, example_headings(wanted)));
    for (std::size_t i = 0; i < wanted.size(); ++i)
      result.push_back(table.numbers(i));
    return result;
  }

  for (const Column &column : wanted) {
    const std::vector<Source> sources = find_sources(headings, column, wanted[0].name == "H");
    if (sources.size() != 1)
      throw InputError(
          fmt::format(
              "{}: {} {} with a unit; head the columns, or set `columns`, in the file's order and "
              "like \"{}\", with \"-\" for a column to skip",
              table.name, sources.empty() ? "no column is headed" : "several columns could be",
              column.name, example_headings(wanted)) +
          (sources.empty() ? "" : ", or move each branch or loop under the last"));
    std::vector<double> numbers = table.numbers(sources[0].column);
    for (std::size_t row = 0; row < numbers.size(); ++row)
      numbers[row] = numbers[row] * sources[0].factor +
                     (sources[0].lacks_vacuum_part ? mu0 * result[0][row] : 0.0);
    result.push_back(std::move(numbers));
  }
  return result;
}

} // namespace remanence::internal
