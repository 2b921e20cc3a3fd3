#include "material/io/material_file.h"

#include "material/catalogue/built_in.h"
#include "material/catalogue/doubts.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/validation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence {
namespace internal {
namespace {

Value read_value(const Parameter &parameter, const Setting &setting) {
  switch (parameter.kind) {
  case Parameter::Kind::choice:
    return setting.name();
  case Parameter::Kind::table:
    return setting.table(parameter.columns);
  default:
    return setting.quantities(parameter.unit);
  }
}

Parameters values_in(const LawDescription &law, const Setting &table,
                     const std::vector<std::string> &left_out = {}) {
  Parameters parameters;
  for (const Parameter &parameter : law.parameters)
    if (const auto setting = table.find(parameter.name);
        setting && std::count(left_out.begin(), left_out.end(), parameter.name) == 0) {
      const Value value = read_value(parameter, *setting);
      try {
        parameters.merge(validated({parameter}, {{parameter.name, value}}));
      } catch (const ParameterError &error) {
        setting->fail(error.cause_and_remedy);
      }
    }
  return parameters;
}

/// Only of what this table changes: the base has had its own turn.
void voice_doubts(const Setting &table, const LawDescription &law, const Parameters &before,
                  const Parameters &now) {
  const std::vector<Doubt> known = doubts_about(law.parameters, before);
  for (const Doubt &doubt : doubts_about(law.parameters, now))
    if (std::none_of(known.begin(), known.end(), [&](const Doubt &old) {
          return old.parameter == doubt.parameter && old.text == doubt.text;
        })) {
      const auto setting = table.find(doubt.parameter);
      warn((setting ? setting->place() : table.place() + ": " + doubt.parameter) + ": " +
           doubt.text);
    }
}

BuiltMaterial read_and_build(const Setting &table, const Material &base,
                             const std::vector<std::string> &other_keys) {
  std::vector<std::string> keys = other_keys;
  table.check_format("material");
  if (base.law.empty())
    keys.insert(keys.end(), {"law", "base", "format"});
  Material material = base;
  if (const auto name = table.find("base"); name && base.law.empty()) {
    const BuiltIn &built_in = built_in_materials()[name->choice(names_of(built_in_materials()))];
    material = read_and_build(Setting::parse(built_in.toml, built_in.name), {}, {}).material;
  }
  if (material.law.empty())
    material.law = find_law(table.at("law").text()).name;
  else if (const auto law = table.find("law"); law && !find_choice(law->text(), {material.law}))
    law->fail("the material that this one changes is " + quote(material.law) + "; remove this key");
  const LawDescription &description = find_law(material.law);
  for (const Parameter &parameter : description.parameters)
    keys.push_back(parameter.name);
  table.allow_only(keys);
  for (const auto &[name, value] : values_in(description, table, other_keys))
    material.parameters[name] = value;
  material.parameters = validated(description.parameters, material.parameters);
  // Before building, since a wrong unit may be why the law refuses another parameter.
  voice_doubts(table, description, base.parameters, material.parameters);
  return {material, build_quietly(material)};
}

std::string numbers_as_toml(const Value::Numbers &numbers) {
  return fmt::format(fmt::runtime(numbers.size() == 1 ? "{:.9g}" : "[{:.9g}]"),
                     fmt::join(numbers, ", "));
}

} // namespace

Parameters read_parameters(const LawDescription &law, const Setting &table) {
  Parameters parameters = values_in(law, table);
  voice_doubts(table, law, {}, parameters);
  return parameters;
}

std::string to_toml(const Material &material) {
  std::string text = fmt::format("format = {}\nlaw = \"{}\"\n", format_version, material.law);
  for (const Parameter &parameter : find_law(material.law).parameters) {
    const auto found = material.parameters.find(parameter.name);
    if (found == material.parameters.end())
      continue;
    const Value &value = found->second;
    text += parameter.name + " = ";
    if (value.holds<std::string>()) {
      text += '"' + value.word() + '"';
    } else if (value.holds<Value::Numbers>()) {
      text += numbers_as_toml(value.numbers());
    } else {
      text += "[\n";
      for (std::size_t row = 0; row < value.columns()[0].size(); ++row) {
        Value::Numbers cells;
        for (const Value::Numbers &column : value.columns())
          cells.push_back(column[row]);
        text += "  " + numbers_as_toml(cells) + ",\n";
      }
      text += "]";
    }
    text += parameter.unit.empty() ? "\n" : "  # " + parameter.unit + "\n";
  }
  return text;
}

BuiltMaterial build_material(const Setting &table, const BuiltMaterial &base,
                             const std::vector<std::string> &other_keys) {
  try {
    BuiltMaterial built = read_and_build(table, base.material, other_keys);
    const std::vector<std::string> known =
        base.law ? base.law->warnings() : std::vector<std::string>();
    for (const std::string &warning : built.law->warnings())
      if (std::count(known.begin(), known.end(), warning) == 0)
        warn(table.place() + ": " + warning);
    return built;
  } catch (const ParameterError &error) {
    if (const auto setting = table.find(error.name))
      setting->fail(error.cause_and_remedy);
    table.fail(error.what());
  }
}

std::string with_built_in_spelling(const std::string &file_or_name,
                                   const std::filesystem::path &folder) {
  const auto found = find_choice(file_or_name, names_of(built_in_materials()));
  std::error_code ignored;
  return found && !is_regular_file(folder / file_or_name, ignored)
             ? built_in_materials()[*found].name
             : file_or_name;
}

BuiltMaterial find_material(const std::string &file_or_name, const std::filesystem::path &folder,
                            std::vector<std::string> other_names,
                            const std::vector<std::string> &overrides) {
  const std::string name = with_built_in_spelling(file_or_name, folder);
  for (const BuiltIn &built_in : built_in_materials()) {
    if (built_in.name == name)
      return build_material(Setting::parse(built_in.toml, built_in.name, overrides));
    other_names.push_back(built_in.name);
  }
  const std::filesystem::path file = folder / file_or_name;
  std::error_code ignored;
  if (file.extension() != ".toml" && file_or_name.find('/') == std::string::npos &&
      !exists(file, ignored))
    throw InputError("no material or file is called " + quote(file_or_name) + "; " +
                     suggest(file_or_name, other_names));
  return build_material(Setting::read(file, overrides));
}

} // namespace internal

Material read_material(const std::string &file_or_name) {
  return internal::find_material(file_or_name, "").material;
}

std::shared_ptr<const Law> load(const std::string &file_or_name) {
  return internal::find_material(file_or_name, "").law;
}

} // namespace remanence
