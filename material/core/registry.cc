#include "material/core/registry.h"

#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/core/validation.h"
#include "material/laws/laws.h"

namespace remanence {
namespace {

/// Every law that is built on a kernel can be laminated.
LawDescription stackable(LawDescription law) {
  law.parameters.push_back(
      Parameter{"stacking_factor", Parameter::Kind::number, "", Range{0, 1, true},
                "The share of a laminated core that is this material, for flux along the sheets."}
          .optional(1.0));
  return law;
}

/// A deleter, by which a pointer remembers how its law was made while the law stays its own type.
struct Origin {
  std::shared_ptr<const Law> law;
  Material material;

  void operator()(const Law * /*unused*/) { law.reset(); }
};

std::vector<LawDescription> &registry() {
  static std::vector<LawDescription> laws = {
      stackable(internal::describe_linear()),
      stackable(internal::describe_curve()),
      stackable(internal::describe_jiles_atherton()),
      stackable(internal::describe_hodgdon()),
      stackable(internal::describe_hodgdon_isoperm()),
      stackable(internal::describe_hodgdon_uniaxial()),
  };
  return laws;
}

} // namespace

const std::vector<LawDescription> &registered_laws() {
  return registry();
}

void register_law(LawDescription description) {
  for (const LawDescription &law : registry())
    if (law.name == description.name)
      throw InputError("register_law: the name " + internal::quote(law.name) +
                       " is taken; choose another");
  registry().push_back(std::move(description));
}

std::shared_ptr<const Law> make_law(const Material &material) {
  const std::vector<Parameter> &table = internal::find_law(material.law).parameters;
  for (const internal::Doubt &doubt :
       internal::doubts_about(table, internal::validated(table, material.parameters)))
    warn(doubt.parameter + ": " + doubt.text);
  auto law = internal::build_quietly(material);
  for (const std::string &warning : law->warnings())
    warn(warning);
  return law;
}

namespace internal {

const LawDescription &find_law(const std::string &name) {
  if (const auto found = find_choice(name, names_of(registry())))
    return registry()[*found];
  throw ParameterError("law",
                       "unknown law " + quote(name) + "; " + suggest(name, names_of(registry())));
}

std::shared_ptr<const Law> build_quietly(const Material &material) {
  const LawDescription &description = find_law(material.law);
  Origin origin{{}, {description.name, validated(description.parameters, material.parameters)}};
  origin.law = description.build(origin.material.parameters);
  const Law *const law = origin.law.get();
  return {law, std::move(origin)};
}

const Material *material_of(const std::shared_ptr<const Law> &law) {
  const Origin *const origin = std::get_deleter<Origin>(law);
  return origin != nullptr ? &origin->material : nullptr;
}

} // namespace internal
} // namespace remanence
