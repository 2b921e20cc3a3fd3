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

/// A point as it was given: not mirrored, and with its drift and offset.
struct RecordedPoint {
  double H, B;
  bool is_rising;
};

/// A loop between the tips bias + amplitude and bias - amplitude, or a part of one. Rising points
/// are mirrored through the origin, which without a bias puts them on the falling branch. All are
/// sorted by falling H.
struct MeasuredLoop {
  double amplitude = 0; ///< A/m
  Curve falling;
  double bias = 0;                          ///< A/m
  std::vector<RecordedPoint> recorded = {}; ///< for each point of `falling`, or empty
  double frequency = 0;                     ///< Hz; 0 if it is static, or not known
  /// One period at equal steps of time, if the record has times. Otherwise B is taken as a sine.
  Curve in_time = {};
};

/// One entry of a loss table, for a flux that alternates as a sine.
struct MeasuredLoss {
  double frequency;             ///< Hz; 0 for a static loss, which is then in J for a cycle
  double peak;                  ///< T
  double loss;                  ///< W/kg, or W/m^3
  bool is_per_mass = true;      ///< which of the two
  bool is_polarisation = false; ///< the peak is of J, not of B
};

/// What is known of a material in one direction, in SI.
struct Measurement {
  std::string name;                 ///< for messages and plots
  std::optional<double> angle = {}; ///< radians from the first axis; 0 if not given
  std::vector<MeasuredLoop> loops = {};
  Curve normal_curve = {};                       ///< if that is what a file holds
  std::map<std::string, double> data_sheet = {}; ///< see docs/fitting.md; beside loops, with Hm
  std::vector<std::string> notes = {};           ///< all that was done to the data, or assumed
  std::optional<double> temperature = {};        ///< K, if the file says
  std::vector<MeasuredLoss> losses = {};
  std::optional<double> density = {};     ///< kg/m^3, if the file says
  std::optional<double> thickness = {};   ///< m, if the file says
  std::optional<double> resistivity = {}; ///< ohm m, if the file says
};

/// What a file does not say itself.
struct ReadOptions {
  std::string columns; ///< headings that replace the file's, such as "H (Oe), M (emu/cm3)"
  std::string decimal; ///< "." or ","
  double volume = 0;   ///< m^3 of a sample whose moment was measured
  std::optional<double> demagnetising_factor;
  std::vector<std::string> where = {}; ///< keeps the rows with these values, such as "T=25"
  double frequency = 0; ///< Hz, of the loops and losses for which the file gives none
  /// Of a ring core whose primary current and secondary voltage were recorded.
  double primary_turns = 0, secondary_turns = 0;
  double section = 0;     ///< m^2
  double path_length = 0; ///< m
  double shunt = 0;       ///< ohm, if the current was recorded as the voltage across one
};

/// Reads a data sheet in TOML, a table, or an instrument's file. Throws InputError.
Measurement read_measurement(const std::string &file, const ReadOptions &options = {});

/// All that a file holds, with one measurement for each angle: loops at any frequencies, a normal
/// curve and loss tables. See docs/loss-data.md. Throws InputError.
std::vector<Measurement> read_measurements(const std::string &file,
                                           const ReadOptions &options = {});

/// The loops in points as they were recorded, without their drift and offset. Throws InputError.
std::vector<MeasuredLoop> find_loops(const Curve &recording);

} // namespace remanence
