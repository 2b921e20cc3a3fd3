// The pulses that a settling run adds to its voltages. Each is one period of sin^2, so that the
// circuits stay of second order in time.
#pragma once

#include <remanence/checkpoint_notes.h>

namespace remanence::internal {

class Steering {
public:
  /// `volt_seconds` is by coil.
  void add(double from, double to, const std::vector<double> &volt_seconds);

  double voltage(std::size_t coil, double time) const;
  double volt_seconds(std::size_t coil, double from, double to) const;
  /// When the last pulse ends, or 0.
  double end() const;

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  struct Pulse {
    std::size_t coil;
    double from, to, volt_seconds;

    /// From 0 to 2 pi.
    double phase(double time) const;
  };

  std::vector<Pulse> pulses;
};

} // namespace remanence::internal
