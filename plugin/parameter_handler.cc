#include <remanence/parameter_handler.h>

#include "material/io/material_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <regex>

namespace remanence {
namespace {

const std::string place = "the parameter file's material";

/// Each key with its documentation. Laws share names, and the law is not known until parsing.
std::map<std::string, std::string> entries() {
  std::map<std::string, std::string> keys = {
      {"material", "A material file or a built-in name, which the other entries may change."},
      {"law", "The law, if no material is named."}};
  for (const LawDescription &law : registered_laws())
    for (const Parameter &parameter : law.parameters)
      keys[parameter.name] +=
          fmt::format("{}: {}{} ", law.name, parameter.meaning,
                      parameter.unit.empty() ? "" : " [" + parameter.unit + "]");
  return keys;
}

/// A .prm file has no quotes, and no brackets round a list.
std::string as_toml(const std::string &key, const std::string &value) {
  if (value.find_first_of("[{\"'") == 0)
    return value;
  if (std::regex_search(value, std::regex(R"(\d,\d)")))
    throw InputError(place + ": " + key +
                     ": a comma between digits is ambiguous; write a decimal "
                     "point, or in a list put a space after the comma");
  static const std::regex number(R"([-+]?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)");
  std::vector<std::string> items = dealii::Utilities::split_string_list(value);
  for (std::string &item : items)
    if (item.size() > 100 || !std::regex_match(item, number))
      item = fmt::format("{:?}", item);
  return fmt::format(fmt::runtime(items.size() == 1 ? "{}" : "[{}]"), fmt::join(items, ", "));
}

} // namespace

void declare_material(dealii::ParameterHandler &parameters) {
  for (const auto &[key, documentation] : entries())
    parameters.declare_entry(key, "", dealii::Patterns::Anything(), documentation);
}

std::shared_ptr<const Law> parse_material(const dealii::ParameterHandler &parameters) {
  std::string table;
  for (const auto &entry : entries())
    if (const std::string value = parameters.get(entry.first); !value.empty())
      table += fmt::format("{:?} = {}\n", entry.first, as_toml(entry.first, value));
  const std::string base = parameters.get("material");
  try {
    return internal::build_material(internal::Setting::parse(table, place),
                                    base.empty() ? internal::BuiltMaterial()
                                                 : internal::find_material(base, ""),
                                    {"material", "law"})
        .law;
  } catch (const InputError &error) {
    // ParameterHandler keeps no line numbers, and those of the table above would mislead.
    throw InputError(std::regex_replace(error.what(), std::regex("^" + place + R"(:\d+)"), place));
  }
}

} // namespace remanence
