#include "app/case/winding_plan.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <algorithm>
#include <complex>
#include <numeric>
#include <set>

namespace remanence::internal {
namespace {

constexpr unsigned int max_slots = 1000, max_poles = 1000, max_layers = 16;

/// Sums of turns that differ by less than this share are equal.
constexpr double turns_rounding = 1e-9;

SlotLayer read_layer(const Setting &setting, const WindingPlan &plan) {
  const std::string text = setting.text();
  SlotLayer layer = setting.locating_errors([&] { return parse_layer(text); });
  const std::size_t n = layer.size();
  if (n == 0 || plan.n_slots % n != 0)
    setting.fail(fmt::format("this layout has {} slots; give all {}, or a part that repeats", n,
                             plan.n_slots));
  if (n < plan.n_slots && plan.n_poles == 0)
    setting.fail(fmt::format("this layout has {} of the {} slots; give them all, or add poles, "
                             "which says whether it repeats with the same signs",
                             n, plan.n_slots));
  if (n * plan.n_poles % plan.n_slots != 0)
    setting.fail(fmt::format("these {} slots span {:.3g} poles, so they cannot repeat; give the "
                             "slots of a whole number of poles",
                             n, static_cast<double>(n * plan.n_poles) / plan.n_slots));
  const bool reverses = n * plan.n_poles / plan.n_slots % 2 == 1;
  for (std::size_t slot = n; slot < plan.n_slots; ++slot)
    layer.push_back(reverses ? layer[slot - n].reversed() : layer[slot - n]);
  return layer;
}

SlotLayer single_layer(const Setting &setting, const WindingPlan &plan, const unsigned int pitch) {
  SlotLayer layer = star_of_slots(plan.n_slots, plan.n_poles);
  if (plan.n_slots / std::gcd(plan.n_slots, plan.n_poles / 2) % 2 == 0) {
    if (const auto given = setting.find("pitch"))
      given->fail("in one layer the pitch changes only the end windings; remove it, or give "
                  "layers = 2 or a layout");
    return layer;
  }
  // No slot lies opposite another in the star, so every other coil of two layers is kept.
  if (plan.n_slots % 2 == 1 || pitch % 2 == 0)
    setting.fail("these slots and poles take one layer only with an even number of slots and an "
                 "odd pitch; change those, or give layers = 2 or a layout");
  const SlotLayer returns = returns_of(layer, pitch);
  for (std::size_t slot = 1; slot < layer.size(); slot += 2)
    layer[slot] = returns[slot];
  return layer;
}

std::vector<SlotLayer> read_layers(const Setting &setting, const WindingPlan &plan) {
  std::vector<SlotLayer> layers;
  const auto count = setting.find("layers"), pitch = setting.find("pitch");
  if (const auto layout = setting.find("layout")) {
    if (layout->items().empty() || layout->items().size() > max_layers)
      layout->fail(fmt::format("give 1 to {} layers", max_layers));
    for (const Setting &item : layout->items())
      layers.push_back(read_layer(item, plan));
    if (pitch && layers.size() > 1)
      pitch->fail("the layout has its second layer already; remove this, or that layer");
    if (pitch)
      layers.push_back(returns_of(layers[0], pitch->count(1, plan.n_slots - 1)));
    if (count && count->count(1, max_layers) != layers.size())
      count->fail(fmt::format("the layout has {}; give a text for each layer, or one and a pitch",
                              layers.size()));
    return layers;
  }
  if (plan.n_poles == 0 || !count)
    setting.fail(R"(give poles and layers, or a layout such as "A+ C- B+ A- C+ B-")");
  if (!can_balance(plan.n_slots, plan.n_poles))
    setting.fail(fmt::format("{} slots and {} poles have no balanced winding of three phases; "
                             "change one, or give a layout",
                             plan.n_slots, plan.n_poles));
  const unsigned int nearest_to_pole = (2 * plan.n_slots + plan.n_poles - 1) / (2 * plan.n_poles);
  const unsigned int span =
      pitch ? pitch->count(1, plan.n_slots - 1) : std::max(1U, nearest_to_pole);
  if (count->count(1, 2) == 1)
    return {single_layer(setting, plan, span)};
  const SlotLayer first = star_of_slots(plan.n_slots, plan.n_poles);
  return {first, returns_of(first, span)};
}

bool is_pattern(const Setting &setting) {
  return setting.is_text() && setting.text().find("{}") != std::string::npos;
}

std::vector<std::string> read_slot_names(const Setting &setting, const unsigned int first,
                                         const WindingPlan &plan) {
  std::vector<std::string> names;
  if (is_pattern(setting))
    for (unsigned int slot = 0; slot < plan.n_meshed_slots; ++slot)
      names.push_back(
          setting.text().replace(setting.text().find("{}"), 2, std::to_string(first + slot)));
  else
    for (const Setting &item : setting.items())
      names.push_back(item.name());
  if (names.size() != plan.n_meshed_slots)
    setting.fail(fmt::format("the mesh holds {} slots; list as many regions, or give a pattern "
                             "such as \"slot_{{}}\"",
                             plan.n_meshed_slots));
  return names;
}

std::vector<std::vector<std::string>> read_slot_regions(const Setting &setting,
                                                        const WindingPlan &plan) {
  const Setting regions = setting.at("regions");
  std::vector<Setting> by_layer = regions.items();
  if (by_layer.empty() || !(is_pattern(by_layer[0]) || by_layer[0].is_list()))
    by_layer = {regions};
  if (by_layer.size() != 1 && by_layer.size() != plan.layers.size())
    regions.fail(fmt::format("these are the regions of {} layers, but the winding has {}; give "
                             "those of each layer, or of the whole slots",
                             by_layer.size(), plan.layers.size()));
  const auto first = setting.find("first");
  if (first && std::none_of(by_layer.begin(), by_layer.end(), is_pattern))
    first->fail("the regions have no {} to number; remove this");
  std::vector<std::vector<std::string>> names(plan.layers.size());
  for (std::size_t layer = 0; layer < names.size(); ++layer)
    names[layer] = read_slot_names(by_layer[layer % by_layer.size()],
                                   first ? first->count(0, 1'000'000'000) : 1, plan);
  return names;
}

void check_phases(const Setting &setting, const WindingPlan &plan) {
  if (plan.phases.empty())
    setting.at("layout").fail("every slot is empty; put a phase into some");
  for (const char phase : plan.phases) {
    double net = 0;
    for (std::size_t layer = 0; layer < plan.layers.size(); ++layer)
      for (std::size_t slot = 0; slot < plan.n_slots; ++slot)
        net += plan.turns_of(phase, layer, slot);
    if (std::abs(net) > turns_rounding * plan.turns_in_series(phase))
      setting.fail(fmt::format("round the whole machine, {:g} turns of phase {} have no return; "
                               "check the signs in the layout, and the turns",
                               std::abs(net) * plan.n_paths, phase));
    if (const unsigned int most = most_paths(plan.layers, phase, plan.n_poles);
        most % plan.n_paths != 0)
      setting.at("parallel_paths")
          .fail(fmt::format("phase {} cannot be split into {} paths of equal EMF; give a divisor "
                            "of {}",
                            phase, plan.n_paths, most));
    if (const double own = plan.turns_in_series(phase),
        first = plan.turns_in_series(plan.phases[0]);
        std::abs(own - first) > turns_rounding * first)
      warn(fmt::format("{}: phase {} has {:g} turns in series, but phase {} has {:g}; check the "
                       "layout, unless that is meant",
                       setting.place(), phase, own, plan.phases[0], first));
  }
}

bool repeats_with(const int sign, const WindingPlan &plan) {
  for (const char phase : plan.phases)
    for (std::size_t layer = 0; layer < plan.layers.size(); ++layer)
      for (std::size_t slot = 0; slot < plan.n_slots; ++slot)
        if (plan.turns_of(phase, layer, (slot + plan.n_meshed_slots) % plan.n_slots) !=
            sign * plan.turns_of(phase, layer, slot))
          return false;
  return true;
}

} // namespace

WindingPlan::WindingPlan(const Setting &setting, const unsigned int n_sectors)
    : n_slots(setting.at("slots").count(2, max_slots)), n_meshed_slots(n_slots / n_sectors) {
  if (n_slots % n_sectors != 0)
    setting.at("slots").fail(fmt::format("{} sectors cannot share {} slots; give the slots of the "
                                         "whole machine, or check mesh.sectors",
                                         n_sectors, n_slots));
  if (const auto poles = setting.find("poles")) {
    n_poles = poles->count(2, max_poles);
    if (n_poles % 2 != 0)
      poles->fail("poles come in pairs; give twice the number of pairs");
  }
  if (const auto paths = setting.find("parallel_paths"))
    n_paths = paths->count(1, max_slots);
  for (const Setting &item : setting.at("turns").items())
    turns.push_back(item.quantity("", Range::above(0)));
  if (turns.empty() || n_slots % turns.size() != 0)
    setting.at("turns").fail("give one number, or one for each slot, or for a part that repeats");
  layers = read_layers(setting, *this);
  regions = read_slot_regions(setting, *this);
  std::set<char> letters;
  for (const SlotLayer &layer : layers)
    for (const CoilSide &side : layer)
      if (side.sign != 0)
        letters.insert(side.phase);
  phases.assign(letters.begin(), letters.end());
  check_phases(setting, *this);
  sign_of_next_sector = repeats_with(1, *this) ? 1 : -1;
  if (!repeats_with(sign_of_next_sector, *this))
    setting.fail(fmt::format("this winding does not repeat after the {} slots of a sector, with "
                             "either sign; mesh a larger one",
                             n_meshed_slots));
}

double WindingPlan::turns_of(const char phase, const std::size_t layer,
                             const std::size_t slot) const {
  const CoilSide &side = layers[layer][slot];
  return side.phase == phase ? side.sign * turns[slot % turns.size()] / n_paths : 0;
}

double WindingPlan::turns_in_series(const char phase) const {
  double sum = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    for (std::size_t slot = 0; slot < n_slots; ++slot)
      sum += std::abs(turns_of(phase, layer, slot));
  return sum / 2;
}

double WindingPlan::winding_factor(const char phase) const {
  std::complex<double> sum;
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    for (unsigned int slot = 0; slot < n_slots; ++slot)
      sum += turns_of(phase, layer, slot) * std::polar(1.0, pi * n_poles * slot / n_slots);
  return std::abs(sum) / (2 * turns_in_series(phase));
}

} // namespace remanence::internal
