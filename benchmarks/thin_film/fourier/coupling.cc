#include "benchmarks/thin_film/fourier/coupling.h"

#include "benchmarks/thin_film/fourier/kernels.h"

#include <Eigen/LU>

namespace remanence::film {

Coupling::Coupling(const Problem &problem)
    : n_films(static_cast<Eigen::Index>(problem.films.size())),
      n_points(static_cast<Eigen::Index>(problem.n_points())),
      kernels(n_films * n_films, n_points / 2 + 1), weights(n_films * n_points) {
  for (Eigen::Index j = 0; j < n_films; ++j) {
    weights.segment(j * n_points, n_points) = problem.is_cylindrical ? problem.films[j].level : 1;
    for (Eigen::Index i = 0; i < n_films; ++i)
      for (Eigen::Index mode = 0; mode < kernels.cols(); ++mode)
        kernels(j * n_films + i, mode) = sheet_kernel(
            problem, wavenumber(problem, mode), problem.films[i].level, problem.films[j].level);
  }
}

Values Coupling::multiply(const Eigen::MatrixXd &matrices, const Values &x) const {
  std::vector<Spectrum> spectra;
  spectra.reserve(n_films);
  for (Eigen::Index j = 0; j < n_films; ++j)
    spectra.push_back(to_spectrum(x.data() + j * n_points, n_points));
  Values result(x.size());
  for (Eigen::Index i = 0; i < n_films; ++i) {
    Spectrum sum(matrices.cols());
    for (Eigen::Index j = 0; j < n_films; ++j)
      for (Eigen::Index mode = 0; mode < matrices.cols(); ++mode)
        sum[mode] += matrices(j * n_films + i, mode) * spectra[j][mode];
    const Profile values = to_profile(sum);
    std::copy(values.begin(), values.end(), result.data() + i * n_points);
  }
  return result;
}

Values Coupling::solve(const Values &D, const Values &b, const double tolerance) const {
  // Where D is too small to matter, x = b. That includes saturated points and gaps.
  const Values is_free = (D * kernels.maxCoeff() > 1e-6).cast<double>();
  const Values stiffness = (is_free > 0).select(D.inverse(), 0);
  Eigen::VectorXd typical(n_films);
  for (Eigen::Index i = 0; i < n_films; ++i) {
    const double n_free = is_free.segment(i * n_points, n_points).sum();
    typical[i] =
        n_free > 0 ? n_free / D.segment(i * n_points, n_points).sum() : 1 + kernels.maxCoeff();
  }
  Eigen::MatrixXd inverses(kernels.rows(), kernels.cols());
  for (Eigen::Index mode = 0; mode < kernels.cols(); ++mode)
    if (n_films == 1)
      inverses(0, mode) = 1 / (kernels(0, mode) + typical[0]);
    else
      inverses.col(mode) =
          (kernels.col(mode).reshaped(n_films, n_films) + Eigen::MatrixXd(typical.asDiagonal()))
              .inverse()
              .reshaped();
  // A point far stiffer than its neighbours' coupling answers to its own D alone.
  const Values damping =
      is_free / (1 + stiffness / (kernels.maxCoeff() + typical.maxCoeff())).sqrt();
  const auto precondition = [&](const Values &r) -> Values {
    return damping * multiply(inverses, damping * r);
  };

  Values x = (1 - is_free) * b;
  Values r = stiffness * b - is_free * demagnetising(x), direction = precondition(r);
  double size = dot(r, direction);
  const double target = tolerance * tolerance * size;
  for (int iteration = 0; iteration < 500 && size > target; ++iteration) {
    const Values image = stiffness * direction + is_free * demagnetising(direction);
    const double step = size / dot(direction, image);
    x += step * direction;
    r -= step * image;
    const Values z = precondition(r);
    const double previous = std::exchange(size, dot(r, z));
    direction = z + size / previous * direction;
  }
  return x;
}

} // namespace remanence::film
