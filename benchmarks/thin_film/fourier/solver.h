#pragma once

#include "benchmarks/thin_film/fourier/problem.h"

namespace remanence::film {

struct FilmProfiles {
  Profile thickness, applied_H, H, M;
  double saturated_width = 0;
  /// The length of film, turned fully to the hard axis, that would give the same read-out signal.
  double readout_length = 0;
  /// Where an opposing bias makes the balance of torques unstable, if anywhere.
  std::optional<Span> unstable = {};
};

/// Newton's method on the films' sheet moments q = T M, for which the field H = applied - G q is
/// exact. Each iteration costs FFTs, and memory grows with the number of modes alone.
class Solver {
public:
  explicit Solver(const Problem &problem);
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;
  ~Solver();

  /// Goes on to this drive, and keeps the history. Throws ConvergenceError.
  void solve(const Drive &drive);

  /// Solves for the least current that saturates the first film over this width, and returns it.
  /// Throws InputError if there is none.
  double saturate(double width, double uniform_field = 0);

  FilmProfiles film(std::size_t index) const;
  /// The field along x that the films, and their images in the keeper, make at a level.
  Profile field_at(double level) const;
  /// The flux that the films add to a winding: in Wb for tubes, and in Wb/m for flat films.
  double linkage(const std::vector<Conductor> &winding) const;

  unsigned int n_iterations() const;

private:
  class Implementation;
  std::unique_ptr<Implementation> implementation;
};

} // namespace remanence::film
