#include "solver/results/magnetic_work.h"

#include "parallel/collective.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace remanence::internal {
namespace {

/// Of the peak of B so far. A shorter step needs one more evaluation of the laws, and no search.
constexpr double long_step = 0.25;
/// It bounds the error of three points, so that of the seven which are used is far smaller.
constexpr double work_tolerance = 0.01;
constexpr unsigned int most_halvings = 4;

} // namespace

template <int dim>
MagneticWork<dim>::MagneticWork(const Space<dim> &space, const Materials<dim> &materials)
    : space(space), materials(materials) {
  const std::vector<Region> &regions = space.model.regions;
  if (!std::all_of(regions.begin(), regions.end(), std::mem_fn(&Region::is_linear)))
    trial = materials.history.make_trial();
  for (const std::size_t cell : materials.cells_that_are_nonlinear())
    first_points.push_back(materials.history.first_point(space.cells[cell]));
  last_B.resize(first_points.size() * space.n_points_per_cell());
}

template <int dim>
template <typename Visit>
void MagneticWork<dim>::for_each_point(const Visit &visit) const {
  for (std::size_t k = 0, index = 0; k < first_points.size(); ++k)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      visit(materials.cells_that_are_nonlinear()[k], q, first_points[k] + q, index++);
}

template <int dim>
void MagneticWork<dim>::start_at_remanence() {
  materials.history.b_from_h(*trial); // a new trial's field is zero
  for_each_point([&](std::size_t cell, std::size_t q, std::size_t point, std::size_t index) {
    for (int i = 0; i < dim; ++i)
      last_B[index][i] = trial->status(point) == Status::failed ? B_of_law(cell, q)[i]
                                                                : trial->conjugate(point, i);
  });
}

template <int dim>
double MagneticWork<dim>::slope_at(const double share, const double duration) {
  if (share < 1) {
    for_each_point([&](std::size_t cell, std::size_t q, std::size_t point, std::size_t index) {
      const dealii::Tensor<1, dim> B = (1 - share) * last_B[index] + share * B_of_law(cell, q);
      for (int i = 0; i < dim; ++i)
        trial->field(point, i) = B[i];
    });
    materials.history.set_time_step(share * duration);
    materials.history.h_from_b(*trial);
    materials.history.set_time_step(duration);
  }
  double sum = 0;
  for_each_point([&](std::size_t cell, std::size_t q, std::size_t point, std::size_t index) {
    // Where a law has no answer on the way, the end's H stands in, and the balance shows the error.
    dealii::Tensor<1, dim> H = materials.H(cell, q);
    for (int i = 0; i < dim && share < 1 && trial->status(point) != Status::failed; ++i)
      H[i] = trial->conjugate(point, i);
    sum += space.volume(cell, q) * (H * (B_of_law(cell, q) - last_B[index]));
  });
  return reduce(space.communicator, MPI_SUM, sum);
}

template <int dim>
void MagneticWork<dim>::measure(const TimeStep &step) {
  if (!trial)
    return;
  if (!std::exchange(has_started, true))
    start_at_remanence();
  std::vector<double> squares(2); // of B, and of its change
  for_each_point([&](std::size_t cell, std::size_t q, std::size_t /*point*/, std::size_t index) {
    squares[0] += space.volume(cell, q) * B_of_law(cell, q).norm_square();
    squares[1] += space.volume(cell, q) * (B_of_law(cell, q) - last_B[index]).norm_square();
  });
  reduce(space.communicator, MPI_SUM, squares);
  largest_B_squared = std::max(largest_B_squared, squares[0]);

  // Neither rule takes the step's start, where an eddy field jumps to its new value.
  const auto slope = [&](const double share) { return slope_at(share, step.duration()); };
  if (squares[1] == 0)
    step_work = 0;
  else if (squares[1] < long_step * long_step * largest_B_squared)
    step_work = 0.75 * slope(1.0 / 3) + 0.25 * slope(1); // Radau's rule
  else
    step_work = boost::math::quadrature::gauss_kronrod<double, 7>::integrate(
        slope, 0.0, 1.0, most_halvings, work_tolerance);
}

template <int dim>
void MagneticWork<dim>::keep_B() {
  for_each_point([&](std::size_t cell, std::size_t q, std::size_t /*point*/, std::size_t index) {
    last_B[index] = B_of_law(cell, q);
  });
}

template <int dim>
void MagneticWork<dim>::advance() {
  work += step_work;
  keep_B();
}

template <int dim>
void MagneticWork<dim>::save(CheckpointNotes &notes) const {
  notes.numbers["magnetic_work"] = {has_started ? 1.0 : 0.0, work, largest_B_squared};
}

template <int dim>
void MagneticWork<dim>::restore(const CheckpointNotes &notes) {
  const std::vector<double> &numbers = notes.numbers.at("magnetic_work");
  has_started = numbers.at(0) != 0;
  work = numbers.at(1);
  largest_B_squared = numbers.at(2);
  keep_B();
}

template class MagneticWork<2>;
template class MagneticWork<3>;

} // namespace remanence::internal
