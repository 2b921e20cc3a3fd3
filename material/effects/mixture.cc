#include "material/effects/mixture.h"

#include "material/effects/effect.h"

#include <remanence/internal/frame.h>
#include <remanence/internal/quick_inversion.h>

#include <algorithm>
#include <optional>

namespace remanence::internal {
namespace {

template <int n>
Matrix<n> leading_block(const Matrix<3> &matrix) {
  return make_vector<n>([&](int i) { return leading<n>(matrix[i]); });
}

template <int n>
class ExchangeSolver {
public:
  /// Points that are solved together: whole SIMD packs, and few enough for the stack.
  static constexpr std::size_t run_length = 32;

  ExchangeSolver(const Exchange &exchange, const std::function<void(const Batch &)> &h_from_b)
      : given(exchange.given), wanted(exchange.wanted), h_from_b(h_from_b) {}

  void solve(const Batch &points, const std::function<Start(const Batch &, std::size_t)> &start) {
    run = trial = points;
    trial.field = {B.data(), run_length};
    for (std::size_t point = 0; point < run.n_points; ++point)
      begin(point, start(run, point));
    for (bool moves = true; moves;) {
      h_from_b(trial);
      trial.nearby_state = {run.new_state.data, run.new_state.stride};
      moves = false;
      for (std::size_t point = 0; point < run.n_points; ++point)
        moves = improve(point) || moves;
    }
    for (std::size_t point = 0; point < run.n_points; ++point)
      finish(point, searches[point].quick->solved || solve_alone(point));
  }

private:
  /// The unknown is B less the anchor.
  struct Search {
    Vector<n> anchor;
    double least_size = 0;
    std::optional<QuickInversion<n, double>> quick;
    bool moves = false;
  };

  struct Block {
    explicit Block(const Mixture &mixture)
        : of_B(leading_block<n>(mixture.of_B)), of_H(leading_block<n>(mixture.of_H)) {}
    Matrix<n> of_B, of_H;
  };

  Vector<n> target(const std::size_t point) const { return Step<>{run, point}.read<n>(run.field); }

  void move(const std::size_t point, const Vector<n> &x) {
    Step<>{run, point}.write({B.data(), run_length}, 0, searches[point].anchor + x);
  }

  /// A mixture of the last trial, with its derivative by B.
  DualVector<n> mixed(const Block &mixture, const std::size_t point) const {
    const Step<> step{trial, point};
    const Matrix<n> dH_dB = make_vector<n>([&](int i) {
      return make_vector<n>([&](int j) { return trial.tangent(i * n + j, point); });
    });
    const Matrix<n> slope = mixture.of_B + product(mixture.of_H, dH_dB);
    const Vector<n> field =
        apply(mixture.of_B, step.read<n>(trial.field)) +
        apply(mixture.of_H, step.read<n>({trial.conjugate.data, trial.conjugate.stride}));
    const bool has_failed = trial.status[point] == Status::failed;
    return make_vector<n>([&](int i) {
      return Dual<n>(has_failed ? std::nan("") : field[i], [&](int j) { return slope[i][j]; });
    });
  }

  void begin(const std::size_t point, const Start &start) {
    Search &search = searches[point];
    search.anchor = leading<n>(start.anchor);
    search.least_size = start.least_distance * norm(search.anchor);
    search.quick.emplace(leading<n>(start.guess) - search.anchor, target(point), search.least_size);
    search.moves = true;
    move(point, search.quick->x);
  }

  bool improve(const std::size_t point) {
    Search &search = searches[point];
    search.moves = search.moves && search.quick->improve(mixed(given, point), false,
                                                         [](double) { return HUGE_VAL; });
    if (search.moves)
      move(point, search.quick->x);
    return search.moves;
  }

  /// In short steps from the anchor, so that where the law folds it ends at the first root ahead.
  bool solve_alone(const std::size_t point) {
    // In T. A long step to B = 0 leaves a rounding error that no share of that B allows for.
    constexpr double first_reach = 0.1, least_size = 1e-3;
    Batch alone = part_of(trial, point, 1);
    alone.nearby_state = {};
    const auto map = [&](const Vector<n> &x) {
      move(point, x);
      h_from_b(alone);
      return mixed(given, point);
    };
    const auto reach = [](const Vector<n> &x) { return first_reach + norm(x) / 2; };
    return isfinite(norm(target(point))) &&
           Inversion<n, decltype(map), decltype(reach)>(map, reach)
               .solve({}, target(point), std::max(searches[point].least_size, least_size));
  }

  /// Turns the law's outputs into those of the exchange, with one more Newton step.
  void finish(const std::size_t point, const bool is_solved) const {
    const DualVector<n> input = mixed(given, point), output = mixed(wanted, point);
    const Matrix<n> tangent = product(jacobian(output), inverse(jacobian(input)));
    const Vector<n> conjugate = value(output) + apply(tangent, target(point) - value(input));
    const Step<> step{run, point};
    step.write(run.conjugate, 0, conjugate);
    for (int i = 0; i < n; ++i)
      step.write(run.tangent, i * n, tangent[i]);
    if (!is_solved || !isfinite(dot(conjugate, conjugate)))
      run.status[point] = Status::failed;
  }

  Block given, wanted;
  const std::function<void(const Batch &)> &h_from_b;
  Batch run, trial;
  std::array<Search, run_length> searches;
  std::array<double, n * run_length> B{};
};

template <int n>
void solve_in_runs(const Exchange &exchange, const Batch &batch,
                   const std::function<Start(const Batch &, std::size_t)> &start,
                   const std::function<void(const Batch &)> &h_from_b) {
  ExchangeSolver<n> solver(exchange, h_from_b);
  constexpr std::size_t run_length = ExchangeSolver<n>::run_length;
  for (std::size_t first = 0; first < batch.n_points; first += run_length)
    solver.solve(part_of(batch, first, std::min(run_length, batch.n_points - first)), start);
}

} // namespace

Mixture Mixture::of(const double B, const double H) {
  const Matrix<3> identity{{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}}};
  return {B * identity, H * identity};
}

Mixture Mixture::split(const Vector<3> &normal, const Mixture &along, const Mixture &across) {
  const Matrix<3> onto_normal = make_vector<3>([&](int i) { return normal[i] * normal; });
  const auto joined = [&](const Matrix<3> &in_plane, const Matrix<3> &out_of_plane) {
    return in_plane - product(in_plane, onto_normal) + product(out_of_plane, onto_normal);
  };
  return {joined(along.of_B, across.of_B), joined(along.of_H, across.of_H)};
}

void solve_exchange(const Exchange &exchange, const Batch &batch,
                    const std::function<Start(const Batch &, std::size_t)> &start,
                    const std::function<void(const Batch &)> &h_from_b) {
  constexpr std::array by_components = {solve_in_runs<1>, solve_in_runs<2>, solve_in_runs<3>};
  if (batch.n_components < 1 || batch.n_components > by_components.size())
    std::fill_n(batch.status, batch.n_points, Status::failed);
  else
    by_components[batch.n_components - 1](exchange, batch, start, h_from_b);
}

} // namespace remanence::internal
