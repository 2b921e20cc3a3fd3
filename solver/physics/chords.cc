#include "solver/physics/chords.h"

namespace remanence::internal {
namespace {

/// Of the smaller estimate. Within this a tangent is as good as a chord, and converges faster.
constexpr double least_mismatch = 0.2;

/// The update of Broyden, Fletcher, Goldfarb and Shanno: the result takes `run` to `rise`, and
/// stays positive definite if the tangent is.
template <int dim>
dealii::Tensor<2, dim> chord_of(const dealii::Tensor<2, dim> &tangent,
                                const dealii::Tensor<1, dim> &run,
                                const dealii::Tensor<1, dim> &rise) {
  const double work = run * rise, tangent_work = run * tangent * run;
  if (!(work > 0)) // the law folds on the way, or has failed
    return tangent;
  if (!(tangent_work > 0))
    return work / run.norm_square() * dealii::Tensor<2, dim>(dealii::unit_symmetric_tensor<dim>());
  return tangent - outer_product(tangent * run, run * tangent) / tangent_work +
         outer_product(rise, rise) / work;
}

} // namespace

template <int dim>
void Chords<dim>::expect(const DofVector &d) {
  DofVector whole = space.make_vector();
  constraints.complete(d, whole);
  expected.clear();
  expected.reserve(materials.cells_that_are_nonlinear().size() * space.n_points_per_cell());
  for (const std::size_t cell : materials.cells_that_are_nonlinear())
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q) {
      const Field change = -materials.field_of(whole, cell, q);
      expected.push_back(materials.conjugate(cell, q) + materials.tangent(cell, q) * change);
    }
}

template <int dim>
void Chords<dim>::draw() {
  if (expected.empty() || materials.is_linearised())
    return;
  Response<dim> response;
  const Field *next = expected.data();
  for (const std::size_t cell : materials.cells_that_are_nonlinear()) {
    const Fields wanted(next, space.n_points_per_cell());
    next += wanted.size();
    for (std::size_t q = 0; q < wanted.size(); ++q)
      if (is_far_off(cell, q, wanted[q])) {
        draw_in(cell, wanted, response);
        break;
      }
  }
}

template <int dim>
bool Chords<dim>::is_far_off(const std::size_t cell, const std::size_t q,
                             const Field &wanted) const {
  const Field found = materials.conjugate(cell, q);
  return (wanted - found).norm_square() >
         least_mismatch * least_mismatch * std::min(wanted.norm_square(), found.norm_square());
}

template <int dim>
void Chords<dim>::draw_in(const std::size_t cell, const Fields &wanted, Response<dim> &response) {
  const bool gives_B = space.formulation.gives_B();
  if (gives_B)
    materials.history.b_from_h(space.cells[cell], wanted, response);
  else
    materials.history.h_from_b(space.cells[cell], wanted, response);
  const std::vector<Field> &ends = gives_B ? response.B : response.H;
  for (std::size_t q = 0; q < wanted.size(); ++q)
    if (is_far_off(cell, q, wanted[q]))
      materials.replace_tangent(cell, q,
                                chord_of(materials.tangent(cell, q),
                                         ends[q] - materials.given(cell, q),
                                         wanted[q] - materials.conjugate(cell, q)));
}

template class Chords<2>;
template class Chords<3>;

} // namespace remanence::internal
