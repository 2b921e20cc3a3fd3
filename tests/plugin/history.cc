#include "tests/plugin/specimen.h"

#include <remanence/history.h>
#include <remanence/material_point.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>

namespace {

using namespace remanence;
using Cell = History<2>::Cell;
using Fields = std::vector<dealii::Tensor<1, 2>>;

/// A square whose lowest quarter is iron, so that on two ranks only the first owns any.
struct Square {
  dealii::parallel::distributed::Triangulation<2> mesh{MPI_COMM_WORLD};
  dealii::QGauss<2> quadrature{2};
  std::shared_ptr<const Law> law = make_law(steel());
  std::vector<Cell> cells;
  std::unique_ptr<History<2>> history;

  Square() {
    dealii::GridGenerator::hyper_cube(mesh);
    mesh.refine_global(2);
    for (const Cell &cell : mesh.active_cell_iterators())
      if (cell->is_locally_owned()) {
        cell->set_material_id(cell->center()[1] < 0.25 ? 7 : 0);
        cells.push_back(cell);
      }
    history = std::make_unique<History<2>>(mesh, quadrature, History<2>::Laws{{7, law}});
  }

  std::vector<double> snapshot() const {
    std::vector<double> all;
    for (const Cell &cell : cells)
      for (unsigned int q = 0; q < quadrature.size(); ++q) {
        for (const double entry : history->state(cell, q))
          all.push_back(entry);
        all.push_back(history->loss(cell, q));
      }
    return all;
  }
};

/// A field that differs at every point.
History<2>::FieldOnCell field(const double size) {
  return [size](const Cell &cell, Fields &values) {
    for (unsigned int q = 0; q < values.size(); ++q)
      values[q] = size * dealii::Point<2>(cell->center()[0], 0.2 * q - cell->center()[1]);
  };
}

} // namespace

TEST_CASE_METHOD(Square, "Each quadrature point follows the point law, and the rest is vacuum") {
  const bool by_B = GENERATE(true, false);
  const double scale = by_B ? 1.5 : 4000;
  REQUIRE((by_B ? history->commit_b(field(scale)) : history->commit_h(field(scale))));
  Response<2> response;
  Fields first(4), second(4);
  for (const Cell &cell : cells) {
    field(scale)(cell, first);
    field(-0.3 * scale)(cell, second);
    CHECK((by_B ? history->h_from_b(cell, second, response)
                : history->b_from_h(cell, second, response)) == Status::ok);
    for (unsigned int q = 0; q < 4; ++q) {
      MaterialPoint point(cell->material_id() == 7 ? law : load("air"), 2);
      MaterialPoint::Field expected{};
      for (const auto &x : {first[q], second[q]})
        expected = by_B ? point.apply_b({x[0], x[1]}) : point.apply_h({x[0], x[1]});
      CHECK((by_B ? response.H : response.B)[q][1] == Approx(expected[1]));
      CHECK((by_B ? response.dH_dB : response.dB_dH)[q][0][1] == Approx(point.tangent(0, 1)));
    }
  }
  CHECK_FALSE(history->has_symmetric_tangent());
}

TEST_CASE_METHOD(Square, "A rejected trial leaves history bit for bit unchanged") {
  REQUIRE(history->commit_b(field(1.5)));
  const std::vector<double> before = snapshot();
  Trial trial = history->make_trial();
  for (std::size_t point = 0; point < trial.n_points(); ++point)
    trial.field(point, 0) = -1.9;
  CHECK(history->h_from_b(trial) == Status::ok);
  Response<2> response;
  for (const Cell &cell : cells)
    history->h_from_b(cell, Fields(4, dealii::Point<2>(0, 50)), response);
  const std::vector<double> after = snapshot();
  CHECK(std::memcmp(before.data(), after.data(), before.size() * sizeof(double)) == 0);

  REQUIRE(history->commit(trial));
  CHECK(dealii::Utilities::MPI::max(snapshot() == before ? 0 : 1, MPI_COMM_WORLD) == 1);
  CHECK_FALSE(history->commit(trial)); // it is stale now
}

TEST_CASE_METHOD(Square, "A failure on one rank commits nowhere") {
  const std::vector<double> before = snapshot();
  Trial trial = history->make_trial();
  CHECK_FALSE(history->commit(trial)); // never evaluated
  for (std::size_t point = 0; point < trial.n_points(); ++point)
    trial.field(point, 0) = is_last_rank() && point == 0 ? std::nan("") : 1.0;
  CHECK((history->h_from_b(trial) == Status::failed) == is_last_rank());
  CHECK_FALSE(history->commit(trial));

  const auto throwing = [](const Cell &, Fields &) { throw std::runtime_error("host"); };
  if (cells.front()->material_id() == 7)
    CHECK_THROWS_WITH(history->commit_b(throwing), "host");
  else
    CHECK_FALSE(history->commit_b(throwing));
  CHECK(snapshot() == before);
}

TEST_CASE_METHOD(Square, "Misuse of a history is refused") {
  Response<2> response;
  CHECK_THROWS_WITH(history->h_from_b(cells[0], Fields(3), response), CONTAINS("each point"));
  Trial foreign = History<2>(mesh, quadrature, {}).make_trial();
  CHECK_THROWS_WITH(history->h_from_b(foreign), CONTAINS("another History"));
  mesh.refine_global(1);
  CHECK_THROWS_WITH(history->first_point(mesh.begin_active()), CONTAINS("mesh has changed"));
}
