// Collects what the tables of one file hold, and sorts it by angle.
#pragma once

#include "material/fit/sweeps.h"
#include "material/io/statements.h"

namespace remanence::internal {

bool are_same_frequency(double a, double b);
bool are_same_angle(const std::optional<double> &a, const std::optional<double> &b);
bool are_same(const Setup &a, const Setup &b);

class Findings {
public:
  /// Takes the entries for frequency and angle out of `options.where`, since titles and headings
  /// state those as well as columns do. Throws InputError.
  Findings(std::string name, ReadOptions &options);

  /// Whether `where` keeps what was measured so.
  bool wants(const Setup &setup);

  /// Throws InputError if an earlier line contradicts it.
  void add_loss(const MeasuredLoss &loss, const std::optional<double> &angle, std::size_t line);

  /// Of several curves at one angle, that of the lowest frequency is kept. Throws InputError.
  void add_curve(Curve curve, const Setup &setup, std::size_t line);

  void add_loops(std::vector<MeasuredLoop> loops, const Setup &setup, const Notes &their_notes);

  /// Of the whole file. It goes to the first measurement, and only once.
  void note(const std::string &text);

  /// The same, with a warning.
  void doubt(const std::string &text);

  /// Throws InputError if nothing is left.
  std::vector<Measurement> finish();

  Measurement common; ///< what holds at every angle
  std::size_t n_gaps = 0;

private:
  struct Direction {
    Measurement measurement;
    std::vector<std::size_t> loss_lines = {};
    double curve_frequency = 0;
    std::size_t curve_line = 0;
  };

  Direction &direction_at(const std::optional<double> &angle);

  std::vector<Direction> directions;
  Setup wanted;
  std::vector<std::string> choices;
};

} // namespace remanence::internal
