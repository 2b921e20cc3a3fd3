#include "tests/plugin/shared_file.h"

#include <deal.II/grid/grid_tools.h>

namespace {

using namespace remanence;

template <int dim>
double total_loss(const Specimen<dim> &specimen) {
  double sum = 0;
  for (const auto &cell : specimen.cells())
    for (unsigned int q = 0; q < specimen.quadrature.size(); ++q)
      sum += cell->measure() * specimen.quadrature.weight(q) * specimen.history->loss(cell, q);
  return dealii::Utilities::MPI::sum(sum, remanence::internal::communicator_of(*specimen.mesh));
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

template <int dim>
void shear_and_rotate(const double shear, const double angle, dealii::Triangulation<dim> &mesh) {
  dealii::GridTools::transform(
      [&](dealii::Point<dim> x) {
        x[0] += shear * x[1];
        return x;
      },
      mesh);
  if constexpr (dim == 2)
    dealii::GridTools::rotate(angle, mesh);
  else
    dealii::GridTools::rotate(dealii::Tensor<1, 3>({0.6, 0, 0.8}), angle, mesh);
}

template <int dim>
void move_far(dealii::Triangulation<dim> &mesh) {
  dealii::GridTools::shift(7 * dealii::Point<dim>::unit_vector(0), mesh);
  dealii::GridTools::scale(3, mesh);
  shear_and_rotate(0.5, 2, mesh);
}

template <int dim>
void move_back(dealii::Triangulation<dim> &mesh) {
  shear_and_rotate(0, -2, mesh);
  shear_and_rotate(-0.5, 0, mesh);
  dealii::GridTools::scale(1.0 / 3, mesh);
  dealii::GridTools::shift(-7 * dealii::Point<dim>::unit_vector(0), mesh);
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
  specimen.repartition();
  CHECK(specimen.contents() == before);
}

TEST_CASE("A host may prepare and finish in the mesh's own signals") {
  const Kind kind = GENERATE(Kind::serial, Kind::forest);
  Specimen<2> specimen(kind);
  auto &on = specimen.mesh->signals;
  const bool is_forest = kind == Kind::forest;
  (is_forest ? on.pre_distributed_refinement : on.pre_refinement).connect([&] {
    specimen.history->prepare_for_mesh_change();
  });
  (is_forest ? on.post_distributed_refinement : on.post_refinement).connect([&] {
    specimen.history->finish_mesh_change();
  });
  specimen.reset_history();
  specimen.drive();
  specimen.mesh->refine_global(2);
  check_states(specimen, [](const auto &x) { return nearest_gauss_point(x, 1); });
}

TEST_CASE("A forest that is made anew within a change is refused") {
  const Specimen<2> specimen(Kind::forest), other(Kind::serial);
  specimen.history->prepare_for_mesh_change();
  specimen.mesh->clear();
  specimen.mesh->copy_triangulation(*other.mesh);
  CHECK_THROWS_WITH(specimen.history->finish_mesh_change(), CONTAINS("was cleared or loaded"));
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

TEMPLATE_TEST_CASE_SIG("History rides along when the mesh moves", "", ((int dim), dim), 2, 3) {
  Specimen<dim> specimen(GENERATE(Kind::serial, Kind::shared, Kind::forest));
  // Move, prepare, refine, coarsen and finish, in these orders.
  const std::string calls = GENERATE("m", "pf", "pmf", "mprf", "pmrf", "prmf", "prfm", "prmrcf",
                                     "prfpmcrf", "prfpmcf", "pmfprf");
  CAPTURE(calls);
  dealii::Triangulation<dim> &mesh = *specimen.mesh;
  specimen.drive();
  const double loss = total_loss(specimen);
  for (const char call : calls)
    if (call == 'm')
      move_far(mesh);
    else if (call == 'p')
      specimen.history->prepare_for_mesh_change();
    else if (call == 'f')
      specimen.history->finish_mesh_change();
    else if (call == 'r')
      mesh.refine_global(1);
    else
      mesh.coarsen_global(1);
  if (calls != "pf")
    move_back(mesh);
  check_states(specimen, [](const auto &x) { return nearest_gauss_point(x, 1); });
  CHECK(total_loss(specimen) == Approx(loss).epsilon(1e-12));
  for (const auto &cell : specimen.cells())
    for (unsigned int q = 0; cell->material_id() != 0 && q < specimen.quadrature.size(); ++q)
      CHECK(specimen.history->loss(cell, q) ==
            Approx(driven<dim>(specimen.laws.at(cell->material_id()),
                               nearest_gauss_point(specimen.position(cell, q), 1))
                       .loss())
                .margin(1e-9));
}

TEST_CASE("A trial outlasts a bending of the mesh, and no commit is lost in a change") {
  const Specimen<2> specimen(
      GENERATE(Kind::serial, Kind::shared, Kind::forest, Kind::fully_distributed));
  Trial trial = specimen.history->make_trial();
  REQUIRE(specimen.history->h_from_b(trial) == Status::ok);
  dealii::GridTools::transform(
      [](const dealii::Point<2> &x) { return dealii::Point<2>(x[0], x[1] + x[0] * x[0]); },
      *specimen.mesh);
  CHECK(specimen.history->commit(trial));
  specimen.history->prepare_for_mesh_change();
  CHECK_THROWS_WITH(specimen.history->commit_b(specimen.field(1)),
                    CONTAINS("finish_mesh_change before committing"));
}

TEST_CASE_METHOD(SharedFile, "A checkpoint opens where its mesh was, before a move or after it") {
  const Kind kind = GENERATE(Kind::serial, Kind::shared, Kind::forest);
  Specimen<2> saved(kind), early(kind), late(kind);
  saved.drive();
  saved.change_mesh(true);
  save(saved);
  load(early);
  move_far(*early.mesh);
  save(early);
  CHECK_THROWS_WITH(load(late), CONTAINS("moved to where it was then"));
  move_far(*late.mesh);
  load(late);
  move_back(*late.mesh);
  check_states(late, [](const auto &x) { return nearest_gauss_point(x, 1); });
}
