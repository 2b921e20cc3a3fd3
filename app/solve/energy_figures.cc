#include "app/solve/energy_figures.h"

#include "app/report/escape.h"
#include "app/report/plot.h"
#include "app/solve/loss_figures.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

struct BalanceTerm {
  const char *name;
  double EnergyReading::*value;
};

std::vector<BalanceTerm> balance_terms(const Model &model) {
  std::vector<BalanceTerm> terms = {{"source", &EnergyReading::source},
                                    {"copper", &EnergyReading::copper},
                                    {"eddy", &EnergyReading::eddy},
                                    {"hysteresis", &EnergyReading::hysteresis},
                                    {"stored", &EnergyReading::stored}};
  if (model.rotor)
    terms.push_back({"mechanical", &EnergyReading::mechanical});
  return terms;
}

/// The largest imbalance of any step, over the largest term.
double imbalance_of(const Record &record) {
  // Of the energy. A balance of less is only the solver's noise, or that of nodes which pass.
  const double faintest = record.input.model.rotor ? 1e-3 : 1e-4;
  double worst = 0, largest = 0;
  for (const Row &row : record.rows) {
    const EnergyReading &reading = row.observed.energy;
    worst = std::max(worst, std::abs(reading.imbalance()));
    largest = std::max(
        {largest, faintest * std::abs(reading.energy), faintest * std::abs(reading.coenergy)});
    for (const BalanceTerm &term : balance_terms(record.input.model))
      largest = std::max(largest, std::abs(reading.*term.value));
  }
  return worst > 0 ? worst / largest : 0;
}

double mean_power(const BalanceTerm &term, const Stretch &period, const Record &record) {
  return rise_over(period, record,
                   [&](const Observations &observed) { return observed.energy.*term.value; }) /
         record.input.model.period;
}

/// The linkage of a whole series over its current, or 0 without a current.
double apparent_inductance(const Model &model, const Observations &observed,
                           const std::size_t leader) {
  double linkage = 0;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    linkage += model.coils[c].leader == leader ? observed.linkages[c] : 0;
  const double ratio = linkage / observed.currents[leader];
  return std::isfinite(ratio) ? ratio : 0;
}

std::string cells_html(const std::string &heading, const std::vector<double> &numbers) {
  std::string html = "<tr><th>" + escape_markup(heading) + "</th>";
  for (const double number : numbers)
    html += fmt::format("<td>{:.5g}</td>", number);
  return html + "</tr>\n";
}

std::string table_html(const std::vector<std::string> &headings, const std::string &rows) {
  std::string html = "<table class=\"losses\"><thead><tr><th></th>";
  for (const std::string &heading : headings)
    html += "<th>" + escape_markup(heading) + "</th>";
  return html + "</tr></thead>\n" + rows + "</table>\n";
}

template <typename Value>
Series series_of(const Record &record, const std::string &label, const Value &value) {
  Series series{label};
  for (const Row &row : record.rows)
    series.add(row.time, value(row.observed));
  return series;
}

std::string balance_html(const Record &record) {
  const EnergyReading &last = record.rows.back().observed.energy;
  const std::optional<Stretch> period = last_period(record);
  std::vector<std::string> names;
  std::vector<double> energies, powers;
  Plot balance{"Balance", "t (s)", "since t = 0 (J)"}, field{"Energy", "t (s)", "J"};
  for (const BalanceTerm &term : balance_terms(record.input.model)) {
    names.emplace_back(term.name);
    energies.push_back(last.*term.value);
    powers.push_back(period ? mean_power(term, *period, record) : 0);
    balance.series.push_back(series_of(
        record, term.name, [&](const Observations &seen) { return seen.energy.*term.value; }));
  }
  field.series = {
      series_of(record, "energy", [](const Observations &seen) { return seen.energy.energy; }),
      series_of(record, "coenergy", [](const Observations &seen) { return seen.energy.coenergy; })};
  return "<h2>Energy</h2>\n" +
         table_html(names, cells_html("J since t = 0", energies) +
                               (period ? cells_html("W in the last period", powers) : "")) +
         fmt::format("<p>The source differs from the sum of the others by at most {:.2g} % of the "
                     "largest term; shorter steps lessen that. At the last step the energy is "
                     "{:.5g} J, and the coenergy {:.5g} J.</p>\n",
                     100 * imbalance_of(record), last.energy, last.coenergy) +
         (record.rows.size() > 1 ? to_svg({balance}) + to_svg({field}) : "");
}

std::string inductance_html(const Record &record) {
  const Model &model = record.input.model;
  const Observations &last = record.rows.back().observed;
  const std::vector<std::size_t> leaders = model.leaders();
  std::vector<std::string> headings = {"apparent"};
  std::string rows;
  Plot plot{"Incremental inductance", "t (s)", "L (H)"};
  for (std::size_t i = 0, n = leaders.size(); i < n; ++i) {
    const std::string &name = model.coils[leaders[i]].name;
    headings.push_back("incremental, by " + name);
    std::vector<double> numbers = {apparent_inductance(model, last, leaders[i])};
    for (std::size_t j = 0; j < n; ++j)
      numbers.push_back(last.inductances[i * n + j]);
    rows += cells_html(name, numbers);
    plot.series.push_back(series_of(
        record, name, [&](const Observations &seen) { return seen.inductances[i * n + i]; }));
  }
  return "<h2>Inductance</h2>\n" + table_html(headings, rows) + "<p>In H, at the last step.</p>\n" +
         (record.rows.size() > 1 ? to_svg({plot}) : "");
}

} // namespace

std::vector<std::pair<std::string, double>> energy_columns(const Model &model,
                                                           const Observations &observed) {
  std::vector<std::pair<std::string, double>> columns;
  if (model.wants_energy) {
    columns = {{"energy_J", observed.energy.energy}, {"coenergy_J", observed.energy.coenergy}};
    for (const BalanceTerm &term : balance_terms(model))
      columns.emplace_back(fmt::format("balance.{}_J", term.name), observed.energy.*term.value);
  }
  const std::vector<std::size_t> leaders = model.leaders();
  for (std::size_t i = 0, n = leaders.size(); i < n && model.wants_inductances; ++i) {
    const std::string &name = model.coils[leaders[i]].name;
    columns.emplace_back(name + ".apparent_inductance_H",
                         apparent_inductance(model, observed, leaders[i]));
    columns.emplace_back(name + ".incremental_inductance_H", observed.inductances[i * n + i]);
    for (std::size_t j = 0; j < n; ++j)
      if (j != i)
        columns.emplace_back(name + "." + model.coils[leaders[j]].name + ".mutual_inductance_H",
                             observed.inductances[i * n + j]);
  }
  return columns;
}

Json energy_json(const Record &record) {
  const Model &model = record.input.model;
  Json json = Json::object();
  if (record.rows.empty())
    return json;
  const Observations &last = record.rows.back().observed;
  if (model.wants_energy) {
    json["energy_J"] = last.energy.energy;
    json["coenergy_J"] = last.energy.coenergy;
    for (const BalanceTerm &term : balance_terms(model)) {
      json["balance_J"][term.name] = last.energy.*term.value;
      if (const std::optional<Stretch> period = last_period(record))
        json["balance_W"][term.name] = mean_power(term, *period, record);
    }
    json["imbalance"] = imbalance_of(record);
  }
  const std::vector<std::size_t> leaders = model.leaders();
  for (std::size_t i = 0, n = leaders.size(); i < n && model.wants_inductances; ++i) {
    const std::string &name = model.coils[leaders[i]].name;
    json["apparent_inductance_H"][name] = apparent_inductance(model, last, leaders[i]);
    for (std::size_t j = 0; j < n; ++j)
      json["incremental_inductance_H"][name][model.coils[leaders[j]].name] =
          last.inductances[i * n + j];
  }
  return json;
}

std::string energy_html(const Record &record) {
  const Model &model = record.input.model;
  if (record.rows.empty())
    return "";
  return (model.wants_energy ? balance_html(record) : "") +
         (model.wants_inductances ? inductance_html(record) : "");
}

std::string energy_text(const Record &record) {
  const Model &model = record.input.model;
  const std::vector<std::size_t> leaders = model.leaders();
  std::string text;
  for (std::size_t i = 0, n = leaders.size(); i < n && model.wants_inductances; ++i) {
    const Observations &last = record.rows.back().observed;
    text +=
        fmt::format("Inductance of {} at the last step: {:.5g} H apparent, {:.5g} H incremental\n",
                    model.coils[leaders[i]].name, apparent_inductance(model, last, leaders[i]),
                    last.inductances[i * n + i]);
  }
  return text;
}

void warn_of_imbalance(const Record &record) {
  constexpr double noticeable = 0.02;
  if (const double imbalance = record.input.model.wants_energy ? imbalance_of(record) : 0;
      imbalance > noticeable)
    warn(fmt::format("{}: the power balance is off by {:.2g} %, so some change is too fast for the "
                     "steps, and its loss is uncertain; take more time.steps, or spread a jump in "
                     "a current over several",
                     record.input.file.string(), 100 * imbalance));
}

} // namespace remanence::internal
