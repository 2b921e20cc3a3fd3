// The period is the first lag at which both signals match their own past, as in the YIN method of
// de Cheveigné and Kawahara. Unlike counting zero crossings, that needs no mean and no clean shape.

#include "material/fit/periods.h"

#include "material/core/interpolation.h"
#include "material/fit/findings.h"
#include "material/fit/recording.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <boost/math/statistics/univariate_statistics.hpp>
#include <boost/math/tools/minima.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t n_steps = 256, fewest_in_period = 12, enough_in_period = 32;
/// The ratio of one trial lag to the last.
constexpr double lag_ratio = 1.01;
/// Mismatches, of which 1 is that of unrelated signals: the rim of a valley, and a match.
constexpr double rim = 0.5, match = 0.05;
/// A period is settled if it is within this share of the last one's range, apart from noise.
constexpr double settled_share = 0.005;

class PeriodFinder {
public:
  explicit PeriodFinder(const Record &record)
      : times(record.times), span(times.back() - times[0]),
        step(span / static_cast<double>(times.size() - 1)), signals{Signal(record.first),
                                                                    Signal(record.second)} {}

  std::optional<double> run(const double frequency) const {
    if (!(signals[0].variance > 0 && signals[1].variance > 0))
      return std::nullopt;
    // So short a record fixes its period less well than whoever measured it.
    constexpr double short_record = 1.2, rounding = 1.001;
    if (const double n_periods = (span + step) * frequency * rounding;
        n_periods >= 1 && n_periods < short_record &&
        (span * frequency > 1 ? matches(1 / frequency) : closes()))
      return 1 / frequency;
    const std::optional<double> lag = first_valley();
    constexpr double least_overlap = 0.05;
    if (lag && *lag > (1 - least_overlap) * span && closes())
      return is_end_repeated() ? span : span + step;
    if (!lag || *lag * lag_ratio > span)
      return std::nullopt;
    double period = best_near(*lag, (lag_ratio - 1) * *lag);
    if (!matches(period))
      return std::nullopt;
    // A lag of many periods divides the error, unless it reaches back to before they settled.
    const double limit = 2 * mismatch(period, many_samples);
    for (int n = 2; (2 * n - 1) * period < span; n *= 2)
      if (const double lag_of_n = best_near(n * period, (lag_ratio - 1) * period);
          mismatch(lag_of_n, many_samples) < limit)
        period = lag_of_n / n;
    return period;
  }

private:
  struct Signal {
    explicit Signal(const std::vector<double> &values)
        : values(values), variance(boost::math::statistics::variance(
                              values.begin() + static_cast<long>(values.size() / 2), values.end())),
          noise(noise_of(values)) {}

    const std::vector<double> &values;
    double variance; ///< of the second half, which is clear of any inrush
    double noise;
  };

  /// Between the end of the record and what came `lag` before it.
  double mismatch(const double lag, const std::size_t most_samples) const {
    const double from = std::max(times[0] + lag, times.back() - std::max(lag, span / 8));
    const std::size_t first =
                          std::lower_bound(times.begin(), times.end() - 1, from) - times.begin(),
                      n = std::min(times.size() - first, most_samples);
    double sum = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const std::size_t i = first + k * (times.size() - first) / n;
      for (const Signal &signal : signals)
        sum += std::pow(signal.values[i] - interpolate(times, signal.values, times[i] - lag).value,
                        2) /
               signal.variance;
    }
    return sum / static_cast<double>(4 * n);
  }

  bool matches(const double lag) const {
    double floor = 0;
    for (const Signal &signal : signals)
      floor += signal.noise * signal.noise / signal.variance;
    return mismatch(lag, many_samples) < match + std::min(floor, match);
  }

  std::optional<double> first_valley() const {
    std::optional<double> best;
    double least = rim;
    bool has_parted = false;
    for (double lag = step; lag < span * lag_ratio; lag *= lag_ratio) {
      const double here = mismatch(std::min(lag, span), few_samples);
      if (here > rim && least < 2 * match)
        break;
      has_parted = has_parted || here > 1;
      if (has_parted && here < least) {
        least = here;
        best = std::min(lag, span);
      }
    }
    return best;
  }

  double best_near(const double lag, const double reach) const {
    std::uintmax_t most_trials = 30;
    const auto at = [&](const double x) { return mismatch(lag + x * reach, many_samples); };
    return lag +
           reach * boost::math::tools::brent_find_minima(at, -1.0, 1.0, 16, most_trials).first;
  }

  static double end_step(const std::vector<double> &x) {
    return std::max(std::abs(x[1] - x[0]), std::abs(x.back() - x.end()[-2]));
  }

  /// Whether the last sample is the first, or the one before it.
  bool closes() const {
    return std::all_of(signals.begin(), signals.end(), [](const Signal &signal) {
      const std::vector<double> &x = signal.values;
      constexpr double drift = 0.01;
      return std::abs(x.back() - x[0]) <=
             1.5 * end_step(x) + 4 * signal.noise + drift * range_of(x);
    });
  }

  bool is_end_repeated() const {
    double gap = 0, last_step = 0;
    for (const Signal &signal : signals) {
      gap += std::pow(signal.values.back() - signal.values[0], 2) / signal.variance;
      last_step += std::pow(end_step(signal.values), 2) / signal.variance;
    }
    return gap <= last_step / 16;
  }

  static constexpr std::size_t few_samples = 100, many_samples = 2000;

  const std::vector<double> &times;
  const double span, step;
  const std::array<Signal, 2> signals;
};

/// A signal that is straight between its samples. One that stops short of a period is closed.
class Integral {
public:
  Integral(std::vector<double> all_times, std::vector<double> all_values, const Periods &periods)
      : times(std::move(all_times)), values(std::move(all_values)), length(periods.length) {
    if (times.back() < times[0] + (1 - 1e-9) * length) {
      times.push_back(times[0] + length);
      values.push_back(values[0]);
    }
    sums = running_integral(times, values);
  }

  /// The means over the steps of the period from `begin`.
  std::vector<double> period_from(const double begin) const {
    const double step = length / n_steps;
    std::vector<double> means(n_steps);
    for (std::size_t k = 0; k < n_steps; ++k)
      means[k] = (up_to(begin + static_cast<double>(k + 1) * step) -
                  up_to(begin + static_cast<double>(k) * step)) /
                 step;
    return means;
  }

private:
  double up_to(const double time) const {
    const std::size_t i =
        std::upper_bound(times.begin() + 1, times.end() - 1, time) - times.begin() - 1;
    const double gone = time - times[i],
                 slope = (values[i + 1] - values[i]) / (times[i + 1] - times[i]);
    return sums[i] + gone * (values[i] + slope * gone / 2);
  }

  std::vector<double> times, values, sums;
  double length;
};

double rms_difference(const std::vector<double> &a, const std::vector<double> &b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum / static_cast<double>(a.size()));
}

} // namespace

std::vector<double> running_integral(const std::vector<double> &times,
                                     const std::vector<double> &values) {
  std::vector<double> sums(times.size());
  for (std::size_t i = 1; i < times.size(); ++i)
    sums[i] = sums[i - 1] + (times[i] - times[i - 1]) * (values[i] + values[i - 1]) / 2;
  return sums;
}

std::optional<Periods> find_periods(const Record &record, const double frequency, Notes &notes) {
  const std::vector<double> &times = record.times;
  const auto length =
      times.size() < fewest_in_period ? std::nullopt : PeriodFinder(record).run(frequency);
  if (!length)
    return std::nullopt;
  if (frequency > 0 && !are_same_frequency(frequency, 1 / *length))
    throw InputError(
        fmt::format("by its times it repeats at {:.4g} Hz, not at the {:g} Hz that is given; "
                    "correct that, or the unit of time",
                    1 / *length, frequency));
  const double span = times.back() - times[0];
  const double n_samples = static_cast<double>(times.size() - 1) * *length / span;
  if (n_samples < enough_in_period)
    notes.push_back(
        fmt::format("a period has only {:.0f} samples, so the loop's area may be low by {:.0f} %",
                    n_samples, 100 * std::pow(pi / n_samples, 2)));
  if (std::round(n_samples) < fewest_in_period)
    throw InputError(
        fmt::format("a period has fewer than {} samples; record it faster", fewest_in_period));
  const auto n_whole = static_cast<std::size_t>(std::max(1.0, span / *length + 1e-6));
  Periods periods{std::max(times[0], times.back() - *length), *length, 1, 0};
  const Integral first(times, record.first, periods);
  const std::vector<double> last = first.period_from(periods.begin);
  const double tolerance = settled_share * range_of(last) + 3 * noise_of(record.first);
  for (; periods.count < n_whole &&
         rms_difference(first.period_from(periods.begin - *length), last) <= tolerance;
       ++periods.count)
    periods.begin -= *length;
  periods.n_unsettled = n_whole - periods.count;
  notes.push_back(
      periods.count > 1
          ? fmt::format("the loop is the mean of the last {} whole periods, of {:.5g} Hz",
                        periods.count, 1 / *length)
          : fmt::format("the loop is the last whole period, of {:.5g} Hz", 1 / *length));
  if (periods.n_unsettled > 0)
    notes.push_back(fmt::format(
        "{} earlier period{} from the last, and left out as unsettled; give "
        "other amplitudes a file or a `loop` number of their own",
        periods.n_unsettled, periods.n_unsettled == 1 ? " is different" : "s are different"));
  return periods;
}

std::vector<double> mean_period(const std::vector<double> &times, const std::vector<double> &values,
                                const Periods &periods) {
  const Integral integral(times, values, periods);
  std::vector<double> mean(n_steps);
  for (std::size_t p = 0; p < periods.count; ++p) {
    const std::vector<double> one =
        integral.period_from(periods.begin + static_cast<double>(p) * periods.length);
    for (std::size_t k = 0; k < n_steps; ++k)
      mean[k] += one[k] / static_cast<double>(periods.count);
  }
  return mean;
}

MeasuredLoop loop_in_time(Curve period, const Periods &periods, Notes &notes) {
  MeasuredLoop loop = loops_of_cycles({period}, notes).at(0);
  const RecordedPoint &given = loop.recorded[0];
  const double side = given.is_rising ? -1 : 1;
  for (std::size_t k = 0; k < n_steps; ++k) {
    period.H[k] -= given.H - side * loop.falling.H[0];
    period.B[k] -= given.B - side * loop.falling.B[0];
  }
  loop.frequency = 1 / periods.length;
  loop.in_time = std::move(period);
  return loop;
}

std::optional<MeasuredLoop> periodic_loop(Record record, const double frequency, Notes &notes) {
  const auto periods = find_periods(record, frequency, notes);
  if (!periods)
    return std::nullopt;
  const std::vector<double> &times = record.times;
  std::vector<double> &B = record.second;
  std::vector<double> rises;
  for (std::size_t i = 0; i < times.size(); ++i)
    if (const double before = times[i] - periods->length;
        before >= std::max(times[0], periods->begin - periods->length / 4) - 1e-9 * periods->length)
      rises.push_back(B[i] - interpolate(times, B, before).value);
  constexpr double least_drift = 1e-3;
  if (const double drift = rises.empty() ? 0 : boost::math::statistics::median(rises);
      std::abs(drift) > least_drift * range_of(B) + 4 * noise_of(B) / std::sqrt(rises.size())) {
    for (std::size_t i = 0; i < times.size(); ++i)
      B[i] -= drift * (times[i] - times[0]) / periods->length;
    notes.push_back(fmt::format("a drift of {:.3g} T in a period is removed", drift));
  }
  return loop_in_time({mean_period(times, record.first, *periods), mean_period(times, B, *periods)},
                      *periods, notes);
}

} // namespace remanence::internal
