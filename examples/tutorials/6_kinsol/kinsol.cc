// An iron tube round a conductor, solved for the vector potential A by KINSOL, of SUNDIALS:
//
//   (H(B), curl v) = the integral of v I / (2 pi r) round the bore,   where B = curl A.
//
// KINSOL evaluates the residual wherever it likes: in its line search, and for difference
// quotients. None of that changes the history, so the callbacks are those of a material without
// memory, and one commit follows each solve.
//
// A quarter is meshed, and A is zero outside. The current rises, swings, and is removed.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/sundials/kinsol.h>

#include <remanence/history.h>

#include <iostream>
#include <optional>

using namespace dealii;

class Tube {
public:
  Tube();
  void run();

private:
  static constexpr double inner_radius = 0.01, outer_radius = 0.02;
  static constexpr types::boundary_id bore = 0, outside = 1;
  using Cell = DoFHandler<2>::active_cell_iterator;

  void assemble_load();
  void compute_B(const Cell &cell, const Vector<double> &A, std::vector<Tensor<1, 2>> &B);
  bool assemble(const Vector<double> &A, Vector<double> &residual, bool with_tangent);
  unsigned int solve();

  Triangulation<2> triangulation;
  const MappingQ<2> mapping{2};
  const FE_Q<2> fe{2};
  const QGauss<2> quadrature{3};
  FEValues<2> fe_values{mapping, fe, quadrature, update_gradients | update_JxW_values};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;
  SparsityPattern sparsity;
  SparseMatrix<double> tangent;
  Vector<double> potential, load_per_ampere;
  double current = 0;
  std::optional<remanence::History<2>> history;
};

Tube::Tube() {
  GridGenerator::quarter_hyper_shell(triangulation, Point<2>(), inner_radius, outer_radius, 1,
                                     true);
  triangulation.refine_global(3);
  history.emplace(triangulation, quadrature,
                  remanence::History<2>::Laws{{0, remanence::load("steel.toml")}});

  dof_handler.distribute_dofs(fe);
  potential.reinit(dof_handler.n_dofs());
  DoFTools::make_zero_boundary_constraints(dof_handler, outside, constraints);
  constraints.close();
  DynamicSparsityPattern couplings(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, couplings);
  sparsity.copy_from(couplings);
  tangent.reinit(sparsity);
  assemble_load();
}

void Tube::assemble_load() {
  load_per_ampere.reinit(dof_handler.n_dofs());
  FEFaceValues<2> on_face(mapping, fe, QGauss<1>(3), update_values | update_JxW_values);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (const Cell &cell : dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators()) {
      if (face->boundary_id() != bore)
        continue;
      on_face.reinit(cell, face);
      cell->get_dof_indices(indices);
      for (const unsigned int q : on_face.quadrature_point_indices())
        for (const unsigned int i : on_face.dof_indices())
          load_per_ampere(indices[i]) +=
              on_face.shape_value(i, q) * on_face.JxW(q) / (2 * numbers::PI * inner_radius);
    }
}

// This also moves fe_values to the cell.
void Tube::compute_B(const Cell &cell, const Vector<double> &A, std::vector<Tensor<1, 2>> &B) {
  fe_values.reinit(cell);
  fe_values.get_function_gradients(A, B);
  for (Tensor<1, 2> &value : B)
    value = cross_product_2d(value);
}

// False if the law has no answer somewhere.
bool Tube::assemble(const Vector<double> &A, Vector<double> &residual, const bool with_tangent) {
  residual.equ(-current, load_per_ampere);
  if (with_tangent)
    tangent = 0;
  std::vector<Tensor<1, 2>> B(quadrature.size()), curls(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(curls.size());
  remanence::Response<2> response;

  for (const Cell &cell : dof_handler.active_cell_iterators()) {
    compute_B(cell, A, B);
    if (history->h_from_b(cell, B, response) == remanence::Status::failed)
      return false;
    Vector<double> cell_residual(curls.size());
    FullMatrix<double> cell_tangent(curls.size());
    for (const unsigned int q : fe_values.quadrature_point_indices()) {
      for (const unsigned int i : fe_values.dof_indices())
        curls[i] = cross_product_2d(fe_values.shape_grad(i, q));
      for (const unsigned int i : fe_values.dof_indices()) {
        cell_residual(i) += curls[i] * response.H[q] * fe_values.JxW(q);
        for (unsigned int j = 0; with_tangent && j < curls.size(); ++j)
          cell_tangent(i, j) += curls[i] * response.dH_dB[q] * curls[j] * fe_values.JxW(q);
      }
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_residual, indices, residual);
    if (with_tangent)
      constraints.distribute_local_to_global(cell_tangent, indices, tangent);
  }
  return true;
}

// Returns the number of Newton steps. The callbacks return 0 for deal.II 9.4; later ones ignore it.
unsigned int Tube::solve() {
  using Kinsol = SUNDIALS::KINSOL<Vector<double>>;
  Kinsol::AdditionalData settings(Kinsol::AdditionalData::linesearch);
  settings.function_tolerance = 1e-7; // A
  settings.step_tolerance = 1e-15;
  settings.maximum_setup_calls = 1; // the tangent jumps at a reversal, so an old one is of no use
  Kinsol kinsol(settings);
  SparseDirectUMFPACK factors; // a hysteretic tangent is not symmetric
  Vector<double> remainder(potential.size());

  kinsol.reinit_vector = [&](Vector<double> &vector) { vector.reinit(potential.size()); };
  kinsol.residual = [&](const Vector<double> &A, Vector<double> &residual) {
    if (assemble(A, residual, false))
      return 0;
      // This asks KINSOL for a shorter step.
#if DEAL_II_VERSION_GTE(9, 5, 0)
    throw RecoverableUserCallbackError();
#else
    return 1;
#endif
  };
  kinsol.setup_jacobian = [&](const Vector<double> &A, const Vector<double> & /*residual*/) {
    assemble(A, remainder, true); // the residual has been found here already
    factors.initialize(tangent);
    return 0;
  };
  kinsol.solve_with_jacobian = [&](const Vector<double> &right_side, Vector<double> &step,
                                   double /*tolerance*/) {
    factors.vmult(step, right_side);
    return 0;
  };
  const unsigned int n_steps = kinsol.solve(potential);

  // KINSOL also returns when it stalls, and what is committed cannot be undone.
  if (!assemble(potential, remainder, false) ||
      !(remainder.linfty_norm() <= settings.function_tolerance))
    throw std::runtime_error("KINSOL did not converge.");
  return n_steps;
}

void Tube::run() {
  std::cout << "current_A,flux_Wb_per_m,newton_steps\n";
  for (unsigned int step = 1; step <= 60; ++step) {
    current = 300 * std::sin(2 * numbers::PI * step / 40);
    const unsigned int n_steps = solve();
    if (!history->commit_b([&](const auto &cell, auto &B) {
          compute_B(Cell(&triangulation, cell->level(), cell->index(), &dof_handler), potential, B);
        }))
      throw std::runtime_error("The material law found no answer.");
    // The flux through the wall is the mean of A round the bore.
    std::cout << current << ',' << 4 * (load_per_ampere * potential) << ',' << n_steps << '\n';
  }
}

int main() try { Tube().run(); } catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
