// Hosts that mix shapes, elements and quadratures.

#include "plugin/history/cell_map.h"
#include "tests/plugin/shared_file.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/filtered_iterator.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <boost/serialization/utility.hpp>

namespace {

using namespace remanence;

/// Steel, whose cells take their quadratures from a DoFHandler.
template <int dim>
struct HpHost {
  using Cell = typename History<dim>::Cell;
  using Choice = typename History<dim>::QuadratureIndex;
  /// The positions of each cell's points.
  using Points = std::vector<std::pair<dealii::CellId, std::vector<dealii::Point<dim>>>>;

  std::shared_ptr<const Law> law = make_law(steel());
  dealii::hp::QCollection<dim> quadratures;
  std::unique_ptr<dealii::Triangulation<dim>> mesh;
  dealii::DoFHandler<dim> dofs{*mesh};
  std::optional<History<dim>> history;

  HpHost(const Kind kind, dealii::Triangulation<dim> whole,
         const dealii::hp::QCollection<dim> &quadratures, const Choice &choice)
      : quadratures(quadratures), mesh(make_mesh(kind, whole)) {
    choose(choice);
    history.emplace(dofs, quadratures, typename History<dim>::Laws{{0, law}});
  }

  auto cells() const {
    return dofs.active_cell_iterators() | dealii::IteratorFilters::LocallyOwnedCell();
  }

  void choose(const Choice &choice) {
    for (const auto &cell : cells())
      cell->set_active_fe_index(choice(cell));
  }

  std::vector<dealii::Point<dim>> positions(const Cell &cell) const {
    const typename dealii::DoFHandler<dim>::active_cell_iterator own(mesh.get(), cell->level(),
                                                                     cell->index(), &dofs);
    std::vector<dealii::Point<dim>> points;
    for (const auto &unit_point : quadratures[own->active_fe_index()].get_points())
      points.push_back(internal::position_in(cell, unit_point));
    return points;
  }

  typename History<dim>::FieldOnCell field(const double size) const {
    return [this, size](const Cell &cell, auto &B) {
      const auto points = positions(cell);
      REQUIRE(B.size() == points.size());
      for (unsigned int q = 0; q < B.size(); ++q)
        B[q] = Specimen<dim>::B_at(points[q], size);
    };
  }

  /// Up by cell, and down by trial. Returns the points that were driven.
  Points drive() {
    REQUIRE(history->commit_b(field(1)));
    Trial trial = history->make_trial();
    Points own, all;
    std::size_t n_points = 0;
    for (const auto &cell : cells()) {
      const auto &points = own.emplace_back(cell->id(), positions(cell)).second;
      for (unsigned int q = 0; q < points.size(); ++q, ++n_points)
        for (int i = 0; i < dim; ++i)
          trial.field(history->first_point(cell) + q, i) = Specimen<dim>::B_at(points[q], 0.4)[i];
    }
    CHECK(trial.n_points() == n_points);
    history->h_from_b(trial);
    REQUIRE(history->commit(trial));
    for (const Points &part :
         dealii::Utilities::MPI::all_gather(remanence::internal::communicator_of(*mesh), own))
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  /// Each point must have the state of a nearest of the `old` ones in the cells that overlap its
  /// own.
  void check(const Points &old) const {
    for (const auto &cell : cells()) {
      const auto to_unit = invert(internal::jacobian_in(cell, dealii::Point<dim>()));
      const auto points = positions(cell);
      for (unsigned int q = 0; q < points.size(); ++q) {
        std::multimap<double, dealii::Point<dim>> by_distance;
        for (const auto &[id, sources] : old)
          if (id == cell->id() || id.is_ancestor_of(cell->id()) || cell->id().is_ancestor_of(id))
            for (const auto &source : sources)
              by_distance.emplace((to_unit * (source - points[q])).norm(), source);
        REQUIRE(!by_distance.empty());
        CHECK(std::any_of(by_distance.begin(),
                          by_distance.upper_bound(by_distance.begin()->first + 1e-9),
                          [&](const auto &near) {
                            return Catch::Matchers::Approx(driven<dim>(law, near.second).state())
                                .margin(1e-9)
                                .match(history->state(cell, q));
                          }));
      }
    }
  }

  template <typename Change>
  void across(const Change &change) {
    history->prepare_for_mesh_change();
    change();
    history->finish_mesh_change();
  }
};

dealii::Triangulation<2> squares() {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 3, 0, 3);
  return mesh;
}

/// Two squares, and two triangles on each.
dealii::Triangulation<2> squares_and_triangles() {
  std::vector<dealii::Point<2>> vertices;
  for (const double y : {0, 1, 2})
    for (const double x : {0, 1, 2})
      vertices.emplace_back(x, y);
  std::vector<dealii::CellData<2>> cells;
  for (const std::vector<unsigned int> &corners : std::vector<std::vector<unsigned int>>{
           {0, 1, 3, 4}, {3, 4, 6}, {7, 6, 4}, {1, 2, 4, 5}, {5, 8, 4}, {4, 8, 7}})
    cells.emplace_back().vertices.assign(corners.begin(), corners.end());
  dealii::Triangulation<2> mesh;
  mesh.create_triangulation(vertices, cells, {});
  return mesh;
}

dealii::hp::FECollection<2> elements_by_shape() {
  return dealii::hp::FECollection<2>(dealii::FE_Q<2>(1), dealii::FE_SimplexP<2>(1));
}

unsigned int by_shape(const History<2>::Cell &cell) {
  return cell->n_vertices() == 3 ? 1 : 0;
}
unsigned int by_side(const History<2>::Cell &cell) {
  return cell->center()[0] < 1 ? 1 : 0;
}
unsigned int by_height(const History<2>::Cell &cell) {
  return cell->center()[1] < 2 ? 1 : 0;
}

HpHost<2> two_orders(const Kind kind, const HpHost<2>::Choice &choice = by_side) {
  return {kind, squares(), dealii::hp::QCollection<2>(dealii::QGauss<2>(2), dealii::QGauss<2>(3)),
          choice};
}

HpHost<2> two_shapes(const Kind kind, const HpHost<2>::Choice &choice = by_shape) {
  return {kind, squares_and_triangles(),
          dealii::hp::QCollection<2>(dealii::QGauss<2>(2), dealii::QGaussSimplex<2>(3)), choice};
}

} // namespace

TEST_CASE("Each cell has its own quadrature, which may change with the mesh or without it") {
  const Kind kind = GENERATE(Kind::serial, Kind::shared, Kind::forest, Kind::fully_distributed);
  HpHost<2> host = two_orders(kind);
  const dealii::hp::FECollection<2> elements(dealii::FE_Q<2>(1), dealii::FE_Q<2>(2));
  host.dofs.distribute_dofs(elements);
  const auto old = host.drive();
  host.check(old);
  if (kind == Kind::fully_distributed || GENERATE(true, false))
    host.across([&] { host.choose(by_height); });
  else
    host.across([&] {
      for (const auto &cell : host.cells())
        cell->set_future_fe_index(by_height(cell));
      for (const auto &cell : host.mesh->active_cell_iterators())
        if (cell->center()[0] > 2)
          cell->set_refine_flag();
      host.mesh->execute_coarsening_and_refinement();
    });
  host.check(old);
  CHECK(host.history->commit_b(host.field(-1)));
}

TEST_CASE("Triangles and quadrilaterals share a history, which refining keeps") {
  const Kind kind = GENERATE(Kind::serial, Kind::shared, Kind::fully_distributed);
  HpHost<2> host = two_shapes(kind);
  host.dofs.distribute_dofs(elements_by_shape());
  auto old = host.drive();
  host.check(old);
  if (kind == Kind::fully_distributed)
    return;
  host.across([&] { host.mesh->refine_global(2); });
  host.check(old);
}

TEST_CASE("Tetrahedra are refined, and wedges and pyramids change their quadrature") {
  namespace Shapes = dealii::ReferenceCells;
  for (const auto &shape : {Shapes::Tetrahedron, Shapes::Wedge, Shapes::Pyramid}) {
    dealii::Triangulation<3> whole;
    dealii::GridGenerator::reference_cell(whole, shape);
    const auto gauss = [&](const unsigned int n) -> dealii::Quadrature<3> {
      if (shape == Shapes::Tetrahedron)
        return dealii::QGaussSimplex<3>(n);
      if (shape == Shapes::Wedge)
        return dealii::QGaussWedge<3>(n);
      return dealii::QGaussPyramid<3>(n);
    };
    HpHost<3> host(Kind::serial, std::move(whole), dealii::hp::QCollection<3>(gauss(2), gauss(1)),
                   [](const auto & /*cell*/) { return 0; });
    const auto old = host.drive();
    host.across([&] {
      if (shape == Shapes::Tetrahedron)
        host.mesh->refine_global(2);
      else
        host.choose([](const auto & /*cell*/) { return 1; });
    });
    host.check(old);
  }
}

TEST_CASE("DataOut gets the mean over each cell's own quadrature") {
  HpHost<2> host = two_shapes(Kind::serial);
  host.drive();
  ReadableDataOut data_out;
  host.dofs.distribute_dofs(elements_by_shape());
  data_out.attach_dof_handler(host.dofs);
  data_out.add_data_vector(dealii::Vector<double>(host.dofs.n_dofs()), "potential");
  host.history->add_fields_b(data_out, host.field(0.4));
  data_out.build_patches(dealii::hp::MappingCollection<2>(
      dealii::MappingFE<2>(dealii::FE_Q<2>(1)), dealii::MappingFE<2>(dealii::FE_SimplexP<2>(1))));
  for (const auto &cell : host.cells()) // the field is linear
    CHECK(data_out.value("B_x", cell->active_cell_index()) ==
          Approx(Specimen<2>::B_at(cell->center(), 0.4)[0]));
}

TEST_CASE_METHOD(SharedFile, "A checkpoint brings back each cell's element and quadrature") {
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
  const dealii::hp::FECollection<2> elements(dealii::FE_Q<2>(2), dealii::FE_Q<2>(1));
  // Each unknown's value is the sum of the coordinates of its node.
  const auto nodal_values = [&](HpHost<2> &host) {
    host.dofs.distribute_dofs(elements);
    Vector values(host.dofs.locally_owned_dofs(),
                  dealii::DoFTools::extract_locally_relevant_dofs(host.dofs), MPI_COMM_WORLD);
    for (const auto &cell : host.cells()) {
      std::vector<dealii::types::global_dof_index> indices(cell->get_fe().n_dofs_per_cell());
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
        if (values.in_local_range(indices[i]))
          values(indices[i]) = internal::position_in(cell, cell->get_fe().unit_support_point(i)) *
                               dealii::Point<2>(1, 1);
    }
    return values;
  };
  HpHost<2> saved = two_orders(Kind::forest), loaded = two_orders(Kind::forest, by_height);
  const bool is_refined = GENERATE(false, true);
  for (HpHost<2> *host : {&saved, &loaded})
    host->dofs.distribute_dofs(elements);
  saved.across([&] { saved.mesh->refine_global(is_refined ? 1 : 0); });
  const auto points = saved.drive();
  const Vector values = nodal_values(saved);
  values.update_ghost_values();
  Checkpoint<2>::save<Vector>(file, *saved.history, {}, saved.dofs, {&values});

  const Checkpoint<2> checkpoint(file, MPI_COMM_WORLD);
  checkpoint.refine(*loaded.mesh);
  CHECK_THROWS_WITH(checkpoint.load(*loaded.history), CONTAINS("another quadrature in cell"));
  checkpoint.set_active_fe_indices(loaded.dofs);
  const Vector exact = nodal_values(loaded);
  Vector result(exact.get_partitioner());
  checkpoint.load<Vector>(*loaded.history, loaded.dofs, {&result});
  loaded.check(points);
  result -= exact;
  CHECK(result.linfty_norm() == 0);
  const std::vector<unsigned int> indices = checkpoint.quadrature_indices(*loaded.mesh);
  for (const auto &cell : loaded.cells())
    CHECK(indices[cell->active_cell_index()] == by_side(cell));
}

TEST_CASE_METHOD(SharedFile, "A checkpoint of mixed shapes opens where a function picks by shape") {
  const dealii::hp::FECollection<2> elements = elements_by_shape();
  HpHost<2> saved = two_shapes(Kind::shared), loaded = two_shapes(Kind::serial);
  for (HpHost<2> *host : {&saved, &loaded})
    host->dofs.distribute_dofs(elements);
  saved.across([&] { saved.mesh->refine_global(1); });
  const auto points = saved.drive();
  Checkpoint<2>::save(file, *saved.history);

  loaded.history.emplace(*loaded.mesh, loaded.quadratures, History<2>::Laws{{0, loaded.law}},
                         by_shape);
  const Checkpoint<2> checkpoint(file);
  checkpoint.refine(*loaded.mesh);
  checkpoint.load(*loaded.history);
  loaded.check(points);

  loaded.mesh->refine_global(1);
  CHECK_THROWS_WITH(checkpoint.refine(*loaded.mesh), CONTAINS("start from the coarse one"));
}

TEST_CASE_METHOD(SharedFile, "With one quadrature, only a checkpoint with vectors has elements") {
  HpHost<2> host(Kind::serial, squares(), dealii::hp::QCollection<2>(dealii::QGauss<2>(2)),
                 by_side);
  const dealii::hp::FECollection<2> elements(dealii::FE_Q<2>(1), dealii::FE_Q<2>(2));
  host.history.emplace(*host.mesh, host.quadratures[0], History<2>::Laws{{0, host.law}});
  host.dofs.distribute_dofs(elements);
  on_one_rank([&] { Checkpoint<2>::save(file, *host.history); });
  CHECK_THROWS_WITH(Checkpoint<2>(file).set_active_fe_indices(host.dofs),
                    CONTAINS("holds no active_fe_index"));

  using Vector = dealii::Vector<double>;
  Vector values(host.dofs.n_dofs());
  on_one_rank([&] { Checkpoint<2>::save<Vector>(file, *host.history, {}, host.dofs, {&values}); });
  host.choose(by_height);
  host.dofs.distribute_dofs(elements);
  values.reinit(host.dofs.n_dofs());
  CHECK_THROWS_WITH(Checkpoint<2>(file).load<Vector>(*host.history, host.dofs, {&values}),
                    CONTAINS("another element in cell"));
}

TEST_CASE("A quadrature that does not fit, or that changes unannounced, is refused on all ranks") {
  CHECK_THROWS_WITH(two_shapes(Kind::shared, [](const auto & /*cell*/) { return 0; }),
                    CONTAINS("not for the shape of cell"));
  CHECK_THROWS_WITH(
      two_orders(Kind::forest, [](const auto & /*cell*/) { return is_last_rank() ? 2 : 0; }),
      CONTAINS("asks for quadrature 2"));
  HpHost<2> host = two_orders(Kind::forest);
  CHECK_THROWS_WITH(History<2>(host.dofs, {}, {}), CONTAINS("has no quadrature"));
  CHECK_THROWS_WITH(History<2>(*host.mesh, host.quadratures, {}, {}), CONTAINS("give a function"));

  const auto old = host.drive();
  if (is_last_rank())
    host.choose(by_height);
  CHECK_THROWS_WITH(host.history->commit_b(host.field(1)), CONTAINS("quadrature has changed"));
  CHECK_THROWS_WITH(Checkpoint<2>::save(SharedFile().file, *host.history),
                    CONTAINS("quadrature has changed"));
  host.across([] {});
  host.check(old);
}
