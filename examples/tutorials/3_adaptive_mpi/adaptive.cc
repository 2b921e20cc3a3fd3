// The frame of the first tutorial on any number of MPI ranks, with a mesh that refines and coarsens
// in mid-cycle:
//
//   mpirun -n 2 ./adaptive adaptive.prm
//
// New here: the material comes from the program's own parameter file, the history follows the mesh,
// cells are weighed by their law, and the run leaves a checkpoint. Raise `Last step` and run again,
// on any number of ranks, and it goes on from there.

#include <remanence/checkpoint.h>
#include <remanence/newton.h>
#include <remanence/parameter_handler.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/numerics/solution_transfer.h>
#else
#include <deal.II/distributed/solution_transfer.h>
#endif

#include <iostream>

using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;
#if DEAL_II_VERSION_GTE(9, 7, 0)
using Transfer = SolutionTransfer<2, DistributedVector>;
#else
using Transfer = parallel::distributed::SolutionTransfer<2, DistributedVector>;
#endif

class Frame : public remanence::NonlinearProblem<DistributedVector> {
public:
  explicit Frame(const std::shared_ptr<const remanence::Law> &law);
  void run(unsigned int last_step);

private:
  static constexpr types::material_id air = 0, conductor = 1, iron = 2;
  using Fields = std::vector<Tensor<1, 2>>;

  DistributedVector set_up_system();
  void compute_B(const Triangulation<2>::active_cell_iterator &cell, Fields &B);
  DistributedVector adapt();
  void write_fields();

  void begin_step(double /*from*/, double to, DistributedVector & /*x*/) override {
    current = 800 * std::sin(2 * numbers::PI * to);
  }
  bool residual(const DistributedVector &x, DistributedVector &r) override;
  double residual_scale() const override { return 100; } // amperes
  bool solve_tangent(const DistributedVector &r, double tolerance, DistributedVector &d) override;
  bool commit(const DistributedVector & /*x*/) override {
    return history->commit_b([this](const auto &cell, Fields &B) { compute_B(cell, B); });
  }

  parallel::distributed::Triangulation<2> triangulation{MPI_COMM_WORLD};
  const FE_Q<2> fe{1};
  const QGauss<2> quadrature{2};
  FEValues<2> fe_values{fe, quadrature, update_values | update_gradients | update_JxW_values};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;
  TrilinosWrappers::SparseMatrix tangent;
  DistributedVector potential; // of the last residual, with ghost entries
  std::optional<remanence::History<2>> history;
  double current = 0;
};

// Material ids go on the coarse mesh, from where p4est hands them down on every rank.
Frame::Frame(const std::shared_ptr<const remanence::Law> &law) {
  GridGenerator::subdivided_hyper_cube(triangulation, 12, 0, 0.06, true);
  for (const auto &cell : triangulation.active_cell_iterators()) {
    const double distance = std::max(cell->center()[0], cell->center()[1]);
    cell->set_material_id(distance < 0.01                      ? conductor
                          : distance > 0.02 && distance < 0.04 ? iron
                                                               : air);
  }
  history.emplace(triangulation, quadrature, remanence::History<2>::Laws{{iron, law}});
  triangulation.signals.weight.connect(
      [this](const auto &cell, auto /*status*/) { return history->cell_weight(cell); });
}

// Returns a zero vector without ghost entries.
DistributedVector Frame::set_up_system() {
  dof_handler.distribute_dofs(fe);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  constraints.clear();
#if DEAL_II_VERSION_GTE(9, 6, 0)
  constraints.reinit(owned, relevant);
#else
  constraints.reinit(relevant);
#endif
  DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  for (const types::boundary_id outside : {1, 3})
    DoFTools::make_zero_boundary_constraints(dof_handler, outside, constraints);
  constraints.close();
  TrilinosWrappers::SparsityPattern pattern(owned, owned, relevant, MPI_COMM_WORLD, 0);
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  pattern.compress();
  tangent.reinit(pattern);
  potential.reinit(owned, relevant, MPI_COMM_WORLD);
  return DistributedVector(owned, MPI_COMM_WORLD);
}

void Frame::compute_B(const Triangulation<2>::active_cell_iterator &cell, Fields &B) {
  fe_values.reinit(DoFHandler<2>::active_cell_iterator(&triangulation, cell->level(), cell->index(),
                                                       &dof_handler));
  fe_values.get_function_gradients(potential, B);
  for (Tensor<1, 2> &gradient : B)
    gradient = cross_product_2d(gradient);
}

bool Frame::residual(const DistributedVector &x, DistributedVector &r) {
  r = x;
  constraints.distribute(r);
  potential = r;
  r = 0;
  tangent = 0;
  const unsigned int n_dofs = fe.n_dofs_per_cell();
  std::vector<types::global_dof_index> indices(n_dofs);
  Fields B(quadrature.size());
  remanence::Response<2> response;
  unsigned int n_failures = 0;

  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    compute_B(cell, B);
    // A failure is counted, not thrown: the other ranks would wait for this one for ever.
    if (history->h_from_b(cell, B, response) == remanence::Status::failed) {
      ++n_failures;
      continue;
    }
    FullMatrix<double> cell_matrix(n_dofs, n_dofs);
    Vector<double> cell_residual(n_dofs);
    const double J = cell->material_id() == conductor ? current / (0.02 * 0.02) : 0;
    for (const unsigned int q : fe_values.quadrature_point_indices())
      for (const unsigned int i : fe_values.dof_indices()) {
        const Tensor<1, 2> curl = cross_product_2d(fe_values.shape_grad(i, q)) * fe_values.JxW(q);
        cell_residual(i) +=
            curl * response.H[q] - J * fe_values.shape_value(i, q) * fe_values.JxW(q);
        for (const unsigned int j : fe_values.dof_indices())
          cell_matrix(i, j) +=
              curl * response.dH_dB[q] * cross_product_2d(fe_values.shape_grad(j, q));
      }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, cell_residual, indices, tangent, r);
  }
  tangent.compress(VectorOperation::add);
  r.compress(VectorOperation::add);
  return Utilities::MPI::sum(n_failures, MPI_COMM_WORLD) == 0;
}

// The tangent is not symmetric. For large problems take GMRES with PreconditionAMG, never CG.
bool Frame::solve_tangent(const DistributedVector &r, double /*tolerance*/, DistributedVector &d) {
  SolverControl control;
  TrilinosWrappers::SolverDirect(control).solve(tangent, d, r);
  return true;
}

// The history needs two calls, which stand beside those of SolutionTransfer.
DistributedVector Frame::adapt() {
  Vector<float> errors(triangulation.n_active_cells());
  KellyErrorEstimator<2>::estimate(dof_handler, QGauss<1>(2), {}, potential, errors);
  parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(triangulation, errors,
                                                                         0.15, 0.15);
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->level() == 2)
      cell->clear_refine_flag();

  Transfer transfer(dof_handler);
  const DistributedVector old_potential = potential;
  triangulation.prepare_coarsening_and_refinement();
  transfer.prepare_for_coarsening_and_refinement(old_potential);
  history->prepare_for_mesh_change();
  triangulation.execute_coarsening_and_refinement();
  history->finish_mesh_change();
  DistributedVector x = set_up_system();
  transfer.interpolate(x);
  return x;
}

void Frame::write_fields() {
  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(potential, "A");
  history->add_fields_b(data_out, [this](const auto &cell, Fields &B) { compute_B(cell, B); });
  data_out.build_patches();
  data_out.write_vtu_with_pvtu_record("./", "fields", 0, MPI_COMM_WORLD);
}

void Frame::run(const unsigned int last_step) {
  const std::string file = "checkpoint.bin";
  unsigned int step = 0;
  DistributedVector x = set_up_system();
  if (std::filesystem::exists(file)) {
    const remanence::Checkpoint<2> checkpoint(file, MPI_COMM_WORLD);
    checkpoint.refine(triangulation);
    x = set_up_system();
    checkpoint.load<DistributedVector>(*history, dof_handler, {&x});
    step = static_cast<unsigned int>(checkpoint.notes().numbers.at("step").at(0));
  }
  potential = x;

  const ConditionalOStream output(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  output << "current_A,flux_Wb_per_m,unknowns\n";
  std::optional<remanence::LoadStepper<DistributedVector>> stepper;
  for (stepper.emplace(*this, x, step / 40.0); step < last_step; ++step) {
    if (step % 5 == 1)
      stepper.emplace(*this, adapt(), step / 40.0);
    AssertThrow(stepper->advance((step + 1) / 40.0).converged, ExcMessage("No convergence."));
    // Rank 0 owns the first node, at the centre.
    output << current << ',' << (output.is_active() ? potential[0] : 0.0) << ','
           << dof_handler.n_dofs() << '\n';
  }

  remanence::CheckpointNotes notes;
  notes.numbers["step"] = {static_cast<double>(step)};
  remanence::Checkpoint<2>::save<DistributedVector>(file, *history, notes, dof_handler,
                                                    {&potential});
  write_fields();
}

int main(int argc, char **argv) try {
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  ParameterHandler parameters;
  unsigned int last_step = 60;
  parameters.add_parameter("Last step", last_step);
  parameters.enter_subsection("Iron");
  remanence::declare_material(parameters);
  parameters.leave_subsection();

  parameters.parse_input(argc > 1 ? argv[1] : "adaptive.prm");
  parameters.enter_subsection("Iron");
  Frame(remanence::parse_material(parameters)).run(last_step);
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
