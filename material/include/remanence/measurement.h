#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace remanence {

/// Points of a B-H curve, in A/m and T.
struct Curve {
  std::vector<double> H;
  std::vector<double> B;
};

/// A symmetric loop, centred. Rising points are mirrored through the origin, so that all of them
/// lie on the falling branch, and are sorted by falling H.
struct MeasuredLoop {
  double amplitude = 0; ///< A/m
  Curve falling;
};

/// What is known of a material in one direction, in SI.
struct Measurement {
  std::string name;                 ///< for messages and plots
  std::optional<double> angle = {}; ///< radians from the first axis; 0 if not given
  std::vector<MeasuredLoop> loops = {};
  Curve normal_curve = {};                       ///< if that is what a file holds
  std::map<std::string, double> data_sheet = {}; ///< see docs/fitting.md; beside loops, with Hm
};

/// What a file does not say itself.
struct ReadOptions {
  std::string columns; ///< headings that replace the file's, such as "H (Oe), M (emu/cm3)"
  std::string decimal; ///< "." or ","
  double volume = 0;   ///< m^3 of a sample whose moment was measured
  std::optional<double> demagnetising_factor;
};

/// Reads a data sheet in TOML, a table, or an instrument's file. Throws InputError.
Measurement read_measurement(const std::string &file, const ReadOptions &options = {});

/// The loops in points as they were recorded, without their drift and offset. Throws InputError.
std::vector<MeasuredLoop> find_loops(const Curve &recording);

} // namespace remanence
