#include "app/solve/winding_figures.h"

#include "app/case/windings.h"
#include "app/solve/loss_figures.h"
#include "solver/physics/loops.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

using NamedValues = std::vector<std::pair<std::string, double>>;

/// Across each coil. The sources say exactly what it is round each loop, and the field the rest.
std::vector<double> phase_voltages(const Model &model, const Row &row) {
  std::vector<double> voltages(model.coils.size()), shortfalls = voltages;
  for (std::size_t c = 0; c < voltages.size(); ++c) {
    const Coil &coil = model.coils[c];
    voltages[c] = coil.resistance * row.observed.currents[c] + row.observed.emfs[c];
    shortfalls[c] = (coil.is_voltage_driven() ? row.loads.drives[c] : 0) - voltages[c];
  }
  for (const Loop &loop : loops_of(model))
    for (const auto &[coil, share] : loop.shares)
      voltages[coil] += share * loop.sum_of(shortfalls);
  return voltages;
}

void add_star(const Polyphase &winding, const Row &row, const std::vector<double> &voltages,
              NamedValues &values) {
  for (std::size_t k = 0; k < winding.size(); ++k)
    values.emplace_back(winding.phases[k] + winding.phases[winding.next(k)] + ".voltage_V",
                        voltages[winding.first + k] - voltages[winding.first + winding.next(k)]);
  if (!winding.is_voltage_driven())
    return;
  const std::vector<bool> &is_fed = winding.has_voltage;
  const std::size_t fed =
      winding.first + (std::find(is_fed.begin(), is_fed.end(), true) - is_fed.begin());
  values.emplace_back("neutral.voltage_V", row.loads.drives[fed] - voltages[fed]);
}

void add_delta(const Polyphase &winding, const Row &row, NamedValues &values) {
  const double *const currents = &row.observed.currents[winding.first];
  double mean = 0;
  for (std::size_t k = 0, n = winding.size(); k < n; ++k) {
    values.emplace_back(winding.phases[k] + ".line_current_A",
                        currents[k] - currents[(k + n - 1) % n]);
    mean += currents[k] / static_cast<double>(n);
  }
  values.emplace_back("circulating.current_A", mean);
}

/// Without the winding's name.
NamedValues values_of(const Model &model, const Polyphase &winding, const Row &row) {
  const std::vector<double> voltages = phase_voltages(model, row);
  NamedValues values;
  for (std::size_t k = 0; k < winding.size(); ++k) {
    values.emplace_back(winding.phases[k] + ".emf_V", row.observed.emfs[winding.first + k]);
    values.emplace_back(winding.phases[k] + ".voltage_V", voltages[winding.first + k]);
  }
  if (winding.connection == Polyphase::Connection::star)
    add_star(winding, row, voltages, values);
  if (winding.is_delta())
    add_delta(winding, row, values);
  return values;
}

/// Each row stands for the step that it ends, which is exact for a period of whole steps.
NamedValues rms_over(const Stretch &period, const Record &record, const Polyphase &winding) {
  NamedValues sums;
  for (auto step = static_cast<std::size_t>(period.from); step < record.rows.size(); ++step) {
    const auto start = static_cast<double>(step);
    const double weight = std::min(start + 1, period.to) - std::max(start, period.from);
    if (weight <= 0)
      continue;
    NamedValues values = values_of(record.input.model, winding, record.rows[step]);
    for (std::size_t k = 0; k < winding.size(); ++k)
      values.emplace_back(winding.phases[k] + ".current_A",
                          record.rows[step].observed.currents[winding.first + k]);
    sums.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      sums[i] = {values[i].first, sums[i].second + weight * std::pow(values[i].second, 2)};
  }
  for (auto &[name, sum] : sums)
    sum = std::sqrt(sum / (period.to - period.from));
  return sums;
}

} // namespace

NamedValues winding_columns(const Model &model, const Row &row) {
  NamedValues columns;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (model.wants_emf && model.winding_of(c) == nullptr)
      columns.emplace_back(model.coils[c].name + ".emf_V", row.observed.emfs[c]);
  for (const Polyphase &winding : model.windings)
    for (const auto &[name, value] : values_of(model, winding, row))
      columns.emplace_back(winding.name + "." + name, value);
  return columns;
}

Json winding_input_json(const Case &input) {
  Json json = Json::object();
  for (std::size_t w = 0; w < input.model.windings.size(); ++w) {
    const Polyphase &winding = input.model.windings[w];
    const WindingPlan &plan = input.winding_plans[w];
    Json &own = json["windings"][winding.name];
    own = {{"connection", connection_words[static_cast<std::size_t>(winding.connection)]},
           {"slots", plan.n_slots},
           {"turns", plan.turns},
           {"parallel_paths", plan.n_paths},
           {"regions", plan.regions},
           {"has_voltage", winding.has_voltage},
           {"end_inductance", input.model.coils[winding.first].end_inductance}};
    for (const SlotLayer &layer : plan.layers)
      own["layout"].push_back(layer_text(layer));
  }
  return json;
}

Json winding_json(const Record &record) {
  Json json = Json::object();
  for (std::size_t w = 0; w < record.input.model.windings.size(); ++w) {
    const Polyphase &winding = record.input.model.windings[w];
    const WindingPlan &plan = record.input.winding_plans[w];
    Json &own = json["windings"][winding.name];
    for (std::size_t k = 0; k < winding.size(); ++k) {
      own["turns_in_series"][winding.phases[k]] = plan.turns_in_series(plan.phases[k]);
      if (plan.n_poles > 0)
        own["winding_factor"][winding.phases[k]] = plan.winding_factor(plan.phases[k]);
    }
    if (const std::optional<Stretch> period = last_period(record))
      for (const auto &[name, value] : rms_over(*period, record, winding))
        own["rms"][name] = value;
  }
  return json;
}

std::string winding_text(const Record &record) {
  const Json all = winding_json(record);
  std::string text;
  for (const Polyphase &winding : record.input.model.windings)
    if (const Json &own = all.at("windings").at(winding.name); own.contains("rms"))
      for (const std::string &phase : winding.phases) {
        const auto rms = [&](const char *quantity) {
          return own.at("rms").at(phase + quantity).get<double>();
        };
        text +=
            fmt::format("{}.{}, RMS in the last period: {:.4g} A, {:.4g} V, EMF {:.4g} V\n",
                        winding.name, phase, rms(".current_A"), rms(".voltage_V"), rms(".emf_V"));
      }
  return text;
}

} // namespace remanence::internal
