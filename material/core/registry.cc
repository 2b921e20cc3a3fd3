#include "material/core/registry.h"

#include "material/core/names.h"
#include "material/core/validation.h"
#include "material/laws/laws.h"

namespace remanence {
namespace {

std::vector<LawDescription> &registry() {
  static std::vector<LawDescription> laws = {
      internal::describe_linear(),          internal::describe_curve(),
      internal::describe_jiles_atherton(),  internal::describe_hodgdon(),
      internal::describe_hodgdon_isoperm(), internal::describe_hodgdon_uniaxial(),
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
  auto law = internal::build_quietly(material);
  for (const std::string &warning : law->warnings())
    warn(warning);
  return law;
}

namespace internal {

const LawDescription &find_law(const std::string &name) {
  for (const LawDescription &law : registry())
    if (law.name == name)
      return law;
  throw ParameterError("law",
                       "unknown law " + quote(name) + "; " + suggest(name, names_of(registry())));
}

std::shared_ptr<const Law> build_quietly(const Material &material) {
  const LawDescription &description = find_law(material.law);
  return description.build(validated(description.parameters, material.parameters));
}

} // namespace internal
} // namespace remanence
