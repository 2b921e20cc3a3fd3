#include "tests/support/catch.h"

#include <remanence/newton.h>

#include <deal.II/lac/vector.h>

namespace {

using namespace remanence;
using Vector = dealii::Vector<double>;

/// atan(x - root(t)) = 0, on which plain Newton diverges from more than 1.39 away.
struct Arctangent : NonlinearProblem<Vector> {
  double longest_step = 10; ///< beyond this the "law" fails
  double last_good_time = 10;
  double turning_time = 10; ///< from here the root goes back
  double from = 0, to = 0, slope = 1;
  std::vector<double> commits;

  void begin_step(double start, double end, Vector & /*x*/) override {
    from = start;
    to = end;
  }
  bool residual(const Vector &x, Vector &r) override {
    const double miss = x[0] - 30 * std::min(to, 2 * turning_time - to);
    r[0] = std::atan(miss);
    slope = 1 / (1 + miss * miss);
    return to - from <= longest_step && to <= last_good_time;
  }
  double residual_scale() const override { return 1; }
  bool solve_tangent(const Vector &r, double /*tolerance*/, Vector &d) override {
    d[0] = r[0] / slope;
    return true;
  }
  bool commit(const Vector & /*x*/) override {
    commits.push_back(to);
    return true;
  }
};

} // namespace

TEST_CASE("The line search converges where plain Newton does not, and the next step extrapolates") {
  Arctangent problem;
  LoadStepper<Vector> stepper(problem, Vector(1));
  const StepReport first = stepper.advance(1);
  CHECK(first.converged);
  CHECK(first.n_cutbacks == 0);
  CHECK(stepper.solution()[0] == Approx(30));
  CHECK(stepper.advance(3).n_iterations <= 1);
  CHECK(stepper.solution()[0] == Approx(90));
}

TEST_CASE("Where the load turns back, the first guess follows the trend backwards") {
  Arctangent problem;
  problem.turning_time = 1;
  LoadStepper<Vector> stepper(problem, Vector(1));
  REQUIRE(stepper.advance(1).converged);
  const StepReport back = stepper.advance(2);
  CHECK(back.converged);
  CHECK(back.n_iterations <= 1);
  CHECK(stepper.solution()[0] == Approx(0).margin(1e-8));
}

TEST_CASE("A step that fails is cut, and still ends at the requested time") {
  Arctangent problem;
  problem.longest_step = 0.3;
  LoadStepper<Vector> stepper(problem, Vector(1));
  CHECK(stepper.advance(1).converged);
  CHECK(problem.commits == std::vector<double>{0.25, 0.5, 0.75, 1});
}

TEST_CASE("A step that cannot converge stops at the last good sub-step") {
  Arctangent problem;
  problem.last_good_time = 0.6;
  LoadStepper<Vector> stepper(problem, Vector(1));
  CHECK_FALSE(stepper.advance(1).converged);
  CHECK(stepper.time() == Approx(0.6).margin(1.0 / 1024));
  CHECK(stepper.solution()[0] == Approx(30 * stepper.time()));
}
