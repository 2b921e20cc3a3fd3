#include "material/fit/least_squares.h"

#include <Eigen/Cholesky>
#include <ceres/cost_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

#include <cmath>
#include <numeric>

namespace remanence::internal {
namespace {

using Jacobian = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Forward differences, or backward at the edge of what is valid. The step is well above the noise
/// of a sub-stepped law, and Ceres's own would vanish with a variable near zero.
Jacobian differentiate(const Residuals &residuals, const Numbers &x, const Numbers &at_x) {
  Jacobian jacobian =
      Jacobian::Zero(static_cast<Eigen::Index>(at_x.size()), static_cast<Eigen::Index>(x.size()));
  constexpr double nudge = 1e-5; // the variables are of order 1, and the laws' noise near 1e-10
  for (Eigen::Index j = 0; j < jacobian.cols(); ++j)
    for (const double step : {nudge, -nudge}) {
      Numbers moved = x;
      moved[j] += step;
      const Numbers there = residuals(moved);
      for (Eigen::Index i = 0; i < static_cast<Eigen::Index>(there.size()); ++i)
        jacobian(i, j) = (there[i] - at_x[i]) / step;
      if (!there.empty())
        break;
    }
  return jacobian;
}

class Cost : public ceres::CostFunction {
public:
  Cost(const Residuals &function, const Numbers &x, const Numbers &lower, const Numbers &upper)
      : function(function), lower(lower), upper(upper) {
    set_num_residuals(static_cast<int>(function(x).size()));
    mutable_parameter_block_sizes()->push_back(static_cast<int>(x.size()));
  }

  bool Evaluate(const double *const *parameters, double *residuals,
                double **jacobians) const override {
    const Numbers x(parameters[0], parameters[0] + lower.size()), values = function(x);
    if (values.empty())
      return false;
    std::copy(values.begin(), values.end(), residuals);
    if (jacobians == nullptr || jacobians[0] == nullptr)
      return true;
    Eigen::Map<Jacobian> jacobian(jacobians[0], num_residuals(),
                                  static_cast<Eigen::Index>(x.size()));
    jacobian = differentiate(function, x, values);
    // Ceres only projects its steps onto the bounds. Hiding a variable that presses on one lets
    // the others move freely.
    for (Eigen::Index j = 0; j < jacobian.cols(); ++j)
      if (const double slope =
              jacobian.col(j).dot(Eigen::Map<const Eigen::VectorXd>(residuals, num_residuals()));
          (x[j] <= lower[j] && slope > 0) || (x[j] >= upper[j] && slope < 0))
        jacobian.col(j).setZero();
    return true;
  }

private:
  const Residuals &function;
  const Numbers &lower, &upper;
};

} // namespace

Candidate evaluate(const Residuals &residuals, const Numbers &x) {
  const Numbers values = residuals(x);
  return {x, values.empty()
                 ? HUGE_VAL
                 : std::inner_product(values.begin(), values.end(), values.begin(), 0.0)};
}

Candidate minimise(const Residuals &residuals, const Candidate &start, const Numbers &lower,
                   const Numbers &upper, const int max_iterations) {
  Numbers x = start.x;
  if (x.empty() || !std::isfinite(start.cost))
    return start;
  ceres::Problem problem;
  problem.AddResidualBlock(new Cost(residuals, x, lower, upper), nullptr, x.data());
  for (int i = 0; i < static_cast<int>(x.size()); ++i) {
    problem.SetParameterLowerBound(x.data(), i, lower[i]);
    problem.SetParameterUpperBound(x.data(), i, upper[i]);
  }
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.max_num_iterations = max_iterations;
  options.initial_trust_region_radius = 100;
  options.max_num_line_search_step_size_iterations = 0;
  options.max_num_consecutive_invalid_steps = max_iterations;
  // The residuals are small shares of B, so the usual tolerance would stop the search early.
  options.gradient_tolerance = 1e-14;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  const Candidate end = evaluate(residuals, x);
  return end.cost < start.cost ? end : start;
}

Numbers slackness(const Residuals &residuals, const Numbers &x) {
  const Jacobian jacobian = differentiate(residuals, x, residuals(x));
  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(jacobian.cols(), jacobian.cols());
  constexpr double ridge = 1e-12; // keeps the spread of an idle variable finite
  const Eigen::MatrixXd normal = jacobian.transpose() * jacobian + ridge * identity;
  const Eigen::VectorXd spread = normal.ldlt().solve(identity).diagonal().cwiseAbs().cwiseSqrt();
  return {spread.begin(), spread.end()};
}

} // namespace remanence::internal
