#include "solver/results/stall_watch.h"

#include "material/catalogue/registry.h"
#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {
namespace {

/// Residuals count searches and halved steps too. An ordinary step takes 5 to 15.
constexpr unsigned int most_usual_residuals = 25;
/// No one minds a step that is over sooner.
constexpr std::chrono::seconds patience(2);

bool turns_by_projection(const Region &region) {
  const std::shared_ptr<const Material> material = material_of(region.law);
  return material != nullptr && material->law == "hodgdon-uniaxial" &&
         material->parameters.at("turning").word() == "projection";
}

} // namespace

StallWatch::StallWatch(const Model &model) {
  std::vector<std::string> names;
  for (const Region &region : model.regions)
    if (turns_by_projection(region))
      names.push_back(quote(region.name));
  if (!names.empty())
    advice =
        fmt::format("the projection rule of hodgdon-uniaxial stalls near H = 0 and at closure; "
                    "set turning = \"smooth\" for the material of {}",
                    fmt::join(names, ", "));
}

void StallWatch::begin_step(const double end) {
  if (n_residuals > 2)
    usual_interval = (last_residual - first_residual) / (n_residuals - 1);
  time = end;
  n_residuals = 0;
}

void StallWatch::count_residual() {
  if (has_warned || advice.empty())
    return;
  last_residual = Clock::now();
  if (n_residuals++ == 0)
    first_residual = last_residual;
  // Where the rule folds, its local solves also make each residual many times dearer.
  const Seconds spent = last_residual - first_residual;
  const bool is_late =
      usual_interval && spent > patience && spent > most_usual_residuals * *usual_interval;
  if (n_residuals <= most_usual_residuals && !is_late)
    return;
  has_warned = true;
  warn(fmt::format("the step to t = {:g} s is slow to converge: {}", time, advice));
}

} // namespace remanence::internal
