#include "material/io/material_file.h"

#include "material/core/names.h"
#include "material/core/registry.h"
#include "material/core/validation.h"
#include "material/io/built_in.h"

namespace remanence {
namespace internal {
namespace {

constexpr unsigned int format_version = 1;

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

BuiltMaterial read_and_build(const Setting &table) {
  if (const auto format = table.find("format"); format && format->count(1, 1000) > format_version)
    format->fail("this material is in a newer format; upgrade Remanence");
  Material material{table.at("law").text(), {}};
  const LawDescription &description = find_law(material.law);
  std::vector<std::string> keys = names_of(description.parameters);
  keys.insert(keys.end(), {"law", "format"});
  table.allow_only(keys);
  for (const Parameter &parameter : description.parameters)
    if (const auto setting = table.find(parameter.name))
      material.parameters[parameter.name] = read_value(parameter, *setting);
  material.parameters = validated(description.parameters, material.parameters);
  return {material, build_quietly(material)};
}

} // namespace

BuiltMaterial build_material(const Setting &table) {
  try {
    BuiltMaterial built = read_and_build(table);
    for (const std::string &warning : built.law->warnings())
      warn(table.place() + ": " + warning);
    return built;
  } catch (const ParameterError &error) {
    if (const auto setting = table.find(error.name))
      setting->fail(error.cause_and_remedy);
    table.fail(error.what());
  }
}

BuiltMaterial find_material(const std::string &file_or_name, const std::filesystem::path &folder,
                            std::vector<std::string> other_names) {
  for (const BuiltIn &built_in : built_in_materials()) {
    if (built_in.name == file_or_name)
      return build_material(Setting::parse(built_in.toml, built_in.name));
    other_names.push_back(built_in.name);
  }
  const std::filesystem::path file = folder / file_or_name;
  std::error_code ignored;
  if (file_or_name.find_first_of("./") == std::string::npos && !exists(file, ignored))
    throw InputError("no material or file is called " + quote(file_or_name) + "; " +
                     suggest(file_or_name, other_names));
  return build_material(Setting::read(file));
}

} // namespace internal

Material read_material(const std::string &file_or_name) {
  return internal::find_material(file_or_name, "").material;
}

std::shared_ptr<const Law> load(const std::string &file_or_name) {
  return internal::find_material(file_or_name, "").law;
}

} // namespace remanence
