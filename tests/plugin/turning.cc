// A body that turns, against a point at rest in the field turned the other way.

#include "tests/plugin/shared_file.h"

#include <remanence/material_point.h>

#include <deal.II/physics/transformations.h>

namespace {

using namespace remanence;

/// A user's law whose state is no vector: H_i = 100 (i + 1) B_i + 40 times the last B_(i+1).
class Lopsided : public Law {
public:
  void h_from_b(const Batch &batch) const override { update(batch, true); }
  void b_from_h(const Batch &batch) const override { update(batch, false); }
  std::vector<std::string> state_names(const unsigned int n_components) const override {
    std::vector<std::string> names = {"a", "b", "c"};
    names.resize(n_components);
    return names;
  }
  bool has_symmetric_tangent() const override { return true; }

private:
  static void update(const Batch &batch, const bool by_B) {
    const unsigned int n = batch.n_components;
    for (std::size_t point = 0; point < batch.n_points; ++point) {
      for (unsigned int i = 0; i < n; ++i) {
        const double nu = 100 * (i + 1), offset = 40 * batch.old_state((i + 1) % n, point),
                     given = batch.field(i, point);
        batch.conjugate(i, point) = by_B ? nu * given + offset : (given - offset) / nu;
        batch.new_state(i, point) = by_B ? given : batch.conjugate(i, point);
        for (unsigned int j = 0; j < n; ++j)
          batch.tangent(i * n + j, point) = i != j ? 0 : by_B ? nu : 1 / nu;
      }
      batch.loss[point] = 0;
      batch.status[point] = Status::ok;
    }
  }
};

std::shared_ptr<const Law> magnet() {
  return make_law({"linear", {{"mu_r", {1.05, 1.2}}, {"remanence", 1.2}}});
}

std::shared_ptr<const Law> steel_by_axis() {
  return make_law(
      with(steel(), {{"a", {560, 800, 700}}, {"k", {1200, 1500, 900}}, {"axis", {1, 2}}}));
}

std::vector<std::shared_ptr<const Law>> laws_with_axes() {
  return {magnet(),
          steel_by_axis(),
          make_law(with(steel(), {{"stacking_factor", 0.95}, {"stack_normal", {0, 1}}})),
          make_law(with(stop_steel_by_axis(), {{"thickness", 0.5e-3}, {"resistivity", 5e-7}})),
          load("cmd5005"),
          std::make_shared<Lopsided>()};
}

/// In 3D no two of these commute.
template <int dim>
dealii::Tensor<2, dim> rotation_by(const double angle) {
  using dealii::Physics::Transformations::Rotations::rotation_matrix_2d;
  using dealii::Physics::Transformations::Rotations::rotation_matrix_3d;
  const dealii::Tensor<1, 3> axis({1, angle, 2});
  if constexpr (dim == 2)
    return rotation_matrix_2d(angle);
  else
    return rotation_matrix_3d(axis / axis.norm(), angle);
}

template <int rank, int dim>
bool is_close(const dealii::Tensor<rank, dim> &value, const dealii::Tensor<rank, dim> &expected) {
  return (value - expected).norm() <= 1e-7 * expected.norm();
}

/// The middle column turns after the first step, and all that lies below `height` after the second.
template <int dim>
struct Rotor : Specimen<dim> {
  using Cell = typename History<dim>::Cell;
  using Vector = dealii::Tensor<1, dim>;
  using Matrix = dealii::Tensor<2, dim>;
  static constexpr double time_step = 1e-3;

  double height = 1;

  Rotor(const Kind kind, const typename History<dim>::Laws &laws) : Specimen<dim>(kind) {
    this->laws = laws;
    this->reset_history();
  }

  Matrix second_turn(const dealii::Point<dim> &x) const {
    return rotation_by<dim>(x[1] < height ? -2 : 0);
  }

  void drive_and_turn() const {
    History<dim> &history = *this->history;
    history.set_time_step(time_step);
    REQUIRE(history.commit_b(this->field(1)));
    history.turn(rotation_by<dim>(0.7), [](const Cell &cell) { return cell->material_id() == 1; });
    REQUIRE(history.commit_b(this->field(0.4)));
    history.turn([&](const Cell &cell) { return second_turn(cell->center()); });
  }

  struct Expected {
    Vector conjugate;
    Matrix tangent, orientation;
  };

  /// The answer to `given` of the point that was at `x` during `drive_and_turn`.
  Expected expect(const Cell &cell, const dealii::Point<dim> &x, const Vector &given,
                  const bool by_B) const {
    const bool is_vacuum = cell->material_id() == 0;
    MaterialPoint point(is_vacuum ? load("air") : this->laws.at(cell->material_id()), dim);
    const auto apply = [&](const Matrix &turned, const Vector &field, const bool is_B) {
      MaterialPoint::Field in_body{};
      for (int i = 0; i < dim; ++i)
        in_body[i] = (transpose(turned) * field)[i];
      return is_B ? point.apply_b(in_body, time_step) : point.apply_h(in_body, time_step);
    };
    const Matrix first = rotation_by<dim>(cell->material_id() == 1 ? 0.7 : 0);
    const Matrix both = is_vacuum ? first : second_turn(x) * first;
    apply(rotation_by<dim>(0), this->B_at(x, 1), true);
    apply(first, this->B_at(x, 0.4), true);
    const MaterialPoint::Field answer = apply(both, given, by_B);
    Vector conjugate;
    Matrix tangent;
    for (int i = 0; i < dim; ++i) {
      conjugate[i] = answer[i];
      for (int j = 0; j < dim; ++j)
        tangent[i][j] = point.tangent(i, j);
    }
    return {both * conjugate, both * tangent * transpose(both), both};
  }

  /// By cell and by trial, where each point came from the Gauss points of cells of that size.
  void check(const double old_size = 1, const bool by_B = true) const {
    History<dim> &history = *this->history;
    history.set_time_step(time_step);
    dealii::Point<dim> given;
    for (int i = 0; i < dim; ++i)
      given[i] = (by_B ? 0.03 : 50) * (2 * i - 1);
    Trial trial = history.make_trial();
    for (std::size_t point = 0; point < trial.n_points(); ++point)
      for (int i = 0; i < dim; ++i)
        trial.field(point, i) = given[i];
    REQUIRE((by_B ? history.h_from_b(trial) : history.b_from_h(trial)) != Status::failed);

    Response<dim> response;
    const std::vector<Vector> field(this->quadrature.size(), given);
    for (const Cell &cell : this->cells()) {
      by_B ? history.h_from_b(cell, field, response) : history.b_from_h(cell, field, response);
      for (unsigned int q = 0; q < field.size(); ++q) {
        const Expected expected =
            expect(cell, nearest_gauss_point(this->position(cell, q), old_size), given, by_B);
        Expected tried;
        const std::size_t point = history.first_point(cell) + q;
        for (int i = 0; i < dim; ++i) {
          CHECK(trial.field(point, i) == given[i]);
          tried.conjugate[i] = trial.conjugate(point, i);
          for (int j = 0; j < dim; ++j)
            tried.tangent[i][j] = trial.tangent(point, i, j);
        }
        CHECK(is_close((by_B ? response.H : response.B)[q], expected.conjugate));
        CHECK(is_close((by_B ? response.dH_dB : response.dB_dH)[q], expected.tangent));
        CHECK(is_close(tried.conjugate, expected.conjugate));
        CHECK(is_close(tried.tangent, expected.tangent));
        CHECK(is_close(history.orientation(cell, q), expected.orientation));
      }
    }
  }
};

} // namespace

TEMPLATE_TEST_CASE_SIG("Every kind of law turns with its body", "", ((int dim), dim), 2, 3) {
  const std::vector<std::shared_ptr<const Law>> laws = laws_with_axes();
  for (std::size_t law = 0; law < laws.size(); ++law) {
    CAPTURE(law);
    const Rotor<dim> rotor(Kind::forest, {{1, laws[law]}, {2, laws[law]}});
    rotor.drive_and_turn();
    for (const bool by_B : {true, false})
      rotor.check(1, by_B);
  }
}

TEST_CASE("A body that turns with its field has the states and the losses of one at rest") {
  Specimen<3> resting(Kind::serial), turning(Kind::serial);
  for (Specimen<3> *specimen : {&resting, &turning}) {
    specimen->laws[1] = steel_by_axis();
    specimen->reset_history();
  }
  dealii::Tensor<2, 3> turned = rotation_by<3>(0);
  for (const double size : {1.0, -0.6, 0.3}) {
    turning.history->turn(rotation_by<3>(size));
    turned = rotation_by<3>(size) * turned;
    REQUIRE(resting.history->commit_b(resting.field(size)));
    REQUIRE(turning.history->commit_b([&](const auto &cell, auto &B) {
      turning.field(size)(cell, B);
      for (auto &value : B)
        value = turned * value;
    }));
  }
  const auto expected = resting.contents();
  for (const auto &[position, values] : turning.contents())
    CHECK_THAT(values, Catch::Matchers::Approx(expected.at(position)).epsilon(1e-7).margin(1e-9));
}

TEST_CASE("A magnet turned in many steps points where it should, in DataOut too") {
  const Rotor<2> rotor(Kind::serial, {{1, magnet()}});
  // Each matrix stretches by 1e-7, which would add up to 1e-4.
  for (int step = 0; step < 1000; ++step)
    rotor.history->turn((1 + 1e-7) * rotation_by<2>(0.002));
  ReadableDataOut data_out;
  data_out.attach_triangulation(*rotor.mesh);
  rotor.history->add_fields_h(data_out, rotor.field(0));
  data_out.build_patches();
  CHECK(data_out.value("B_x", 1) == Approx(1.2 * std::cos(2)).epsilon(1e-6));
  CHECK(data_out.value("B_y", 1) == Approx(1.2 * std::sin(2)).epsilon(1e-6));
}

TEMPLATE_TEST_CASE_SIG("Turns outlast a change of mesh", "", ((int dim), dim), 2, 3) {
  const Kind kind = GENERATE(Kind::serial, Kind::shared, Kind::forest);
  Rotor<dim> rotor(kind, {{1, steel_by_axis()}, {2, magnet()}});
  SECTION("refining") {
    rotor.drive_and_turn();
    rotor.change_mesh(true);
    rotor.check();
  }
  SECTION("merging cells that have turned differently") {
    rotor.mesh->refine_global(1);
    rotor.reset_history();
    rotor.height = 0.5;
    rotor.drive_and_turn();
    rotor.change_mesh(false);
    rotor.check(0.5);
  }
}

TEST_CASE("Turns go along to another rank") {
  Rotor<2> rotor(Kind::forest, {{1, steel_by_axis()}, {2, magnet()}});
  rotor.mesh->refine_global(2);
  rotor.reset_history();
  rotor.drive_and_turn();
  rotor.repartition();
  rotor.check(0.25);
}

TEMPLATE_TEST_CASE_SIG("Turns come back from a checkpoint, and one without them undoes them", "",
                       ((int dim), dim), 2, 3) {
  const SharedFile shared;
  const typename History<dim>::Laws laws = {{1, steel_by_axis()}, {2, magnet()}};
  Rotor<dim> saved(Kind::fully_distributed, laws), loaded(Kind::forest, laws),
      fresh(Kind::shared, laws);
  saved.drive_and_turn();
  saved.history->end_lap();
  shared.save(saved);
  shared.load(loaded);
  loaded.check();

  shared.save(fresh);
  shared.load(loaded);
  loaded.drive_and_turn();
  loaded.check();
}

TEST_CASE("What is no rotation is refused on all ranks, and a turn outdates a trial") {
  const Rotor<2> rotor(Kind::forest, {{1, steel_by_axis()}, {2, magnet()}});
  History<2> &history = *rotor.history;
  rotor.drive_and_turn();
  dealii::Tensor<2, 2> mirror;
  mirror[0][1] = mirror[1][0] = 1;
  for (const auto &bad : {mirror, 1.001 * rotation_by<2>(1), std::nan("") * mirror})
    CHECK_THROWS_WITH(history.turn([&](const auto & /*cell*/) {
      return is_last_rank() ? bad : rotation_by<2>(1);
    }),
                      CONTAINS("needs a rotation"));
  history.prepare_for_mesh_change();
  CHECK_THROWS_WITH(history.turn(rotation_by<2>(1)), CONTAINS("finish_mesh_change before turning"));
  history.finish_mesh_change();
  rotor.check();

  Trial trial = history.make_trial();
  REQUIRE(history.h_from_b(trial) == Status::ok);
  history.turn(rotation_by<2>(1));
  CHECK_FALSE(history.commit(trial));
}
