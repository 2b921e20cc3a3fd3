#include "tests/plugin/specimen.h"

#include <remanence/material_point.h>

namespace {

using namespace remanence;

/// The history of `drive` at one position, by the point interface.
template <int dim>
MaterialPoint driven(const std::shared_ptr<const Law> &law, const dealii::Point<dim> &position) {
  MaterialPoint point(law, dim);
  for (const double size : {1.0, 0.4}) {
    MaterialPoint::Field B{};
    for (int i = 0; i < dim; ++i)
      B[i] = Specimen<dim>::B_at(position, size)[i];
    point.apply_b(B);
  }
  return point;
}

template <int dim>
double total_loss(const Specimen<dim> &specimen) {
  double sum = 0;
  for (const auto &cell : specimen.cells())
    for (unsigned int q = 0; q < specimen.quadrature.size(); ++q)
      sum += cell->measure() * specimen.quadrature.weight(q) * specimen.history->loss(cell, q);
  return dealii::Utilities::MPI::sum(sum, specimen.mesh->get_communicator());
}

/// Each point must have the history of the position `source(its own position)`.
template <int dim, typename Source>
void check_states(const Specimen<dim> &specimen, const Source &source) {
  for (const auto &cell : specimen.cells())
    for (unsigned int q = 0; cell->material_id() != 0 && q < specimen.quadrature.size(); ++q)
      CHECK_THAT(specimen.history->state(cell, q),
                 Catch::Matchers::Approx(driven<dim>(specimen.laws.at(cell->material_id()),
                                                     source(specimen.position(cell, q)))
                                             .state())
                     .margin(1e-9));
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

} // namespace

TEMPLATE_TEST_CASE_SIG("Several materials follow their laws on every kind of mesh", "",
                       ((int dim), dim), 2, 3) {
  const Specimen<dim> specimen(
      GENERATE(Kind::serial, Kind::shared, Kind::forest, Kind::fully_distributed));
  specimen.drive();
  check_states(specimen, [](const auto &x) { return x; });
}

TEMPLATE_TEST_CASE_SIG("Refining copies the nearest state, and coarsening undoes it", "",
                       ((int dim), dim), 2, 3) {
  Specimen<dim> specimen(GENERATE(Kind::serial, Kind::shared, Kind::forest));
  specimen.drive();
  const double loss = total_loss(specimen);
  REQUIRE(loss > 0);
  for (const bool refine : {true, false}) {
    specimen.change_mesh(refine);
    CHECK(specimen.mesh->n_global_levels() == (refine ? 2 : 1));
    check_states(specimen, [](const auto &x) { return nearest_gauss_point(x, 1); });
    CHECK(total_loss(specimen) == Approx(loss).epsilon(1e-12));
  }
  CHECK(specimen.history->commit_b(specimen.field(-1)));
}

TEMPLATE_TEST_CASE_SIG("Coarsening takes a whole state, and keeps the loss", "", ((int dim), dim),
                       2, 3) {
  Specimen<dim> specimen(GENERATE(Kind::serial, Kind::shared, Kind::forest));
  specimen.mesh->refine_global(1);
  specimen.reset_history();
  specimen.drive();
  const double loss = total_loss(specimen);
  specimen.change_mesh(false);
  check_states(specimen, [](const auto &x) { return nearest_gauss_point(x, 0.5); });
  CHECK(total_loss(specimen) == Approx(loss).epsilon(1e-12));
}

TEMPLATE_TEST_CASE_SIG("Repartitioning is exact", "", ((int dim), dim), 2, 3) {
  Specimen<dim> specimen(Kind::forest);
  specimen.mesh->refine_global(2);
  specimen.reset_history();
  specimen.drive();
  const auto before = specimen.contents();
  const std::size_t n_owned = specimen.cells().size();

  specimen.mesh->signals.weight.connect([&](const auto &cell, auto /*status*/) {
    return specimen.history->cell_weight(cell) + (cell->center()[dim - 1] < 1 ? 1000 : 0);
  });
  specimen.history->prepare_for_mesh_change();
  dynamic_cast<dealii::parallel::distributed::Triangulation<dim> &>(*specimen.mesh).repartition();
  specimen.history->finish_mesh_change();
  CHECK((specimen.cells().size() != n_owned) ==
        (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1));
  CHECK(specimen.contents() == before);
}

TEST_CASE("Cells weigh more where there is memory") {
  const Specimen<2> specimen(Kind::serial);
  CHECK(specimen.history->cell_weight(specimen.cells()[0]) == 100);
  CHECK(specimen.history->cell_weight(specimen.cells()[1]) > 100);
}

TEST_CASE("A material that changes with the mesh is refused on all ranks, and nothing is lost") {
  Specimen<2> specimen(Kind::shared);
  specimen.drive();
  const auto before = specimen.contents();
  CHECK_THROWS_WITH(specimen.history->finish_mesh_change(), CONTAINS("prepare_for_mesh_change"));
  specimen.history->prepare_for_mesh_change();
  CHECK_THROWS_WITH(specimen.history->prepare_for_mesh_change(), CONTAINS("finish_mesh_change"));
  specimen.mesh->begin_active()->set_material_id(1);
  CHECK_THROWS_WITH(specimen.history->finish_mesh_change(), CONTAINS("material id 1"));
  specimen.mesh->begin_active()->set_material_id(0);
  specimen.history->finish_mesh_change();
  CHECK(specimen.contents() == before);
}
