// The linear part of the problem. Vectors hold one film's points after another's.
#pragma once

#include "benchmarks/thin_film/fourier/spectrum.h"

#include <Eigen/Core>

namespace remanence::film {

using Values = Eigen::ArrayXd;

class Coupling {
public:
  explicit Coupling(const Problem &problem);

  /// G q: minus the field that the sheet moments make at the films.
  Values demagnetising(const Values &q) const { return multiply(kernels, q); }

  /// The product under which G is symmetric: tubes count by their radius.
  double dot(const Values &a, const Values &b) const { return (weights * a * b).sum(); }

  /// Solves (1 + D G) x = b for D >= 0, by conjugate gradients on the points where D > 0. The
  /// preconditioner is the exact inverse for a uniform D.
  Values solve(const Values &D, const Values &b, double tolerance) const;

private:
  /// `matrices` has a column for each mode, which holds a films-by-films matrix.
  Values multiply(const Eigen::MatrixXd &matrices, const Values &x) const;

  Eigen::Index n_films, n_points;
  Eigen::MatrixXd kernels;
  Values weights;
};

} // namespace remanence::film
