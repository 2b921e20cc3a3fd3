#include "solver/physics/exterior.h"

#include "parallel/ranks.h"

#include <remanence/constants.h>

#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/jacobi_elliptic.hpp>

namespace remanence::internal {
namespace {

/// The range of sqrt(k + c^2/4) in which the sum is good to 3e-6. The slowest mode is that of a
/// slit disc. Faster ones than the last end within R / 1000, and get too small a load.
constexpr double slowest_mode = 0.25, fastest_mode = 1000;
constexpr int n_poles = 14;

} // namespace

// 1 / sqrt(x) is 2 / pi times the integral of dt / (x + t^2). With t = a sn(v) / cn(v), the
// midpoint rule in v converges geometrically over the whole range.
Exterior::Exterior(const Matrix &mass, const Matrix &stiffness, const double growth,
                   MPI_Comm communicator)
    : mass(mass), shifted(stiffness + growth * growth / 4 * mass), growth(growth),
      communicator(communicator), areas(mass * Eigen::VectorXd::Ones(mass.rows())) {
  const double modulus = std::sqrt(1 - std::pow(slowest_mode / fastest_mode, 2));
  const double spacing = boost::math::ellint_1(modulus) / n_poles;
  for (int k = rank_of(communicator); k < n_poles; k += n_ranks_of(communicator)) {
    double cn = 0, dn = 0;
    const double sn = boost::math::jacobi_elliptic(modulus, (k + 0.5) * spacing, &cn, &dn);
    Pole &pole = poles.emplace_back();
    pole.weight = 2 / pi * spacing * slowest_mode * dn / (cn * cn);
    pole.factors.compute(shifted + std::pow(slowest_mode * sn / cn, 2) * mass);
  }
}

void Exterior::set_uniform_decay(const double decay) {
  uniform_excess = (decay - std::max(growth, 0.0)) / areas.sum();
}

Eigen::VectorXd Exterior::load(const Eigen::VectorXd &u, const double less) const {
  std::vector<double> sum(u.size());
  Eigen::Map<Eigen::VectorXd> root(sum.data(), u.size());
  const Eigen::VectorXd squared = shifted * u;
  for (const Pole &pole : poles)
    root += pole.weight * pole.factors.solve(squared);
  reduce(communicator, MPI_SUM, sum);
  return mass * (root + (growth / 2 - less) * u) + uniform_excess * areas.dot(u) * areas;
}

} // namespace remanence::internal
