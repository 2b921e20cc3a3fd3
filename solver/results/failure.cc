#include "solver/results/failure.h"

#include "parallel/collective.h"

#include <fmt/format.h>

namespace remanence::internal {

template <int dim>
std::string describe_failure(const Space<dim> &space, const Materials<dim> &materials,
                             const LoadStepper<DofVector> &stepper) {
  const bool is_law = materials.worst_status() == Status::failed;
  const DofVector &r = stepper.last_residual();
  const auto trouble_at = [&](const std::size_t cell, const std::size_t node) {
    if (is_law)
      return materials.status(cell, node % space.n_points_per_cell()) == Status::failed ? 1.0 : 0.0;
    const unsigned int dof = space.dofs(cell)[node];
    return dof < r.locally_owned_size() ? std::abs(r.local_element(dof)) : 0.0;
  };
  double worst = -1;
  std::size_t worst_cell = 0, worst_node = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      if (const double score = trouble_at(cell, i); score > worst) {
        worst = score;
        worst_cell = cell;
        worst_node = i;
      }
  const std::string where =
      space.cells.empty() ? "" : space.describe(worst_cell, space.nodes(worst_cell)[worst_node]);
  return fmt::format("{}, {} at {}",
                     stepper.time() < 0 ? "while raising the loads of t = 0"
                                        : fmt::format("after t = {:g} s", stepper.time()),
                     is_law ? "the material law finds no answer" : "the residual is largest",
                     text_of_largest(space.communicator, worst, where));
}

template std::string describe_failure(const Space<2> &, const Materials<2> &,
                                      const LoadStepper<DofVector> &);
template std::string describe_failure(const Space<3> &, const Materials<3> &,
                                      const LoadStepper<DofVector> &);

} // namespace remanence::internal
