// M(H) at the points of one film, with its history if it has a law.
#pragma once

#include "benchmarks/thin_film/fourier/problem.h"

namespace remanence::film {

class FilmResponse {
public:
  FilmResponse(const Problem &problem, const Film &film);

  /// M and dM/dH for a trial H. False if the law fails.
  bool evaluate(const double *H, double *M, double *chi);
  /// Keeps the last trial as history.
  void commit() { state = trial_state; }

  /// The field above which a point is saturated, or with an opposing bias unstable. It is infinite
  /// where there is no film, or the bias prevents both.
  double critical_field(std::size_t point) const;
  /// Whether the bias opposes the easy component there.
  bool is_opposed(std::size_t point) const { return bias[point] < 0; }

  Profile thickness;
  Profile easy_sign; ///< -1 in a reversed domain

private:
  double Ms;
  Profile Hk;
  Profile bias; ///< along each point's own easy component
  std::shared_ptr<const Law> law;
  std::vector<double> state, trial_state, loss;
  std::vector<Status> status;
};

} // namespace remanence::film
