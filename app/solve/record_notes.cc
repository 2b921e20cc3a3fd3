#include "app/solve/record_notes.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Calls `visit(name, number)` for every number of a row.
template <typename AnyRow, typename Visit>
void for_each_number(const Model &model, AnyRow &row, const Visit &visit) {
  const auto all = [&](const char *name, auto &numbers) {
    for (auto &number : numbers)
      visit(name, number);
  };
  visit("rows.time", row.time);
  visit("rows.iterations", row.report.n_iterations);
  visit("rows.cutbacks", row.report.n_cutbacks);
  visit("rows.residual", row.report.residual);
  visit("rows.B_squared", row.observed.B_squared);
  visit("rows.unknowns", row.observed.n_unknowns);
  all("rows.drives", row.loads.drives);
  all("rows.currents", row.observed.currents);
  all("rows.linkages", row.observed.linkages);
  all("rows.emf", row.observed.emfs);
  all("rows.conductor_voltages", row.observed.conductor_voltages);
  all("rows.fluxes", row.observed.fluxes);
  all("rows.losses", row.observed.losses);
  for (auto &parts : row.observed.loss_parts)
    all("rows.loss_parts", parts);
  all("rows.inductances", row.observed.inductances);
  auto &energy = row.observed.energy;
  for (auto *number : {&energy.energy, &energy.coenergy, &energy.source, &energy.copper,
                       &energy.eddy, &energy.hysteresis, &energy.stored})
    if (model.wants_energy)
      visit("rows.energy", *number);
  for (auto *number : {&row.loads.angle, &row.observed.rotor_torque, &energy.mechanical})
    if (model.rotor)
      visit("rows.rotor", *number);
  for (auto &B : row.loads.applied_B)
    all("rows.applied_B", B);
  for (auto &wrench : row.observed.wrenches) {
    all("rows.forces", wrench.force);
    all("rows.torques", wrench.torque);
  }
  for (auto &probe : row.observed.probes) {
    all("rows.probe_B", probe.B);
    all("rows.probe_H", probe.H);
  }
}

/// The input without what a resumed run may change. Waveforms are compared by their values.
Json fixed_input(const Record &record) {
  Json json = input_json(record.input, record.mesh);
  for (const char *key : {"case", "time", "solver", "checkpoint", "output"})
    json.erase(key);
  for (const char *key : {"file", "parts"})
    json["mesh"].erase(key);
  for (const char *key : {"every", "tolerance", "max_cells"})
    if (Json &adapt = json["adapt"]; adapt.is_object())
      adapt.erase(key);
  for (Json &coil : json["coils"])
    for (const char *drive : {"current", "voltage"})
      if (coil.contains(drive))
        coil[drive] = "a waveform";
  for (Json &boundary : json["boundaries"])
    if (boundary.contains("B"))
      boundary = boundary.contains("open") ? "open, in an applied field" : "an applied field";
  json["rotor"] = json.contains("rotor") ? json["rotor"]["regions"] : Json("none");
  // Rows are in this order, so it matters, and so does a name that was not there.
  for (const char *table :
       {"regions", "coils", "boundaries", "probes", "forces", "sections", "lines"}) {
    std::string names;
    for (const auto &entry : json[table].items())
      names += (names.empty() ? "" : ", ") + entry.key();
    json[std::string("the list of ") + table] = names;
  }
  return Json::parse(to_text(json));
}

/// The first key of `saved` that differs now. A key that a later release adds is no difference.
std::optional<std::string> difference(const Json &saved, const Json &present,
                                      const std::string &key) {
  const bool are_numbers = saved.is_number() && present.is_number();
  if (are_numbers ? std::abs(saved.get<double>() - present.get<double>()) <=
                        1e-12 * std::abs(saved.get<double>())
                  : saved == present)
    return std::nullopt;
  if (saved.is_structured() && saved.type() == present.type() &&
      (saved.is_object() || saved.size() == present.size())) {
    for (const auto &item : saved.items()) {
      const Json &other =
          saved.is_array() ? present[std::stoul(item.key())] : present.value(item.key(), Json());
      if (auto found = difference(item.value(), other, key + (key.empty() ? "" : ".") + item.key()))
        return found;
    }
    return std::nullopt;
  }
  const std::string values = fmt::format(" ({} there, {} here)", saved.dump(), present.dump());
  return key + (values.size() <= 120 ? values : "");
}

std::vector<double> numbers_of(const Loads &loads) {
  std::vector<double> numbers = loads.drives;
  for (const Position &B : loads.applied_B)
    numbers.insert(numbers.end(), B.begin(), B.end());
  numbers.push_back(loads.angle);
  return numbers;
}

void require_same_steps(const Record &record, const std::filesystem::path &file) {
  const Case &input = record.input;
  const auto n_done = static_cast<unsigned int>(record.rows.size());
  const double reached = record.rows.back().time;
  if (n_done > input.n_steps || std::abs(input.time(n_done) - reached) > 1e-9 * reached)
    throw InputError(fmt::format("{}: this checkpoint is at t = {:g} s, after {} steps of {:g} s; "
                                 "keep that step, and end no earlier",
                                 file.string(), reached, n_done, reached / n_done));
  std::vector<double> peaks = numbers_of(Loads::zero(input.model));
  for (const Row &row : record.rows) {
    const std::vector<double> loads = numbers_of(row.loads);
    for (std::size_t i = 0; i < peaks.size(); ++i)
      peaks[i] = std::max(peaks[i], std::abs(loads[i]));
  }
  for (const Row &row : record.rows) {
    const std::vector<double> then = numbers_of(row.loads), now = numbers_of(input.loads(row.time));
    // On a jump, rounding may have given either side.
    const std::vector<double> just_before = numbers_of(input.loads(row.time * (1 - 1e-13)));
    for (std::size_t i = 0; i < peaks.size(); ++i)
      if (std::min(std::abs(now[i] - then[i]), std::abs(just_before[i] - then[i])) >
          1e-9 * peaks[i])
        throw InputError(fmt::format("{}: this checkpoint had other loads at t = {:g} s ({}{:g} "
                                     "there, {:g} here); change them only after t = {:g} s",
                                     file.string(), row.time,
                                     i + 1 == peaks.size() ? "rotor.angle was " : "", then[i],
                                     now[i], reached));
  }
}

} // namespace

void save(const Record &record, CheckpointNotes &notes) {
  notes.texts["input"] = to_text(fixed_input(record));
  notes.texts["warnings"] = to_text(record.warnings);
  notes.texts["times"] = to_text(record.times);
  for (const Row &row : record.rows)
    for_each_number(record.input.model, row, [&](const char *name, double number) {
      notes.numbers[name].push_back(number);
    });
}

void drop_outputs_lacking_in(const CheckpointNotes &notes, const std::filesystem::path &file,
                             Model &model) {
  for (const auto &[key, is_wanted] :
       {std::pair<std::string, bool *>("energy", &model.wants_energy),
        {"inductances", &model.wants_inductances},
        {"emf", &model.wants_emf}})
    if (notes.numbers.count("rows." + key) == 0 && std::exchange(*is_wanted, false))
      warn(fmt::format("{}: this checkpoint was written without output.{}, so the run goes on "
                       "without; for that, start again",
                       file.string(), key));
}

void restore(const CheckpointNotes &notes, const std::filesystem::path &file, Record &record) {
  if (notes.texts.count("input") == 0 || notes.numbers.count("rows.time") == 0)
    throw InputError(file.string() +
                     ": another program wrote this checkpoint; resume with that one");
  Json saved = Json::parse(notes.texts.at("input"));
  saved.emplace("rotor", "none"); // older checkpoints do not say so
  if (const auto key = difference(saved, fixed_input(record), ""))
    throw InputError(fmt::format("{}: this checkpoint is of another case, which differs in {}; "
                                 "resume with what it was written with, or start again",
                                 file.string(), *key));

  record.rows.assign(notes.numbers.at("rows.time").size(), Row::blank(record.input.model));
  std::map<std::string, std::size_t> n_read;
  for (Row &row : record.rows) {
    row.report.converged = true;
    for_each_number(record.input.model, row, [&](const char *name, auto &number) {
      number =
          static_cast<std::decay_t<decltype(number)>>(notes.numbers.at(name).at(n_read[name]++));
    });
  }
  require_same_steps(record, file);

  for (const std::string warning : Json::parse(notes.texts.at("warnings")))
    if (std::count(record.warnings.begin(), record.warnings.end(), warning) == 0)
      record.warnings.push_back(warning);
  for (const auto &[phase, seconds] : Json::parse(notes.texts.at("times")).get<PhaseTimes>())
    record.times[phase] += seconds;
}

} // namespace remanence::internal
