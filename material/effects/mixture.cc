#include "material/effects/mixture.h"

#include "material/effects/effect.h"

#include <remanence/constants.h>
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

  ExchangeSolver(const Exchange &exchange, const MixedLaw &law)
      : given(exchange.given), wanted(exchange.wanted), law(law) {
    if (law.effective_field)
      effective.emplace(*law.effective_field);
  }

  void solve(const Batch &points, const std::function<Start(const Batch &, std::size_t)> &start) {
    run = trial = points;
    trial.field = {B.data(), run_length};
    for (std::size_t point = 0; point < run.n_points; ++point)
      begin(point, start(run, point));
    for (bool moves = true; moves;) {
      evaluate(trial, 0);
      trial.nearby_state = {run.new_state.data, run.new_state.stride};
      moves = false;
      for (std::size_t point = 0; point < run.n_points; ++point)
        moves = improve(point) || moves;
    }
    for (std::size_t point = 0; point < run.n_points; ++point)
      finish(point, searches[point].quick->solved || solve_alone(point));
  }

private:
  /// The unknown is B, or He, less the anchor.
  struct Search {
    Vector<n> anchor, guess;
    double least_distance = 0, least_B = 0, least_size = 0;
    Matrix<n> dB_dHe;
    std::optional<QuickInversion<n, double>> quick;
    bool moves = true, is_warm = false;

    /// A zero increment has a tangent of its own, which only a search from the old state finds.
    bool is_clear_of_anchor(const Vector<n> &x) const {
      return isfinite(norm(x)) && norm(x) > kink_clearance * norm(anchor) + negligible;
    }
  };

  struct Block {
    explicit Block(const Mixture &mixture)
        : of_B(leading_block<n>(mixture.of_B)), of_H(leading_block<n>(mixture.of_H)) {}
    Matrix<n> of_B, of_H;
  };

  /// In the mesh's axes, H = of_He He + of_B B.
  struct Effective {
    explicit Effective(const EffectiveField &field)
        : to_mesh(transpose(field.frame.rotation<n>())), has_one_root(field.has_one_root) {
      const Matrix<n> rotation = field.frame.rotation<n>();
      const auto along_axes = [&](const auto &factor) {
        return product(to_mesh,
                       make_vector<n>([&](int i) { return factor(field.alpha[i]) * rotation[i]; }));
      };
      of_He = along_axes([](double alpha) { return 1 / (1 - alpha); });
      of_B = along_axes([](double alpha) { return -alpha / (mu0 * (1 - alpha)); });
    }
    Matrix<n> to_mesh, of_He, of_B;
    bool has_one_root;
  };

  Vector<n> target(const std::size_t point) const { return Step<>{run, point}.read<n>(run.field); }
  Vector<n> last_conjugate(const std::size_t point) const {
    return Step<>{run, point}.read<n>({run.conjugate.data, run.conjugate.stride});
  }
  Matrix<n> last_tangent(const std::size_t point) const {
    return make_vector<n>([&](int i) {
      return make_vector<n>([&](int j) { return run.tangent(i * n + j, point); });
    });
  }
  void write(const std::size_t point, const Vector<n> &conjugate, const Matrix<n> &tangent) const {
    const Step<> step{run, point};
    step.write(run.conjugate, 0, conjugate);
    for (int i = 0; i < n; ++i)
      step.write(run.tangent, i * n, tangent[i]);
  }

  void move(const std::size_t point, const Vector<n> &x) {
    Step<>{run, point}.write({(effective ? He : B).data(), run_length}, 0,
                             searches[point].anchor + x);
  }

  /// A part of the trial that begins at `first`. It then holds B, H and dH/dB.
  void evaluate(const Batch &part, const std::size_t first) {
    if (effective)
      evaluate_by_He(part, first);
    else
      law.evaluate(Driver::B, part);
    if (law.add_field)
      law.add_field(part);
  }

  void evaluate_by_He(Batch part, const std::size_t first) {
    part.field = {He.data() + first, run_length};
    law.evaluate(Driver::inner, part);
    for (std::size_t point = first; point < first + part.n_points; ++point) {
      const Step<> step{run, point};
      const Vector<n> found = last_conjugate(point);
      const Matrix<n> &dB_dHe = searches[point].dB_dHe = last_tangent(point);
      step.write({B.data(), run_length}, 0, found);
      write(point,
            apply(effective->of_He, step.read<n>({He.data(), run_length})) +
                apply(effective->of_B, found),
            product(effective->of_He, inverse(dB_dHe)) + effective->of_B);
    }
  }

  /// A mixture of the last trial, with its derivative by the unknown.
  DualVector<n> mixed(const Block &mixture, const std::size_t point) const {
    Matrix<n> slope = mixture.of_B + product(mixture.of_H, last_tangent(point));
    if (effective)
      slope = product(slope, searches[point].dB_dHe);
    const Vector<n> field = apply(mixture.of_B, Step<>{trial, point}.read<n>(trial.field)) +
                            apply(mixture.of_H, last_conjugate(point));
    const bool has_failed = trial.status[point] == Status::failed;
    return make_vector<n>([&](int i) {
      return Dual<n>(has_failed ? std::nan("") : field[i], [&](int j) { return slope[i][j]; });
    });
  }

  void begin(const std::size_t point, const Start &start) {
    Search &search = searches[point] = {};
    search.anchor = leading<n>(start.anchor);
    search.guess = leading<n>(start.guess) - search.anchor;
    search.least_B = start.least_distance * norm(search.anchor);
    if (effective) {
      const Step<> step{run, point};
      search.anchor = apply(effective->to_mesh, step.read<n>(run.old_state));
      search.guess = {};
      if (run.nearby_state.data != nullptr &&
          (effective->has_one_root || run.follows_nearby_state)) {
        const Vector<n> hint =
            apply(effective->to_mesh, step.read<n>(run.nearby_state)) - search.anchor;
        search.is_warm = search.is_clear_of_anchor(hint);
        if (search.is_warm)
          search.guess = hint;
      }
    }
    search.least_distance = start.least_distance;
    move(point, search.guess);
  }

  bool improve(const std::size_t point) {
    Search &search = searches[point];
    if (!search.quick) {
      search.least_size = search.least_B;
      if (effective) // the same change in B, but clear of the rounding of He
        search.least_size = std::max(search.least_size / norm(search.dB_dHe[0]),
                                     search.least_distance * norm(search.anchor));
      search.quick.emplace(search.guess, target(point), search.least_size);
    }
    search.moves = search.moves && search.quick->improve(mixed(given, point), false,
                                                         [](double) { return HUGE_VAL; });
    if (search.moves)
      move(point, search.quick->x);
    else if (search.is_warm &&
             !(search.quick->solved && search.is_clear_of_anchor(search.quick->x)))
      start_cold(point);
    return search.moves;
  }

  void start_cold(const std::size_t point) {
    Search &search = searches[point];
    search.quick.reset();
    search.guess = {};
    search.is_warm = false;
    search.moves = true;
    move(point, search.guess);
  }

  /// In B it goes in short steps, so that where the law folds it ends at the first root ahead.
  bool solve_alone(const std::size_t point) {
    // In T. A long step to B = 0 leaves a rounding error that no share of that B allows for.
    constexpr double first_reach = 0.1, least_size = 1e-3;
    if (!isfinite(norm(target(point))))
      return false;
    const Search &search = searches[point];
    Batch alone = part_of(trial, point, 1);
    alone.nearby_state = {};
    const auto map = [&](const Vector<n> &x) {
      move(point, x);
      evaluate(alone, point);
      return mixed(given, point);
    };
    const auto reach = [&](const Vector<n> &x) {
      return effective ? HUGE_VAL : first_reach + norm(x) / 2;
    };
    Inversion<n, decltype(map), decltype(reach)> inversion(map, reach);
    return inversion.solve({}, target(point),
                           std::max(search.least_size, effective ? 0 : least_size));
  }

  /// Turns the law's outputs into those of the exchange, with one more Newton step.
  void finish(const std::size_t point, const bool is_solved) const {
    const DualVector<n> input = mixed(given, point), output = mixed(wanted, point);
    const Matrix<n> tangent = product(jacobian(output), inverse(jacobian(input)));
    const Vector<n> conjugate = value(output) + apply(tangent, target(point) - value(input));
    write(point, conjugate, tangent);
    if (!is_solved || !isfinite(dot(conjugate, conjugate)))
      run.status[point] = Status::failed;
  }

  Block given, wanted;
  const MixedLaw &law;
  std::optional<Effective> effective;
  Batch run, trial;
  std::array<Search, run_length> searches;
  std::array<double, n * run_length> B{}, He{};
};

template <int n>
void solve_in_runs(const Exchange &exchange, const Batch &batch,
                   const std::function<Start(const Batch &, std::size_t)> &start,
                   const MixedLaw &law) {
  ExchangeSolver<n> solver(exchange, law);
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
                    const MixedLaw &law) {
  constexpr std::array by_components = {solve_in_runs<1>, solve_in_runs<2>, solve_in_runs<3>};
  if (batch.n_components < 1 || batch.n_components > by_components.size())
    std::fill_n(batch.status, batch.n_points, Status::failed);
  else
    by_components[batch.n_components - 1](exchange, batch, start, law);
}

} // namespace remanence::internal
