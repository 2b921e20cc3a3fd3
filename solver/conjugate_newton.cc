#include "solver/conjugate_newton.h"

#include "parallel/collective.h"

namespace remanence::internal {
namespace {

constexpr unsigned int max_solves = 12;
/// It crawls if so many searches end within this share of their way.
constexpr int max_short_steps = 2;
constexpr double short_step = 0.1;
/// What an iterative solver leaves unbalanced stays in the conjugates until the next full step.
constexpr double balance_tolerance = 1e-6;
constexpr int max_search_evaluations = 20;

} // namespace

template <int dim>
bool ConjugateNewton<dim>::solve(const DofVector &start, DofVector &d) {
  conjugates = collect(&Materials<dim>::conjugate);
  DofVector x = start;
  if (!iterate(x)) {
    materials.use_laws();
    equations.residual(start, d);
    return false;
  }
  d = start;
  d -= x;
  return true;
}

template <int dim>
bool ConjugateNewton<dim>::iterate(DofVector &x) {
  DofVector r = x, d = x;
  if (!materials.linearise_at(conjugates, conjugates, 0) || !equations.residual(x, r))
    return false;
  int n_short = 0;
  while (n_solves < max_solves && n_short < max_short_steps) {
    ++n_solves;
    if (!equations.newton_step(r, balance_tolerance, d))
      return false;
    x -= d;
    if (!equations.residual(x, r))
      return false;
    const std::optional<double> share = search();
    if (!share || !equations.residual(x, r))
      return false;
    if (std::max(r.l2_norm(), mismatch()) <= space.model.newton.tolerance * residual_scale())
      return true;
    n_short += *share < short_step ? 1 : 0;
  }
  return false;
}

template <int dim>
PointField<dim> ConjugateNewton<dim>::collect(Field (Materials<dim>::*const field)(std::size_t,
                                                                                   std::size_t)
                                                  const) const {
  PointField<dim> result;
  result.reserve(space.cells.size() * space.n_points_per_cell());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      result.push_back((materials.*field)(cell, q));
  return result;
}

template <int dim>
std::optional<double> ConjugateNewton<dim>::search() {
  const PointField<dim> to = collect(&Materials<dim>::conjugate);
  const auto slope = [&] {
    double sum = 0;
    for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
      for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point)
        sum +=
            space.volume(cell, q) * ((materials.field_of_law(cell, q) - materials.given(cell, q)) *
                                     (to[point] - conjugates[point]));
    return reduce(space.communicator, MPI_SUM, sum);
  };
  double share = 0;
  const auto slope_at = [&](const double tried) {
    share = tried;
    return materials.linearise_at(conjugates, to, share) ? slope() : std::nan("");
  };
  // Where a law folds there may be nothing to descend, and the whole step is as good as any.
  const double first_slope = slope();
  if (!(first_slope < 0 && search_on_slope(first_slope, max_search_evaluations, slope_at)) &&
      !std::isfinite(slope_at(1)))
    return std::nullopt;
  for (std::size_t point = 0; point < to.size(); ++point)
    conjugates[point] += share * (to[point] - conjugates[point]);
  return share;
}

template <int dim>
double ConjugateNewton<dim>::mismatch() const {
  double sum = 0;
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point)
      sum += (space.volume(cell, q) * space.basis(cell, q)[0]).norm_square() *
             (materials.conjugate(cell, q) - conjugates[point]).norm_square();
  return std::sqrt(reduce(space.communicator, MPI_SUM, sum));
}

template class ConjugateNewton<2>;
template class ConjugateNewton<3>;

} // namespace remanence::internal
