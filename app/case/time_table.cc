#include "app/case/time_table.h"

#include <algorithm>
#include <cmath>

namespace remanence::internal {

TimeTable::TimeTable(std::vector<double> row_times, std::vector<double> row_values,
                     const double period)
    : times(std::move(row_times)), values(std::move(row_values)), areas(times.size()), period(0) {
  for (std::size_t row = 1; row < times.size(); ++row)
    areas[row] =
        areas[row - 1] + (times[row] - times[row - 1]) * (values[row] + values[row - 1]) / 2;
  area_of_period = area_up_to(place_of(times.front() + period));
  this->period = period;
}

bool TimeTable::covers(const double time) const {
  const double slack = 1e-9 * (times.back() - times.front());
  return period > 0 || (time >= times.front() - slack && time <= times.back() + slack);
}

TimeTable::Place TimeTable::place_of(double time) const {
  // A step that is meant to fall on a jump must see the same side of it in every period.
  const double rounding = 1e-14 * std::abs(time);
  const double n_periods = period > 0 ? std::floor((time + rounding - times.front()) / period) : 0;
  time -= n_periods * period;
  const std::size_t row =
      std::upper_bound(times.begin() + 1, times.end() - 1, time + rounding) - times.begin() - 1;
  const double width = times[row + 1] - times[row], since_row = time - times[row];
  return {n_periods, row, since_row,
          width > 0 ? values[row] + (values[row + 1] - values[row]) / width * since_row
                    : values[row + 1]};
}

double TimeTable::area_up_to(const Place &place) const {
  return areas[place.row] + place.since_row * (values[place.row] + place.value) / 2;
}

double TimeTable::operator()(const double time) const {
  return place_of(time).value;
}

double TimeTable::integral(const double from, const double to) const {
  const Place start = place_of(from), end = place_of(to);
  return (end.n_periods - start.n_periods) * area_of_period + area_up_to(end) - area_up_to(start);
}

} // namespace remanence::internal
