// A square iron frame round a conductor, solved for the vector potential A by Newton's method:
//
//   (H(B), curl v) = (J, v)   for all v,   where B = curl A.
//
// A quarter is meshed. The flux crosses the two axes at right angles, which is the natural
// condition, and A is zero outside. The current rises, swings through a period, and is removed.
//
// nonlinear.cc has a B-H curve, and hysteretic.cc is the same program with memory.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include <iostream>

using namespace dealii;

class Frame {
public:
  Frame();
  void run();

private:
  static constexpr types::material_id air = 0, conductor = 1, iron = 2;
  using Fields = std::vector<Tensor<1, 2>>;

  void compute_B(const Triangulation<2>::active_cell_iterator &cell, Fields &B);
  void assemble(double current);
  void solve(double current);

  Triangulation<2> triangulation;
  const FE_Q<2> fe{1};
  const QGauss<2> quadrature{2};
  FEValues<2> fe_values{fe, quadrature, update_values | update_gradients | update_JxW_values};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;
  SparsityPattern sparsity;
  SparseMatrix<double> tangent;
  Vector<double> potential, residual;
};

Frame::Frame() {
  GridGenerator::subdivided_hyper_cube(triangulation, 24, 0, 0.06, true);
  for (const auto &cell : triangulation.active_cell_iterators()) {
    const double distance = std::max(cell->center()[0], cell->center()[1]);
    cell->set_material_id(distance < 0.01                      ? conductor
                          : distance > 0.02 && distance < 0.04 ? iron
                                                               : air);
  }
  dof_handler.distribute_dofs(fe);
  for (const types::boundary_id outside : {1, 3})
    DoFTools::make_zero_boundary_constraints(dof_handler, outside, constraints);
  constraints.close();
  DynamicSparsityPattern pattern(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints);
  sparsity.copy_from(pattern);
  tangent.reinit(sparsity);
  potential.reinit(dof_handler.n_dofs());
  residual.reinit(dof_handler.n_dofs());
}

// This also moves fe_values to the cell.
void Frame::compute_B(const Triangulation<2>::active_cell_iterator &cell, Fields &B) {
  fe_values.reinit(DoFHandler<2>::active_cell_iterator(&triangulation, cell->level(), cell->index(),
                                                       &dof_handler));
  fe_values.get_function_gradients(potential, B);
  for (Tensor<1, 2> &gradient : B)
    gradient = cross_product_2d(gradient);
}

void Frame::assemble(const double current) {
  tangent = 0;
  residual = 0;
  const unsigned int n_dofs = fe.n_dofs_per_cell();
  FullMatrix<double> cell_matrix(n_dofs, n_dofs);
  Vector<double> cell_residual(n_dofs);
  std::vector<types::global_dof_index> indices(n_dofs);
  Fields B(quadrature.size());

  for (const auto &cell : dof_handler.active_cell_iterators()) {
    cell_matrix = 0;
    cell_residual = 0;
    compute_B(cell, B);
    const double J = cell->material_id() == conductor ? current / (0.02 * 0.02) : 0;
    for (const unsigned int q : fe_values.quadrature_point_indices()) {
      const double rise = cell->material_id() == iron ? 0.3 * std::exp(3 * B[q].norm_square()) : 0;
      const double nu = cell->material_id() == iron ? 400 + rise : 1 / (4e-7 * numbers::PI);
      const Tensor<1, 2> H = nu * B[q];
      const auto dH_dB = nu * unit_symmetric_tensor<2>() + 6 * rise * outer_product(B[q], B[q]);
      for (const unsigned int i : fe_values.dof_indices()) {
        const Tensor<1, 2> curl = cross_product_2d(fe_values.shape_grad(i, q));
        cell_residual(i) += (curl * H - J * fe_values.shape_value(i, q)) * fe_values.JxW(q);
        for (const unsigned int j : fe_values.dof_indices())
          cell_matrix(i, j) +=
              curl * dH_dB * cross_product_2d(fe_values.shape_grad(j, q)) * fe_values.JxW(q);
      }
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, cell_residual, indices, tangent, residual);
  }
}

// Each Newton step is halved while it overshoots, that is, while the residual points back along it.
void Frame::solve(const double current) {
  assemble(current);
  for (unsigned int iteration = 0; !(residual.l2_norm() < 1e-6); ++iteration) {
    AssertThrow(iteration < 50, ExcMessage("Newton's method did not converge."));
    Vector<double> step = residual;
    SparseDirectUMFPACK().solve(tangent, step);
    const double first_slope = residual * step;
    potential -= step;
    assemble(current);
    for (int halving = 0; halving < 10 && !(residual * step > -first_slope / 2); ++halving) {
      step /= 2;
      potential += step;
      assemble(current);
    }
  }
}

void Frame::run() {
  std::cout << "current_A,flux_Wb_per_m\n";
  for (unsigned int step = 1; step <= 60; ++step) {
    const double current = 800 * std::sin(2 * numbers::PI * step / 40);
    solve(current);
    // All of the flux passes between the first node, at the centre, and the outside.
    std::cout << current << ',' << potential[0] << '\n';
  }
}

int main() try { Frame().run(); } catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
