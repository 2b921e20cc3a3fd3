#include "plugin/checkpoint/identity.h"

#include "material/catalogue/registry.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {
namespace {

/// The last digits are left off, since they depend on the unit in which a value was given.
std::string text_of(const Value &value) {
  if (value.holds<std::string>())
    return value.word();
  if (value.holds<Value::Numbers>())
    return fmt::format("{:.12g}", fmt::join(value.numbers(), ", "));
  std::string text;
  for (const Value::Numbers &column : value.columns())
    text += "[" + text_of(column) + "]";
  return text;
}

} // namespace

void identify(const std::shared_ptr<const Law> &law, const unsigned int material_id,
              const unsigned int n_components, Identity &identity) {
  const std::string prefix = fmt::format("law of material {}", material_id);
  identity[prefix + ", state"] = fmt::format("{}", fmt::join(law->state_names(n_components), " "));
  const std::shared_ptr<const Material> material = material_of(law);
  if (material == nullptr)
    return;
  identity[prefix] = material->law;
  for (const Parameter &parameter : find_law(material->law).parameters)
    if (const auto given = material->parameters.find(parameter.name);
        given != material->parameters.end() &&
        (!parameter.fallback || text_of(*parameter.fallback) != text_of(given->second)))
      identity[prefix + ", " + parameter.name] = text_of(given->second);
}

void require_same(const Identity &saved, const Identity &present,
                  const std::filesystem::path &file) {
  const auto value_in = [](const Identity &identity, const std::string &name) {
    return identity.count(name) != 0 ? identity.at(name) : "not set";
  };
  for (const Identity *names : {&saved, &present})
    for (const auto &entry : *names) {
      const std::string then = value_in(saved, entry.first), now = value_in(present, entry.first);
      if (then == now)
        continue;
      throw InputError(fmt::format(
          "{}: this checkpoint is of another {}{}; resume with what it was written with, or "
          "start again",
          file.string(), entry.first,
          then.size() + now.size() > 100 ? "" : fmt::format(" ({} there, {} here)", then, now)));
    }
}

} // namespace remanence::internal
