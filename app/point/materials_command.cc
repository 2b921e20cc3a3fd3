#include "app/point/materials_command.h"

#include "material/catalogue/built_in.h"
#include "material/core/names.h"
#include "material/core/validation.h"

#include <remanence/material.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {
namespace {

std::string values_of(const Parameter &parameter) {
  std::vector<std::string> columns;
  switch (parameter.kind) {
  case Parameter::Kind::choice:
    return fmt::format("`{}`", fmt::join(parameter.choices, "`, `"));
  case Parameter::Kind::table:
    for (const Column &column : parameter.columns)
      columns.push_back(column.unit.empty() ? column.name : column.name + " (" + column.unit + ")");
    return fmt::format("table of {}", fmt::join(columns, ", "));
  case Parameter::Kind::vector:
    return "vector";
  default:
    return describe(parameter.range) +
           (parameter.kind == Parameter::Kind::per_axis ? "; one or a list" : "");
  }
}

std::string default_of(const Parameter &parameter) {
  if (!parameter.fallback)
    return parameter.required ? "required" : "";
  if (parameter.fallback->holds<std::string>())
    return "`" + parameter.fallback->word() + "`";
  return fmt::format("{:g}", fmt::join(parameter.fallback->numbers(), ", "));
}

void print_law(const LawDescription &law) {
  fmt::print("## {}\n\n{}\n\n| Key | Unit | Values | Default | Meaning |\n|---|---|---|---|---|\n",
             law.name, law.summary);
  for (const Parameter &parameter : law.parameters)
    fmt::print("| `{}` | {} | {} | {} | {} |\n", parameter.name, parameter.unit,
               values_of(parameter), default_of(parameter), parameter.meaning);
}

} // namespace

void print_parameter_reference() {
  fmt::print(
      "# Parameters of the laws\n\nThis page is the output of `remanence materials --laws`.\n");
  for (const LawDescription &law : registered_laws()) {
    fmt::print("\n");
    print_law(law);
  }
}

void materials_command(const std::string &name) {
  for (const BuiltIn &material : built_in_materials())
    if (name.empty())
      fmt::print("{:<18}{}\n", material.name, material.summary);
    else if (find_choice(name, {material.name}))
      return fmt::print("# {}\n# Source: {}\n# Valid: {}\n{}", material.summary, material.source,
                        material.validity, material.toml);
  if (name.empty())
    return;
  std::vector<std::string> names = names_of(built_in_materials());
  const std::vector<std::string> laws = names_of(registered_laws());
  if (const auto found = find_choice(name, laws))
    return print_law(registered_laws()[*found]);
  names.insert(names.end(), laws.begin(), laws.end());
  throw InputError("materials: no material or law is called " + quote(name) + "; " +
                   suggest(name, names));
}

} // namespace remanence::internal
