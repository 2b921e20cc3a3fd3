#include "material/commands/loop_figures.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// In kg of the material for each m^3 of the stack; 0 if it has no density.
double mass_in_stack(const Parameters &parameters) {
  const auto number = [&](const char *name, const double fallback) {
    const auto found = parameters.find(name);
    return found != parameters.end() && found->second.holds<Value::Numbers>()
               ? found->second.number()
               : fallback;
  };
  return number("density", 0) * number("stacking_factor", 1);
}

/// The whole loss, times `factor`, and then its kinds. Every law has the usual three in JSON.
void append_losses(const LoopFigures &figures, const double factor, LoopFigure whole,
                   std::vector<LoopFigure> &list) {
  whole.value = factor * figures.loss;
  list.push_back(whole);
  std::vector<std::string> kinds = {"hysteresis", "eddy", "excess"};
  for (const auto &channel : figures.losses)
    if (std::count(kinds.begin(), kinds.end(), channel.first) == 0)
      kinds.push_back(channel.first);
  for (const std::string &kind : kinds) {
    const bool is_channel = figures.losses.count(kind) != 0;
    list.push_back(
        {kind + "_" + whole.key, is_channel && figures.losses.size() > 1 ? "  " + kind : "",
         is_channel ? factor * figures.losses.at(kind) : 0, whole.unit, whole.unit_name});
  }
}

std::vector<LoopFigure> figures_of_loop(const LoopFigures &figures, const LoopUnits &units) {
  return {{"coercivity_A_per_m", "Coercivity (B = 0)", figures.coercivity, units.H, units.H_name},
          {"intrinsic_coercivity_A_per_m", "Intrinsic coercivity (M = 0)",
           figures.intrinsic_coercivity, units.H, units.H_name},
          {"remanence_T", "Remanence", figures.remanence, units.B, units.B_name},
          {"tip_B_T", "B at the tip", figures.tip_B, units.B, units.B_name}};
}

} // namespace

LoopUnits loop_units(const std::string &name) {
  if (name == "gaussian")
    return {"Oe", "Oe", "G", "erg/cm^3", 1e-4 / mu0, 1e-4, 0.1};
  return {"A/m", "A_per_m", "T", "J/m^3", 1, 1, 1};
}

std::vector<LoopFigure> list_figures(const LoopFigures &figures,
                                     const std::optional<Excitation> &excitation,
                                     const Material &material, const LoopUnits &units) {
  std::vector<LoopFigure> list;
  if (excitation)
    list = figures_of_loop(figures, units);
  list.push_back({"tip_H_A_per_m", "Largest H", figures.tip_H, units.H, units.H_name});
  append_losses(figures, 1,
                {"loss_J_per_m3", excitation ? "Loss in a cycle" : "Loss along the path", 0,
                 units.loss, units.loss_name},
                list);
  if (const double frequency = excitation ? 1 / excitation->period() : 0; frequency > 0) {
    list.push_back({"loss_W_per_m3", "Power loss", frequency * figures.loss, 1, "W/m^3"});
    if (const double mass = mass_in_stack(material.parameters); mass > 0)
      append_losses(figures, frequency / mass, {"loss_W_per_kg", "Specific loss", 0, 1, "W/kg"},
                    list);
  }

  for (const LoopFigure &figure : list)
    if (std::isnan(figure.value) && !(excitation && excitation->is_rotating))
      warn(figure.label + ": the last descending branch has no such point");
  return list;
}

} // namespace remanence::internal
