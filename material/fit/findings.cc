#include "material/fit/findings.h"

#include "material/core/names.h"
#include "material/io/cells.h"
#include "material/io/label.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t most_losses = 10'000, most_angles = 100;

bool are_equal(const double a, const double b) {
  return std::abs(a - b) <= 1e-9 * a;
}

/// At one frequency. A loss that is listed twice may differ by its rounding, and one at a higher
/// peak may be lower by the scatter of measurements.
bool contradict(const MeasuredLoss &a, const MeasuredLoss &b) {
  constexpr double rounding = 0.02, scatter = 0.25;
  const double rise = a.peak < b.peak ? b.loss / a.loss - 1 : a.loss / b.loss - 1;
  return are_equal(a.peak, b.peak) ? std::abs(rise) > rounding : rise < -scatter;
}

} // namespace

bool are_same_frequency(const double a, const double b) {
  constexpr double tolerance = 0.02;
  return std::abs(a - b) <= tolerance * std::min(a, b);
}

bool are_same_angle(const std::optional<double> &a, const std::optional<double> &b) {
  constexpr double tolerance = 0.5 * pi / 180;
  return a && b ? std::abs(*a - *b) <= tolerance : !a && !b;
}

bool are_same(const Setup &a, const Setup &b) {
  return are_same_frequency(a.frequency.value_or(0), b.frequency.value_or(0)) &&
         are_same_angle(a.angle, b.angle);
}

Findings::Findings(std::string name, ReadOptions &options) : common{std::move(name)} {
  std::vector<std::string> others;
  for (const std::string &text : options.where) {
    const Cells parts = split_cells(text, '=');
    const Label key = parse_label(parts[0], '.');
    const bool is_angle = key.quantity == Quantity::angle;
    const auto value = parts.size() == 2 ? parse_cell(parts[1]) : std::nullopt;
    const Setup named = parts.size() == 2 ? setup_in(parts[1], '.') : Setup();
    if ((!is_angle && key.quantity != Quantity::frequency) ||
        (!value && !named.angle && !named.frequency)) {
      others.push_back(text);
      continue;
    }
    choices.push_back(quote(text));
    const Unit unit = key.heading.unit.value_or(Unit{is_angle ? pi / 180 : 1});
    if (value)
      (is_angle ? wanted.angle : wanted.frequency) =
          value->number * value->unit.value_or(unit).factor;
    else
      wanted = named.or_else(wanted);
  }
  options.where = std::move(others);
}

bool Findings::wants(const Setup &setup) {
  const bool is_wanted =
      (!wanted.frequency || !setup.frequency ||
       are_same_frequency(*wanted.frequency, *setup.frequency)) &&
      (!wanted.angle || !setup.angle || are_same_angle(wanted.angle, setup.angle));
  if (!is_wanted)
    note(fmt::format("only the data with {} are read", fmt::join(choices, " and ")));
  if ((wanted.frequency && !setup.frequency) || (wanted.angle && !setup.angle))
    note(fmt::format("data that do not say whether they have {} are read",
                     fmt::join(choices, " and ")));
  return is_wanted;
}

Findings::Direction &Findings::direction_at(const std::optional<double> &angle) {
  const auto found =
      std::find_if(directions.begin(), directions.end(), [&](const Direction &known) {
        return are_same_angle(known.measurement.angle, angle);
      });
  if (found != directions.end())
    return *found;
  if (directions.size() == most_angles)
    throw InputError(
        fmt::format("{}: it holds more than {} angles; keep a few", common.name, most_angles));
  return directions.emplace_back(Direction{{common.name, angle}});
}

void Findings::add_loss(const MeasuredLoss &loss, const std::optional<double> &angle,
                        const std::size_t line) {
  Direction &direction = direction_at(angle);
  std::vector<MeasuredLoss> &losses = direction.measurement.losses;
  if (losses.size() == most_losses)
    throw InputError(fmt::format("{}:{}: more than {} losses; thin the table out", common.name,
                                 line, most_losses));
  for (std::size_t i = 0; i < losses.size(); ++i) {
    const MeasuredLoss &known = losses[i];
    if (!are_equal(known.frequency, loss.frequency) || known.is_per_mass != loss.is_per_mass ||
        known.is_polarisation != loss.is_polarisation)
      continue;
    if (contradict(known, loss))
      throw InputError(
          fmt::format("{}:{}: the loss at {:g} Hz is {:g} at {:g} T here, but {:g} at {:g} T on "
                      "line {}; correct "
                      "one, mark each gap in a row, or choose with `where` or `columns`",
                      common.name, line, loss.frequency, loss.loss, loss.peak, known.loss,
                      known.peak, direction.loss_lines[i]));
    if (are_equal(known.peak, loss.peak))
      return note("a loss that is listed twice is read once");
  }
  losses.push_back(loss);
  direction.loss_lines.push_back(line);
}

void Findings::add_curve(Curve curve, const Setup &setup, const std::size_t line) {
  Direction &direction = direction_at(setup.angle);
  const double frequency = setup.frequency.value_or(0);
  if (direction.curve_line != 0) {
    if (are_same_frequency(frequency, direction.curve_frequency))
      throw InputError(fmt::format("{}:{}: a second normal curve starts here, beside that on line "
                                   "{}; keep one, or give each its angle or frequency",
                                   common.name, line, direction.curve_line));
    note("of several normal curves, that of the lowest frequency is read");
    if (frequency > direction.curve_frequency)
      return;
  }
  direction.measurement.normal_curve = std::move(curve);
  direction.curve_frequency = frequency;
  direction.curve_line = line;
}

void Findings::add_loops(std::vector<MeasuredLoop> loops, const Setup &setup,
                         const Notes &their_notes) {
  Measurement &measurement = direction_at(setup.angle).measurement;
  const double frequency = setup.frequency.value_or(0);
  for (MeasuredLoop &loop : loops) {
    loop.frequency = loop.frequency > 0 ? loop.frequency : frequency;
    measurement.loops.push_back(std::move(loop));
  }
  for (const std::string &text : their_notes)
    measurement.notes.push_back(frequency > 0 ? fmt::format("at {:g} Hz, {}", frequency, text)
                                              : text);
}

void Findings::note(const std::string &text) {
  if (std::count(common.notes.begin(), common.notes.end(), text) == 0)
    common.notes.push_back(text);
}

void Findings::doubt(const std::string &text) {
  if (std::count(common.notes.begin(), common.notes.end(), text) == 0)
    warn(common.name + ": " + text);
  note(text);
}

std::vector<Measurement> Findings::finish() {
  if (directions.empty())
    throw InputError(choices.empty()
                         ? common.name + ": none of its entries can be used; give losses with "
                                         "their frequencies, a curve or loops"
                         : fmt::format("{}: nothing in it has {}; choose a value that it holds",
                                       common.name, fmt::join(choices, " and ")));
  if (n_gaps > 0)
    note(fmt::format("{} of the loss table's cells {} empty", n_gaps, n_gaps == 1 ? "is" : "are"));
  std::vector<Measurement> measurements;
  for (Direction &direction : directions) {
    Measurement &measurement = measurements.emplace_back(std::move(direction.measurement));
    if (direction.curve_frequency > 0)
      measurement.notes.push_back(fmt::format("the tips at {:g} Hz are taken as the normal curve",
                                              direction.curve_frequency));
    if (measurements.size() == 1)
      measurement.notes.insert(measurement.notes.begin(), common.notes.begin(), common.notes.end());
    measurement.temperature = common.temperature;
    measurement.density = common.density;
    measurement.thickness = common.thickness;
    measurement.resistivity = common.resistivity;
  }
  return measurements;
}

} // namespace remanence::internal
