// H = N1 i / l, and B is the integral of v / (N2 A), as in IEC 60404-6. Units are SI.

#include "material/fit/ring_core.h"

#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/fit/branches.h"
#include "material/fit/periods.h"
#include "material/io/columns.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <boost/math/statistics/univariate_statistics.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

using boost::math::statistics::mean;

struct Channels {
  std::size_t time, current, voltage;
};

void check_core(const ReadOptions &options) {
  const auto is_given = [](const double value) { return value > 0 && std::isfinite(value); };
  std::vector<std::string> missing;
  if (!is_given(options.primary_turns) || !is_given(options.secondary_turns))
    missing.emplace_back("--turns N1,N2");
  if (!is_given(options.section))
    missing.emplace_back("--section, as in 120mm2");
  if (!is_given(options.path_length))
    missing.emplace_back("--path-length, as in 0.31m");
  if (!missing.empty())
    throw InputError(
        fmt::format("a record of current and voltage needs the core's turns and size; give {}",
                    fmt::join(missing, ", and ")));
}

Channels channels_of(const Grid &grid, const ReadOptions &options, Notes &notes) {
  const std::vector<std::size_t> times = grid.columns_of(Quantity::time),
                                 currents = grid.columns_of(Quantity::current),
                                 voltages = grid.columns_of(Quantity::voltage);
  if (times.size() != 1 || currents.size() + voltages.size() != 2 || voltages.empty())
    throw InputError(
        "it is not clear which columns hold the time, the current and the voltage; set "
        "`columns`, in the file's order and like \"t (s), I (A), U (V)\", with \"-\" for a "
        "column to skip");
  if (!currents.empty() && options.shunt > 0)
    throw InputError(
        fmt::format("the column {} is a current already; remove --shunt, or head it as a voltage",
                    quote(grid.labels[currents[0]].text)));
  if (!currents.empty())
    return {times[0], currents[0], voltages[0]};
  if (!(options.shunt > 0))
    throw InputError(
        "both channels are voltages; give the --shunt across which the current was "
        "measured, or set `columns`, like \"t (s), I (A), U (V)\", if one is in amperes");
  const bool is_second =
      has_word(grid.labels[voltages[1]].text, {"shunt", "current", "i", "primary", "prim"}) ||
      has_word(grid.labels[voltages[0]].text, {"secondary", "sec"});
  const Channels channels{times[0], voltages[is_second ? 1 : 0], voltages[is_second ? 0 : 1]};
  notes.push_back(fmt::format("column {} is taken as the voltage across the shunt of {:g} ohm",
                              channels.current + 1, options.shunt));
  return channels;
}

std::vector<double> column_of(const Grid &grid, const std::size_t column) {
  const Heading &heading = grid.labels[column].heading;
  if (!heading.obstacle().empty())
    throw InputError(fmt::format("{}: {}; set `columns`, like \"t (s), I (A), U (V)\"",
                                 grid.table.place(), heading.obstacle()));
  return in_si(grid.table, column, heading);
}

/// A current that rests at its extreme has run off the screen.
bool is_clipped(const std::vector<double> &current) {
  constexpr double longest_rest = 0.08; // of the time; a sine of 100 levels rests for 0.06
  const auto [low, high] = std::minmax_element(current.begin(), current.end());
  return static_cast<double>(std::max(std::count(current.begin(), current.end(), *low),
                                      std::count(current.begin(), current.end(), *high)) -
                             2) > longest_rest * static_cast<double>(current.size());
}

double remove_mean(std::vector<double> &values) {
  const double level = mean(values);
  for (double &value : values)
    value -= level;
  return level;
}

/// A core takes energy, and its B goes with its H. A reversed winding turns both round.
void put_right_way_round(Curve &period, Notes &notes) {
  auto &[H, B] = period;
  double area = 0, likeness = 0;
  for (std::size_t i = 0, last = H.size() - 1; i < H.size(); last = i++) {
    area += (H[i] + H[last]) * (B[i] - B[last]);
    likeness += H[i] * B[i];
  }
  if ((area < 0) != (likeness < 0))
    throw InputError("B leads H whichever way the secondary is connected; check which column is "
                     "which, and the delay between the probes");
  if (area >= 0)
    return;
  for (double &value : B)
    value = -value;
  notes.emplace_back("the secondary is taken as reversed, since the loop's area was negative");
}

MeasuredLoop loop_of(Record record, const double frequency, const ReadOptions &options,
                     Notes &notes) {
  const auto periods = find_periods(record, frequency, notes);
  if (!periods)
    throw InputError("it holds less than one period, or does not repeat; record two or more "
                     "periods of a steady state");
  const double voltage_offset = mean(mean_period(record.times, record.second, *periods));
  for (double &voltage : record.second)
    voltage -= voltage_offset;
  Curve period{mean_period(record.times, record.first, *periods),
               mean_period(record.times, running_integral(record.times, record.second), *periods)};
  const double current_offset = remove_mean(period.H);
  remove_mean(period.B);
  for (double &H : period.H)
    H *= options.primary_turns / options.path_length;
  for (double &B : period.B)
    B /= options.secondary_turns * options.section;
  notes.push_back(fmt::format("offsets of {:.3g} A in the current and {:.3g} V in the voltage are "
                              "removed, and with them any drift or bias",
                              current_offset, voltage_offset));
  if (const double J = largest(period.B) - mu0 * largest(period.H); J > largest_real_polarisation)
    throw InputError(
        fmt::format("the polarisation reaches {:.3g} T, which no material has; check --turns, "
                    "--section and its unit, and the probe's ratio",
                    J));
  put_right_way_round(period, notes);
  return loop_in_time(std::move(period), *periods, notes);
}

/// Gives the errors of `work` their place.
template <typename Work>
auto in_file(const Grid &grid, const Work &work) {
  try {
    return work();
  } catch (const InputError &error) {
    throw InputError(grid.table.name + ": " + error.what());
  }
}

} // namespace

bool holds_channels(const Grid &grid) {
  return !grid.columns_of(Quantity::time).empty() && grid.columns_of(Quantity::H).empty() &&
         grid.columns_of(Quantity::B).empty() &&
         grid.columns_of(Quantity::current).size() + grid.columns_of(Quantity::voltage).size() > 1;
}

void read_ring_core(const Grid &grid, const ReadOptions &options, Findings &findings) {
  Notes notes;
  const Channels channels = in_file(grid, [&] {
    check_core(options);
    return channels_of(grid, options, notes);
  });
  grid.check();
  grid.mention_unused({channels.time, channels.current, channels.voltage});
  Record record{column_of(grid, channels.time), column_of(grid, channels.current),
                column_of(grid, channels.voltage)};
  for (std::size_t i = 1; i < record.times.size(); ++i)
    if (!(record.times[i] > record.times[i - 1]))
      throw InputError(fmt::format("{}:{}: the time does not rise; give one record in a file, with "
                                   "enough digits in its times",
                                   grid.table.name, grid.table.rows[i].line));
  if (is_clipped(record.first))
    findings.doubt("the current rests at its extreme, so it may be clipped; if so, record it on a "
                   "wider range");
  for (double &current : record.first)
    current /= options.shunt > 0 ? options.shunt : 1;
  // An oscilloscope's preamble states rates and bandwidths, so only the user's frequency counts.
  const MeasuredLoop loop =
      in_file(grid, [&] { return loop_of(std::move(record), options.frequency, options, notes); });
  if (is_biased(loop))
    findings.doubt("the current's peaks are unequal, so the core may be biased, which a secondary "
                   "cannot show; demagnetise it, and record it again");
  if (findings.wants({loop.frequency}))
    findings.add_loops({loop}, {}, notes);
}

} // namespace remanence::internal
