// The channels and laps of the loss, with a user's law.

#include "tests/plugin/shared_file.h"
#include "tests/support/warnings.h"

namespace {

using namespace remanence;

/// Remembers the first component of B, and loses 3 J/m^3 for each tesla that it rises and 5 for
/// each that it falls.
class Toll : public Law {
public:
  explicit Toll(const bool is_split = true) : is_split(is_split) {}

  void h_from_b(const Batch &batch) const override {
    air->h_from_b(batch);
    charge(batch, batch.field.data);
  }
  void b_from_h(const Batch &batch) const override {
    air->b_from_h(batch);
    charge(batch, batch.conjugate.data);
  }
  std::vector<std::string> state_names(unsigned int /*n_components*/) const override {
    return {"B"};
  }
  std::vector<std::string> loss_names() const override {
    return is_split ? std::vector<std::string>{"up", "down"} : Law::loss_names();
  }
  bool has_symmetric_tangent() const override { return true; }

private:
  static void charge(const Batch &batch, const double *const B) {
    for (std::size_t point = 0; point < batch.n_points; ++point) {
      const double rise = B[point] - batch.old_state(0, point), up = 3 * std::max(rise, 0.0),
                   down = 5 * std::max(-rise, 0.0);
      batch.new_state(0, point) = B[point];
      batch.loss[point] = up + down;
      if (batch.loss_channels.data != nullptr) {
        batch.loss_channels(0, point) = up;
        batch.loss_channels(1, point) = down;
      }
    }
  }

  bool is_split;
  std::shared_ptr<const Law> air = load("air");
};

/// Vacuum, steel, and the toll in the last column.
struct TollRoad : Specimen<2> {
  explicit TollRoad(const Kind kind, const bool is_split = true) : Specimen(kind) {
    laws[2] = std::make_shared<Toll>(is_split);
    reset_history();
  }

  /// To 1, and then two laps: back to 0.4, and on to 0.9.
  void drive_in_laps() const {
    for (const double size : {1.0, 0.4, 0.9}) {
      REQUIRE(history->commit_b(field(size)));
      history->end_lap();
    }
  }

  template <typename Density>
  double over_toll(const Density &density) const {
    double sum = 0;
    for (const Cell &cell : cells())
      for (unsigned int q = 0; cell->material_id() == 2 && q < quadrature.size(); ++q)
        sum += cell->measure() * quadrature.weight(q) * density(cell, q);
    return dealii::Utilities::MPI::sum(sum, remanence::internal::communicator_of(*mesh));
  }
  double total(const std::string &channel) const {
    return over_toll([&](const Cell &cell, int q) { return history->loss(cell, q, channel); });
  }
  double lap() const {
    return over_toll([&](const Cell &cell, int q) { return history->lap_loss(cell, q); });
  }

  /// The integral of the first component of `field(1)` over the toll, from x = 2 to 3.
  static constexpr double flux = 2 * (0.03 * 2.5 + 0.02 * 1);

  void check_totals() const {
    CHECK(total("up") == Approx(3 * 1.5 * flux));
    CHECK(total("down") == Approx(5 * 0.6 * flux));
    CHECK(lap() == Approx(3 * 0.5 * flux));
  }
};

} // namespace

TEST_CASE("Each point keeps its loss by channel, and magnetising adds to none") {
  const TollRoad road(Kind::forest);
  REQUIRE(road.history->magnetise(road.field(1e6)));
  road.drive();
  for (const auto &cell : road.cells())
    for (unsigned int q = 0; q < road.quadrature.size(); ++q) {
      const bool is_toll = cell->material_id() == 2;
      const double B = is_toll ? TollRoad::B_at(road.position(cell, q), 1)[0] : 0;
      CHECK(road.history->loss(cell, q, "up") == Approx(3 * B));
      CHECK(road.history->loss(cell, q, "down") == Approx(5 * 0.6 * B));
      CHECK(road.history->loss(cell, q, "hysteresis") ==
            (is_toll ? 0 : road.history->loss(cell, q)));
      CHECK(road.history->lap_loss(cell, q) == 0);
    }
  CHECK_THROWS_WITH(road.history->loss(road.cells()[0], 0, "dawn"),
                    CONTAINS("did you mean 'down'"));
}

TEST_CASE("Channels and laps keep their totals as the mesh changes") {
  TollRoad road(GENERATE(Kind::shared, Kind::forest));
  road.mesh->refine_global(1);
  road.reset_history();
  road.drive_in_laps();
  road.check_totals();
  for (const bool refine : {false, true}) {
    road.change_mesh(refine);
    road.check_totals();
  }
  road.history->end_lap();
  CHECK(road.lap() == Approx(0).margin(1e-14));
}

TEST_CASE_METHOD(SharedFile, "Channels and laps come back from a checkpoint") {
  TollRoad saved(Kind::fully_distributed), loaded(Kind::forest);
  saved.drive_in_laps();
  save(saved);
  load(loaded);
  loaded.check_totals();
  REQUIRE(loaded.history->commit_b(loaded.field(0)));
  loaded.history->end_lap();
  CHECK(loaded.lap() == Approx(5 * 0.9 * TollRoad::flux));

  TollRoad unsplit(Kind::forest, false);
  CHECK_THROWS_WITH(load(unsplit), CONTAINS("another set of loss channels"));
}

TEST_CASE_METHOD(SharedFile, "A checkpoint without channels opens whole, with a warning") {
  TollRoad saved(Kind::forest, false), loaded(Kind::serial);
  saved.drive();
  save(saved);
  loaded.drive_in_laps();
  const Warnings warnings;
  load(loaded);
  CHECK(loaded.contents() == saved.contents());
  CHECK(loaded.total("up") == 0);
  CHECK(loaded.lap() == 0);
  CHECK_THAT(warnings.text, CONTAINS("counts from here on"));
}

TEST_CASE("DataOut gets each channel where a law has several") {
  const TollRoad road(Kind::serial);
  road.drive();
  ReadableDataOut data_out;
  data_out.attach_triangulation(*road.mesh);
  road.history->add_fields_b(data_out, road.field(0.4));
  data_out.build_patches();
  CHECK(data_out.value("up_loss_density", 2) == Approx(3 * (0.03 * 2.5 + 0.02 * 0.5)));
  CHECK(data_out.value("down_loss_density", 1) == 0);
  CHECK(data_out.value("hysteresis_loss_density", 1) == data_out.value("loss_density", 1));
}
