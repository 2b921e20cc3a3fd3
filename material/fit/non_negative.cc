// Lawson and Hanson's active-set method, freeing every promising unknown at once. Eigen has one
// only after version 3.4, and Ceres's bounds stop far short of the minimum of so flat a problem.

#include "material/fit/non_negative.h"

#include <remanence/diagnostics.h>

#include <Eigen/Cholesky>

#include <vector>

namespace remanence::internal {
namespace {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

/// Moves x to the minimum over the free unknowns, and pins those that reach zero on the way.
void descend(const MatrixXd &gram, const VectorXd &pull, std::vector<Index> free, VectorXd &x) {
  while (!free.empty()) {
    const MatrixXd block = gram(free, free);
    const VectorXd from = x(free), aim = block.llt().solve(VectorXd(pull(free)));
    const auto reach = [&](Index i) {
      return aim[i] < 0 ? from[i] / (from[i] - aim[i]) : HUGE_VAL;
    };
    double share = 1;
    for (Index i = 0; i < aim.size(); ++i)
      share = std::min(share, reach(i));
    std::vector<Index> still_free;
    for (Index i = 0; i < aim.size(); ++i) {
      x[free[i]] = reach(i) > share ? std::max(0.0, from[i] + share * (aim[i] - from[i])) : 0;
      if (reach(i) > share)
        still_free.push_back(free[i]);
    }
    if (still_free.size() == free.size())
      return;
    free = std::move(still_free);
  }
}

} // namespace

VectorXd solve_non_negative(const MatrixXd &gram, const VectorXd &pull, VectorXd x) {
  const VectorXd size = gram.diagonal().cwiseSqrt();
  constexpr double rounding = 1e-10; // of a gradient, beside the largest that there can be
  const double least_gradient = rounding * pull.cwiseQuotient(size).cwiseAbs().maxCoeff();
  for (Index round = 0; round <= x.size() && std::isfinite(least_gradient); ++round) {
    const VectorXd gradient = (pull - gram * x).cwiseQuotient(size);
    std::vector<Index> free;
    bool can_gain = false;
    for (Index i = 0; i < x.size(); ++i) {
      if (x[i] > 0 || gradient[i] > least_gradient)
        free.push_back(i);
      can_gain = can_gain || (x[i] > 0 ? std::abs(gradient[i]) : gradient[i]) > least_gradient;
    }
    if (!can_gain && x.allFinite())
      return x;
    descend(gram, pull, free, x);
  }
  throw ConvergenceError("the fit's equations have no clear solution; check the data's units");
}

} // namespace remanence::internal
