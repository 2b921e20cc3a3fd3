#include "material/catalogue/registry.h"

#include "material/catalogue/contents.h"
#include "material/catalogue/doubts.h"
#include "material/core/names.h"
#include "material/core/validation.h"

#include <algorithm>
#include <deque>

namespace remanence {
namespace {

/// The law's `build` does not see the effect's keys. A law that has one of them already is taken
/// to see to that effect itself.
LawDescription with_effect(LawDescription law, const internal::EffectDescription &effect) {
  const std::vector<std::string> taken = internal::names_of(law.parameters),
                                 keys = internal::names_of(effect.parameters);
  if (std::find_first_of(taken.begin(), taken.end(), keys.begin(), keys.end()) != taken.end())
    return law;
  law.parameters.insert(law.parameters.end(), effect.parameters.begin(), effect.parameters.end());
  law.build = [build = std::move(law.build), effect](Parameters own) {
    Parameters of_effect;
    for (const Parameter &parameter : effect.parameters)
      of_effect.insert(own.extract(parameter.name));
    return effect.wrap(build(own), internal::validated(effect.parameters, std::move(of_effect)));
  };
  return law;
}

struct Registry {
  Registry() {
    for (LawDescription &law : internal::built_in_laws())
      add(std::move(law));
  }

  void add(LawDescription law) {
    for (const internal::EffectDescription &effect : internal::built_in_effects())
      law = with_effect(std::move(law), effect);
    listed.push_back(law);
    laws.push_back(std::move(law));
  }

  std::deque<LawDescription> laws;    ///< which stay in place as more are added
  std::vector<LawDescription> listed; ///< copies, for registered_laws
};

/// Made on first use, as is all that it reaches, so that a static initialiser may be that use.
Registry &registry() {
  static Registry instance;
  return instance;
}

} // namespace

const std::vector<LawDescription> &registered_laws() {
  return registry().listed;
}

void register_law(LawDescription description) {
  for (const LawDescription &law : registry().laws)
    if (law.name == description.name)
      throw InputError("register_law: the name " + internal::quote(law.name) +
                       " is taken; choose another");
  registry().add(std::move(description));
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

/// Atomic, since a user's `build` may hand the same law to several threads.
struct ProvenanceAccess {
  static void set(const Law &law, std::shared_ptr<const Material> material) {
    std::atomic_store(&law.provenance.material, std::move(material));
  }
  static std::shared_ptr<const Material> get(const Law &law) {
    return std::atomic_load(&law.provenance.material);
  }
};

const LawDescription &find_law(const std::string &name) {
  const std::vector<std::string> names = names_of(registry().laws);
  if (const auto found = find_choice(name, names))
    return registry().laws[*found];
  throw ParameterError("law", "unknown law " + quote(name) + "; " + suggest(name, names));
}

std::shared_ptr<const Law> build_quietly(const Material &material) {
  const LawDescription &description = find_law(material.law);
  auto checked = std::make_shared<const Material>(
      Material{description.name, validated(description.parameters, material.parameters)});
  std::shared_ptr<const Law> law = description.build(checked->parameters);
  if (!law)
    throw InputError("the law " + quote(description.name) +
                     " was not built; make its `build` return one");
  ProvenanceAccess::set(*law, std::move(checked));
  return law;
}

Material without_effects(Material material) {
  for (const EffectDescription &effect : built_in_effects())
    for (const Parameter &parameter : effect.parameters)
      material.parameters.erase(parameter.name);
  return material;
}

std::shared_ptr<const Material> material_of(const std::shared_ptr<const Law> &law) {
  return ProvenanceAccess::get(*law);
}

} // namespace internal
} // namespace remanence
