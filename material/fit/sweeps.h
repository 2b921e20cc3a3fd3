// Cuts a recording into the stretches in which H runs one way.
#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

/// What was done to the data, or assumed of them, for the user to read.
using Notes = std::vector<std::string>;

inline constexpr std::size_t fewest_points = 5;

struct Point {
  double H, B;
  double given_B; ///< with the drift
};

using Sweep = std::vector<Point>;

/// Sweeps that follow each other without a break. Each starts with the last point of the one
/// before.
struct Run {
  std::vector<Sweep> sweeps;
  bool is_cut_off = false; ///< its loop was drawn only on one side of an axis, or of some field
};

/// The standard deviation of the noise on a smooth signal.
double noise_of(std::vector<double> x);

/// The largest value less the smallest.
double range_of(const std::vector<double> &values);

/// The runs of a recording, without their drift. Throws InputError.
std::vector<Run> runs_in(const Curve &recording, Notes &notes);

/// Whether two sweeps from one tip fail to meet at their other ends, because a part was left out.
bool are_cut_off(const Sweep &first, const Sweep &second);

/// Whether H crosses its range only once.
bool is_one_sweep(const std::vector<double> &H);

/// The sweep in the order that leads to its end of larger |H|.
Sweep outwards(Sweep sweep);

} // namespace remanence::internal
