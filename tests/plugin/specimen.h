// A brick of three materials on any kind of triangulation, with a field that differs everywhere.
#pragma once

#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/history.h>
#include <remanence/material_point.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/numerics/data_out.h>

inline bool is_last_rank() {
  return dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) + 1 ==
         dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
}

struct ReadableDataOut : dealii::DataOut<2> {
  double value(const std::string &name, const std::size_t cell) const {
    const std::vector<std::string> names = get_dataset_names();
    const auto row = std::find(names.begin(), names.end(), name);
    REQUIRE(row != names.end());
    return get_patches().at(cell).data(row - names.begin(), 0);
  }
};

enum class Kind { serial, shared, forest, fully_distributed };

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> make_mesh(const Kind kind,
                                                      dealii::Triangulation<dim> &whole) {
  namespace parallel = dealii::parallel;
  std::unique_ptr<dealii::Triangulation<dim>> mesh;
  if (kind == Kind::fully_distributed) {
    const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
    for (const auto &cell : whole.active_cell_iterators())
      cell->set_subdomain_id(cell->index() % n_ranks);
    mesh = std::make_unique<parallel::fullydistributed::Triangulation<dim>>(MPI_COMM_WORLD);
    mesh->create_triangulation(
        dealii::TriangulationDescription::Utilities::create_description_from_triangulation(
            whole, MPI_COMM_WORLD));
    return mesh;
  }
  if (kind == Kind::serial)
    mesh = std::make_unique<dealii::Triangulation<dim>>();
  else if (kind == Kind::shared)
    mesh = std::make_unique<parallel::shared::Triangulation<dim>>(MPI_COMM_WORLD);
  else
    mesh = std::make_unique<parallel::distributed::Triangulation<dim>>(MPI_COMM_WORLD);
  mesh->copy_triangulation(whole);
  return mesh;
}

template <int dim>
struct Specimen {
  using History = remanence::History<dim>;
  using Cell = typename History::Cell;
  using Point = dealii::Point<dim>;

  std::unique_ptr<dealii::Triangulation<dim>> mesh;
  dealii::QGauss<dim> quadrature{2};
  typename History::Laws laws = {{1, remanence::make_law(steel())},
                                 {2, remanence::load("cmd5005")}};
  std::unique_ptr<History> history;

  /// Three by two cells of unit size, by two in 3D. The column gives the material id.
  explicit Specimen(const Kind kind, const double width = 3) {
    dealii::Triangulation<dim> whole;
    std::vector<unsigned int> counts(dim, 2);
    counts[0] = 3;
    Point corner;
    for (int i = 0; i < dim; ++i)
      corner[i] = i == 0 ? width : 2;
    dealii::GridGenerator::subdivided_hyper_rectangle(whole, counts, Point(), corner);
    for (const auto &cell : whole.active_cell_iterators())
      cell->set_material_id(cell->index() % 3);
    mesh = make_mesh(kind, whole);
    reset_history();
  }

  void reset_history() { history = std::make_unique<History>(*mesh, quadrature, laws); }

  std::vector<Cell> cells() const {
    std::vector<Cell> owned;
    for (const Cell &cell : mesh->active_cell_iterators())
      if (cell->is_locally_owned())
        owned.push_back(cell);
    return owned;
  }

  Point position(const Cell &cell, const unsigned int q) const {
    return cell->vertex(0) + cell->extent_in_direction(0) * quadrature.point(q);
  }

  static Point B_at(const Point &position, const double size) {
    Point B = 0.03 * size * position;
    B[0] += 0.02 * size * position[1];
    return B;
  }

  typename History::FieldOnCell field(const double size) const {
    return [this, size](const Cell &cell, auto &B) {
      for (unsigned int q = 0; q < B.size(); ++q)
        B[q] = B_at(position(cell, q), size);
    };
  }

  /// Up, and part of the way down.
  void drive() const {
    REQUIRE(history->commit_b(field(1)));
    REQUIRE(history->commit_b(field(0.4)));
  }

  /// Each point's state and loss, by its position, gathered from all ranks.
  std::map<std::vector<double>, std::vector<double>> contents() const {
    std::vector<std::vector<double>> own;
    for (const Cell &cell : cells())
      for (unsigned int q = 0; q < quadrature.size(); ++q) {
        std::vector<double> &row = own.emplace_back();
        for (int i = 0; i < dim; ++i)
          row.push_back(position(cell, q)[i]);
        for (const double entry : history->state(cell, q))
          row.push_back(entry);
        row.push_back(history->loss(cell, q));
      }
    std::map<std::vector<double>, std::vector<double>> all;
    for (const auto &rows :
         dealii::Utilities::MPI::all_gather(remanence::internal::communicator_of(*mesh), own))
      for (const std::vector<double> &row : rows)
        all[{row.begin(), row.begin() + dim}] = {row.begin() + dim, row.end()};
    return all;
  }

  /// Refines the cells with y < 1, or coarsens all.
  void change_mesh(const bool refine) {
    for (const Cell &cell : mesh->active_cell_iterators())
      if (!refine)
        cell->set_coarsen_flag();
      else if (cell->center()[1] < 1)
        cell->set_refine_flag();
    history->prepare_for_mesh_change();
    mesh->execute_coarsening_and_refinement();
    history->finish_mesh_change();
  }

  /// Of a forest, so that some cells change their rank.
  void repartition() {
    const std::size_t n_owned = cells().size();
    const boost::signals2::scoped_connection weights =
        mesh->signals.weight.connect([&](const auto &cell, auto /*status*/) {
          return history->cell_weight(cell) + (cell->center()[dim - 1] < 1 ? 1000 : 0);
        });
    history->prepare_for_mesh_change();
    dynamic_cast<dealii::parallel::distributed::Triangulation<dim> &>(*mesh).repartition();
    history->finish_mesh_change();
    CHECK((cells().size() != n_owned) ==
          (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1));
  }
};

/// The history of `drive` at one position, by the point interface.
template <int dim>
remanence::MaterialPoint driven(const std::shared_ptr<const remanence::Law> &law,
                                const dealii::Point<dim> &position) {
  remanence::MaterialPoint point(law, dim);
  for (const double size : {1.0, 0.4}) {
    remanence::MaterialPoint::Field B{};
    for (int i = 0; i < dim; ++i)
      B[i] = Specimen<dim>::B_at(position, size)[i];
    point.apply_b(B);
  }
  return point;
}

/// The nearest Gauss point of a grid of squares.
template <int dim>
dealii::Point<dim> nearest_gauss_point(dealii::Point<dim> x, const double size) {
  for (int i = 0; i < dim; ++i) {
    const double centre = (std::floor(x[i] / size) + 0.5) * size;
    x[i] = centre + std::copysign(size / std::sqrt(12.0), x[i] - centre);
  }
  return x;
}
