#pragma once

#include <vector>

namespace remanence::internal {

/// Straight lines between rows of time and value, repeated if there is a period. A repeated time is
/// a jump, at which the later row holds.
class TimeTable {
public:
  /// Two or more rows, whose times do not fall. With a period, they cover all of one.
  TimeTable(std::vector<double> times, std::vector<double> values, double period);

  bool covers(double time) const;
  double operator()(double time) const;
  double integral(double from, double to) const;

  double first_time() const { return times.front(); }
  double last_time() const { return times.back(); }

private:
  struct Place {
    double n_periods;
    std::size_t row; ///< the one before
    double since_row;
    double value;
  };

  Place place_of(double time) const;
  /// From the first row, within one period.
  double area_up_to(const Place &place) const;

  std::vector<double> times, values;
  std::vector<double> areas; ///< up to each row
  double period;
  double area_of_period = 0;
};

} // namespace remanence::internal
