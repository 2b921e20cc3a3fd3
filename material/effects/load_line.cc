// Solves  of_B B + of_H H(B) = target  for B. H is single-valued in B even where a law folds in H,
// and since dH/dB seldom exceeds 1 / mu0, the left side is nearly linear.

#include "material/effects/load_line.h"

#include "material/effects/effect.h"

#include <algorithm>

namespace remanence::internal {
namespace {

/// Points that are solved together: whole SIMD packs, and few enough for the stack.
constexpr std::size_t run_length = 64;
/// Several times what the steepest laws take.
constexpr int max_passes = 60;
/// The solve goes on to rounding error, or a zero increment would miss the law's kink.
constexpr double rounding = 1e-15;
/// Below this, a residual that stops falling is the noise of the law's own solve.
constexpr double noise = 1e-9;
/// A step that still fails at this share of its length began on a kink, and is taken to leave it.
constexpr double shortest_share = 1. / 64;

/// Newton's method at one point, with steps that are halved until the residual falls.
template <int n>
class Search {
public:
  Search() = default;
  Search(const LoadLine &line, const Vector<n> &target)
      : B(target / line.of_B), line(line), target(target), step(B),
        stopped(!isfinite(dot(target, target))) {}

  /// Takes the law's answer at B, and moves B unless that is the root. False once it stays.
  bool improve(const Vector<n> &H, const Matrix<n> &dH_dB, const bool has_failed) {
    if (stopped)
      return false;
    const double size = has_failed ? HUGE_VAL : norm(residual(H)),
                 scale = line.of_B * norm(B) + line.of_H * norm(H);
    if (isfinite(size) &&
        (size <= rounding * scale || (size <= noise * scale && size > last / 2))) {
      stopped = solved = true;
      return false;
    }
    if (size < last || (isfinite(size) && share <= shortest_share)) {
      from = B;
      step = -1.0 * apply(inverse_slope(dH_dB), residual(H));
      last = size;
      share = 1;
    } else {
      share /= 2;
    }
    B = from + share * step;
    return true;
  }

  Vector<n> residual(const Vector<n> &H) const { return line.of_B * B + line.of_H * H - target; }

  /// dB / d target
  Matrix<n> inverse_slope(const Matrix<n> &dH_dB) const {
    Matrix<n> slope = line.of_H * dH_dB;
    for (int i = 0; i < n; ++i)
      slope[i][i] += line.of_B;
    return inverse(slope);
  }

  Vector<n> B;
  bool solved = false;

private:
  LoadLine line;
  Vector<n> target, from, step;
  double last = HUGE_VAL, share = 1;
  bool stopped = false;
};

template <int n>
Matrix<n> tangent_at(const Step<> &step) {
  return make_vector<n>([&](int i) {
    return make_vector<n>([&](int j) { return step.batch.tangent(i * n + j, step.point); });
  });
}

template <int n>
Vector<n> conjugate_at(const Step<> &step) {
  return step.read<n>({step.batch.conjugate.data, step.batch.conjugate.stride});
}

/// Turns the law's outputs into those for the target, with one more Newton step in H.
template <int n>
void finish(const Search<n> &search, const Step<> &step) {
  const Matrix<n> dH_dB = tangent_at<n>(step),
                  tangent = product(dH_dB, search.inverse_slope(dH_dB));
  const Vector<n> last_H = conjugate_at<n>(step),
                  H = last_H - apply(tangent, search.residual(last_H));
  step.write(step.batch.conjugate, 0, H);
  for (int i = 0; i < n; ++i)
    step.write(step.batch.tangent, i * n, tangent[i]);
  if (!search.solved || !isfinite(dot(H, H)))
    step.batch.status[step.point] = Status::failed;
}

template <int n>
void solve_run(const LoadLine &line, const Batch &run,
               const std::function<void(const Batch &)> &h_from_b) {
  std::array<Search<n>, run_length> searches;
  std::array<double, n * run_length> B{};
  for (std::size_t point = 0; point < run.n_points; ++point)
    searches[point] = {line, Step<>{run, point}.read<n>(run.field)};

  Batch trial = run;
  trial.field = {B.data(), run_length};
  bool moves = true;
  for (int pass = 0; moves && pass < max_passes; ++pass) {
    for (std::size_t point = 0; point < run.n_points; ++point)
      Step<>{run, point}.write({B.data(), run_length}, 0, searches[point].B);
    h_from_b(trial);
    trial.nearby_state = {run.new_state.data, run.new_state.stride};
    moves = false;
    for (std::size_t point = 0; point < run.n_points; ++point)
      if (searches[point].improve(conjugate_at<n>({run, point}), tangent_at<n>({run, point}),
                                  run.status[point] == Status::failed))
        moves = true;
  }
  for (std::size_t point = 0; point < run.n_points; ++point)
    finish(searches[point], {run, point});
}

} // namespace

void meet_by_newton(const LoadLine &line, const Batch &batch,
                    const std::function<void(const Batch &)> &h_from_b) {
  constexpr std::array by_components = {solve_run<1>, solve_run<2>, solve_run<3>};
  if (batch.n_components < 1 || batch.n_components > by_components.size()) {
    std::fill_n(batch.status, batch.n_points, Status::failed);
    return;
  }
  for (std::size_t first = 0; first < batch.n_points; first += run_length)
    by_components[batch.n_components - 1](
        line, part_of(batch, first, std::min(run_length, batch.n_points - first)), h_from_b);
}

} // namespace remanence::internal
