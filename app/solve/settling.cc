#include "app/solve/settling.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <numeric>

namespace remanence::internal {
namespace {

/// Of B^2 / mu0 over the model. A loss or a coil's energy below this is only rounding.
constexpr double negligible_energy = 1e-10;

/// Of the time: on a jump, rounding may give a step either side.
constexpr double nudge = 1e-12;

/// The largest change in any of a group of like quantities, and their largest size.
struct Change {
  double size = 0, peak = 0;

  void add(const double before, const double now) {
    size = std::max(size, std::abs(now - before));
    peak = std::max(peak, std::abs(now));
  }
  double share() const { return size > 0 ? size / std::max(peak, size) : 0; }
};

} // namespace

Settling::Settling(Record &record)
    : record(record), input(record.input), n_steps(input.steps_per_period()),
      offset(input.model, n_steps), plain_from(find_first_repeating_step() - 1) {}

unsigned int Settling::find_first_repeating_step() const {
  unsigned int first = 1;
  const auto inspect = [&](const Waveform &wave) {
    double peak = 0;
    for (unsigned int step = 1; step <= input.n_steps; ++step)
      peak = std::max(peak, std::abs(wave(input.time(step))));
    for (unsigned int step = input.n_steps - n_steps; step >= first; --step) {
      double gap = HUGE_VAL;
      for (const double side : {1.0, 1 - nudge})
        gap = std::min(
            gap, std::abs(wave(side * input.time(step + n_steps)) - wave(side * input.time(step))));
      if (gap > input.settling_tolerance / 2 * peak) {
        first = step + 1;
        if (step + 2 * n_steps > input.n_steps)
          throw InputError(
              fmt::format("{}: it differs by {:.2g} % of its peak between t = {:g} s and a period "
                          "later, so the run cannot settle; make it repeat, or check "
                          "time.period",
                          wave.place(), 100 * gap / peak, input.time(step)));
      }
    }
  };
  for (const std::optional<Waveform> &drive : input.drives)
    if (drive)
      inspect(*drive);
  for (const std::vector<Waveform> &components : input.applied_B)
    std::for_each(components.begin(), components.end(), inspect);
  return first;
}

void Settling::update(const CircuitTangent &tangent) {
  offset.note(record.rows.back().time, record.rows.back().observed, tangent);
  if (offset.has_whole_period() && n_done() >= std::max(next_look, plain_from + n_steps))
    steer();
  judge();
}

void Settling::steer() {
  // Just short of half a period, so that every other pulse ends just before a period does.
  const unsigned int length = std::max(2U, n_steps / 2) - 1;
  next_look = n_done() + length;
  const std::vector<double> volt_seconds = offset.correction(input.settling_tolerance);
  if (volt_seconds.empty())
    return;
  plain_from = n_done() + length;
  input.steering->add(input.time(n_done()), input.time(plain_from), volt_seconds);
}

void Settling::judge() {
  if (n_done() % n_steps == 0 && n_done() >= plain_from + 2 * n_steps)
    if (const double share = difference_at(n_done()).share; share <= input.settling_tolerance)
      record.settled = {n_done() / n_steps, share};
}

Settling::Difference Settling::difference_at(const unsigned int last_step) const {
  const std::vector<Coil> &coils = input.model.coils;
  Change currents, linkages, fields, losses;
  for (unsigned int row = last_step - n_steps; row < last_step; ++row) {
    const Observations &before = record.rows[row - n_steps].observed,
                       &now = record.rows[row].observed;
    for (std::size_t c = 0; c < coils.size(); ++c) {
      currents.add(coils[c].turns * before.currents[c], coils[c].turns * now.currents[c]);
      linkages.add(before.linkages[c] / coils[c].turns, now.linkages[c] / coils[c].turns);
    }
    fields.add(std::sqrt(before.B_squared), std::sqrt(now.B_squared));
  }
  const auto lost_by = [&](const unsigned int periods_ago) {
    const unsigned int step = last_step - periods_ago * n_steps;
    const std::vector<double> none, &all = step == 0 ? none : record.rows[step - 1].observed.losses;
    return std::accumulate(all.begin(), all.end(), 0.0);
  };
  losses.add(lost_by(1) - lost_by(2), lost_by(0) - lost_by(1));

  const double negligible = negligible_energy * fields.peak * fields.peak / mu0;
  if (currents.peak * linkages.peak < negligible)
    currents = linkages = {};
  if (losses.size < negligible)
    losses = {};
  return std::max({Difference{currents.share(), "currents"},
                   Difference{linkages.share(), "linkages"}, Difference{fields.share(), "RMS of B"},
                   Difference{losses.share(), "loss"}},
                  [](const Difference &a, const Difference &b) { return a.share < b.share; });
}

std::string Settling::describe_failure() const {
  const unsigned int n_periods = n_done() / n_steps;
  const Difference difference = difference_at(n_periods * n_steps);
  return fmt::format(
      "{}: it has not settled in {} periods: the last two differ by {:.2g} % in their {}{}; raise "
      "time.end and time.steps{}, or loosen time.settle",
      input.file.string(), n_periods, 100 * difference.share, difference.quantity,
      plain_from + 2 * n_steps > n_periods * n_steps ? ", and were still being steered" : "",
      input.checkpoint_every > 0 ? " and add --resume" : "");
}

void Settling::save(CheckpointNotes &notes) const {
  offset.save(notes);
  notes.numbers["settling"] = {static_cast<double>(n_steps), static_cast<double>(next_look)};
}

void Settling::restore(const CheckpointNotes &notes) {
  plain_from = std::max(
      plain_from, static_cast<unsigned int>(std::lround(input.steering->end() / input.time(1))));
  // A run may be resumed with another period, or from a checkpoint of one that did not settle.
  if (const auto saved = notes.numbers.find("settling");
      saved != notes.numbers.end() && saved->second.at(0) == n_steps) {
    next_look = static_cast<unsigned int>(saved->second.at(1));
    offset.restore(notes);
  }
  judge();
}

std::string settled_text(const Record &record) {
  if (!record.settled)
    return "";
  const Case &input = record.input;
  const unsigned int number = record.settled->period;
  std::string text =
      fmt::format("Period {}, from t = {:g} to {:g} s, is within {:.2g} % of the one before",
                  number, (number - 1) * input.model.period, number * input.model.period,
                  100 * record.settled->difference);
  if (input.steering->end() > 0)
    text += fmt::format("; the voltages were steered until t = {:g} s", input.steering->end());
  return text;
}

} // namespace remanence::internal
