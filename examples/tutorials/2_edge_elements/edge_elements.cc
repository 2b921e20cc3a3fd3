// A cube of a semi-hard alloy in a uniform field H0 that rises, reverses and is removed, solved for
// the vector potential with Nedelec's edge elements:
//
//   (H(curl A) - H0, curl v) + epsilon (A, v) = 0   for all v.
//
// The small second term fixes the gauge. An eighth is meshed: no flux crosses x = 0 and y = 0, and
// on the other faces the tangential H is that of H0, which is the natural condition.
//
// New since the first tutorial: LoadStepper brings the Newton loop, and a Trial evaluates all
// points in one call, which is the fast way.

#include <remanence/constants.h>
#include <remanence/history.h>
#include <remanence/newton.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include <iostream>

using namespace dealii;

class Cube : public remanence::NonlinearProblem<Vector<double>> {
public:
  Cube();
  void run();

private:
  static constexpr types::material_id alloy = 1;
  static constexpr double peak_H = 0.8 / remanence::mu0;

  // What assembly needs of one cell. Edge elements are slow to evaluate, so it is kept.
  struct CellData {
    std::vector<types::global_dof_index> indices;
    std::size_t first_point;
    std::vector<double> JxW;
    Table<2, Tensor<1, 3>> curls; // by quadrature point and shape function
    FullMatrix<double> gauge;
  };

  void make_grid();
  void cache_cells();

  void begin_step(double from, double to, Vector<double> &x) override;
  bool residual(const Vector<double> &x, Vector<double> &r) override;
  double residual_scale() const override { return peak_H * 0.03 * 0.03; }
  bool solve_tangent(const Vector<double> &r, double tolerance, Vector<double> &d) override;
  bool commit(const Vector<double> & /*x*/) override { return history->commit(trial); }

  Triangulation<3> triangulation;
  const FE_Nedelec<3> fe{1};
  const QGauss<3> quadrature{3};
  DoFHandler<3> dof_handler{triangulation};
  AffineConstraints<double> constraints;
  SparsityPattern sparsity;
  SparseMatrix<double> tangent;
  std::vector<CellData> cells;
  std::optional<remanence::History<3>> history;
  remanence::Trial trial;
  Tensor<1, 3> applied_H;
};

Cube::Cube() {
  make_grid();
  const remanence::History<3>::Laws laws = {{alloy, remanence::load("alloy.toml")}};
  history.emplace(triangulation, quadrature, laws);
  trial = history->make_trial();

  dof_handler.distribute_dofs(fe);
  for (const types::boundary_id symmetry_plane : {0, 2})
    DoFTools::make_zero_boundary_constraints(dof_handler, symmetry_plane, constraints);
  constraints.close();
  DynamicSparsityPattern pattern(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  sparsity.copy_from(pattern);
  tangent.reinit(sparsity);
  cache_cells();
}

// FE_Nedelec needs all cells oriented alike, as those of a brick are. The cube ends at 10 mm.
void Cube::make_grid() {
  const std::vector<double> widths = {0.008, 0.002, 0.003, 0.012};
  GridGenerator::subdivided_hyper_rectangle(triangulation, {widths, widths, widths}, Point<3>(),
                                            Point<3>(0.025, 0.025, 0.025), true);
  for (const auto &cell : triangulation.active_cell_iterators()) {
    const Point<3> centre = cell->center();
    cell->set_material_id(std::max({centre[0], centre[1], centre[2]}) < 0.01 ? alloy : 0);
  }
}

void Cube::cache_cells() {
  constexpr double epsilon = 1e-6 / (remanence::mu0 * 0.01 * 0.01);
  const unsigned int n_dofs = fe.n_dofs_per_cell();
  FEValues<3> fe_values(fe, quadrature, update_values | update_gradients | update_JxW_values);
  const auto &shapes = fe_values[FEValuesExtractors::Vector(0)];
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    fe_values.reinit(cell);
    CellData data{std::vector<types::global_dof_index>(n_dofs), history->first_point(cell),
                  fe_values.get_JxW_values(), Table<2, Tensor<1, 3>>(quadrature.size(), n_dofs),
                  FullMatrix<double>(n_dofs, n_dofs)};
    cell->get_dof_indices(data.indices);
    for (const unsigned int q : fe_values.quadrature_point_indices())
      for (const unsigned int i : fe_values.dof_indices()) {
        data.curls(q, i) = shapes.curl(i, q);
        for (const unsigned int j : fe_values.dof_indices())
          data.gauge(i, j) += epsilon * shapes.value(i, q) * shapes.value(j, q) * data.JxW[q];
      }
    cells.push_back(std::move(data));
  }
}

void Cube::begin_step(const double /*from*/, const double to, Vector<double> & /*x*/) {
  applied_H[2] = peak_H * std::sin(2 * numbers::PI * to);
}

// First B goes into the trial, then the laws run on all of it, and then H is integrated.
bool Cube::residual(const Vector<double> &x, Vector<double> &r) {
  Vector<double> values(fe.n_dofs_per_cell()), cell_residual(values.size());
  for (const CellData &cell : cells)
    for (unsigned int q = 0; q < quadrature.size(); ++q) {
      Tensor<1, 3> B;
      for (unsigned int i = 0; i < values.size(); ++i)
        B += x(cell.indices[i]) * cell.curls(q, i);
      for (unsigned int c = 0; c < 3; ++c)
        trial.field(cell.first_point + q, c) = B[c];
    }

  if (history->h_from_b(trial) == remanence::Status::failed)
    return false;

  r = 0;
  for (const CellData &cell : cells) {
    x.extract_subvector_to(cell.indices.begin(), cell.indices.end(), values.begin());
    cell.gauge.vmult(cell_residual, values);
    for (unsigned int q = 0; q < quadrature.size(); ++q) {
      Tensor<1, 3> H;
      for (unsigned int c = 0; c < 3; ++c)
        H[c] = trial.conjugate(cell.first_point + q, c);
      for (unsigned int i = 0; i < values.size(); ++i)
        cell_residual(i) += (H - applied_H) * cell.curls(q, i) * cell.JxW[q];
    }
    constraints.distribute_local_to_global(cell_residual, cell.indices, r);
  }
  return true;
}

bool Cube::solve_tangent(const Vector<double> &r, const double /*tolerance*/, Vector<double> &d) {
  tangent = 0;
  for (const CellData &cell : cells) {
    FullMatrix<double> cell_matrix = cell.gauge;
    for (unsigned int q = 0; q < quadrature.size(); ++q) {
      Tensor<2, 3> dH_dB;
      for (unsigned int c = 0; c < 9; ++c)
        dH_dB[c / 3][c % 3] = trial.tangent(cell.first_point + q, c / 3, c % 3);
      for (unsigned int i = 0; i < cell_matrix.m(); ++i) {
        const Tensor<1, 3> row = cell.curls(q, i) * dH_dB * cell.JxW[q];
        for (unsigned int j = 0; j < cell_matrix.n(); ++j)
          cell_matrix(i, j) += row * cell.curls(q, j);
      }
    }
    constraints.distribute_local_to_global(cell_matrix, cell.indices, tangent);
  }
  d = r;
  SparseDirectUMFPACK().solve(tangent, d);
  return true;
}

void Cube::run() {
  remanence::LoadStepper<Vector<double>> stepper(*this, Vector<double>(dof_handler.n_dofs()));
  const std::size_t middle = cells[0].first_point + quadrature.size() / 2; // at (4, 4, 4) mm
  std::cout << "applied_T,Bz_T\n";
  for (unsigned int step = 1; step <= 16; ++step) {
    AssertThrow(stepper.advance(step / 16.0).converged, ExcMessage("A step did not converge."));
    std::cout << remanence::mu0 * applied_H[2] << ',' << trial.field(middle, 2) << '\n';
  }
}

int main() try { Cube().run(); } catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
