// From signals in time to one settled period.
#pragma once

#include "material/fit/sweeps.h"

namespace remanence::internal {

/// Two signals at the same, strictly rising times.
struct Record {
  std::vector<double> times, first, second;
};

/// Whole periods that end where the record does.
struct Periods {
  double begin, length;
  std::size_t count;
  std::size_t n_unsettled; ///< before these
};

/// Nothing if the record does not repeat, or close on itself. `frequency` is 0 if it is not known.
/// Those periods are settled in which the first signal is as in the last. Throws InputError.
std::optional<Periods> find_periods(const Record &record, double frequency, Notes &notes);

/// The mean over the periods, in equal steps, without the end. Each is the mean over its step.
std::vector<double> mean_period(const std::vector<double> &times, const std::vector<double> &values,
                                const Periods &periods);

/// From the first time to each, by trapezoids.
std::vector<double> running_integral(const std::vector<double> &times,
                                     const std::vector<double> &values);

/// The loop that one period of H and B makes, with its frequency and `in_time`. Throws InputError.
MeasuredLoop loop_in_time(Curve period, const Periods &periods, Notes &notes);

/// The same from a record of H and B, whose drift is removed. Nothing if it has no whole period.
std::optional<MeasuredLoop> periodic_loop(Record record, double frequency, Notes &notes);

} // namespace remanence::internal
