// The SIMD paths and the warm start against the plain scalar update, for every specimen.

#include "benchmarks/laws/points.h"
#include "material/catalogue/registry.h"
#include "material/core/validation.h"
#include "material/laws/hodgdon/isotropic.h"
#include "material/laws/jiles_atherton/standard.h"
#include "material/laws/stop/stop.h"
#include "tests/material/specimens.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/material_point.h>

#include <functional>
#include <random>

namespace {

using namespace remanence;
using benchmarks::Points;
using internal::Driver;
using internal::InstructionSet;

/// Two packs of AVX-512, one of AVX2, and three points left over.
constexpr std::size_t n_points = 23;

/// Points that wander, each at its own pace, so that every pack mixes easy and hard updates.
struct Crowd {
  std::string name;
  std::shared_ptr<const Law> law;
  Driver given;
  double scale; ///< of the given field, at the knee
  Points points;

  void wander(std::mt19937 &random) {
    constexpr std::array<double, 7> paces = {0.03, 0, 0.3, 1e-4, 1, 0.1, 2};
    for (std::size_t point = 0; point < n_points; ++point) {
      const double pace = paces[random() % paces.size()];
      for (unsigned int i = 0; i < points.n_components; ++i) {
        const double draw = 2 * static_cast<double>(random()) / std::mt19937::max() - 1;
        double &field = points.field[i * n_points + point];
        field += pace * (0.7 * scale * draw - field / 2);
      }
    }
  }

  Points evaluated(Points trial, const InstructionSet set) const {
    trial.evaluate(*law, given, set);
    return trial;
  }
};

/// Every specimen after each of a few steps, made by the scalar code and not yet committed.
std::vector<Crowd> scalar_steps() {
  std::vector<Crowd> steps;
  for (const Specimen &specimen : specimens()) {
    const std::shared_ptr<const Law> law = internal::build_quietly(specimen.material);
    const double B = MaterialPoint(law, specimen.least_components).apply_h({specimen.H})[0];
    for (unsigned int n = specimen.least_components; n <= specimen.most_components; ++n)
      for (const Driver given : {Driver::B, Driver::H}) {
        Crowd crowd{
            specimen.name, law, given, given == Driver::B ? B : specimen.H, {*law, n, n_points}};
        crowd.points.time_step = specimen.time_step;
        std::mt19937 random(n);
        for (int step = 0; step < (law->cost() > 5 ? 1 : 4); ++step) {
          crowd.wander(random);
          crowd.points.evaluate(*law, given, InstructionSet::scalar);
          steps.push_back(crowd);
          crowd.points.commit();
        }
      }
  }
  return steps;
}

void for_each_step(const std::function<void(const Crowd &)> &check) {
  static const std::vector<Crowd> steps = scalar_steps();
  for (const Crowd &crowd : steps) {
    CAPTURE(crowd.name, crowd.points.n_components, crowd.given);
    check(crowd);
  }
}

/// The difference over the points that did not fail, as a share of the peak, in the worst entry.
double difference(const Points &result, const Points &reference,
                  std::vector<double> Points::*output) {
  const std::vector<double> &x = result.*output, &y = reference.*output;
  double worst = 0;
  for (std::size_t first = 0; first < y.size(); first += n_points) {
    double error = 0, peak = 1e-300;
    for (std::size_t point = 0; point < n_points; ++point)
      if (reference.status[point] != Status::failed) {
        error += std::abs(x[first + point] - y[first + point]);
        peak = std::max(peak, std::abs(y[first + point]));
      }
    if (std::isnan(error) || error / peak > worst)
      worst = error / peak;
  }
  return worst;
}

/// A local solve ends with a step that corrects the conjugate alone, so the rest is less exact.
/// The tangent across a switch of Hodgdon's guard comes from differences, and has their noise.
void check_agreement(const Points &result, const Points &reference, const double tolerance) {
  CHECK(result.status == reference.status);
  CHECK(difference(result, reference, &Points::conjugate) <= tolerance);
  CHECK(difference(result, reference, &Points::new_state) <= 100 * tolerance);
  CHECK(difference(result, reference, &Points::loss) <= 100 * tolerance);
  CHECK(difference(result, reference, &Points::tangent) <= 1e5 * tolerance);
}

/// Without the outputs of the last evaluation, so that one that is not written shows.
Points wiped(Points points) {
  for (auto *output : {&points.conjugate, &points.tangent, &points.new_state, &points.loss})
    std::fill(output->begin(), output->end(), std::nan(""));
  std::fill(points.status.begin(), points.status.end(), Status::guarded);
  return points;
}

Parameters parameters_of(const Material &material) {
  return internal::validated(internal::find_law(material.law).parameters, material.parameters);
}

/// Round a figure of eight, no point may be left to the scalar code, which would hide any fault but
/// the loss of speed.
template <typename Kernel>
void check_lanes_alone(const Material &material, const Kernel &kernel, const Driver given,
                       const double amplitude) {
  const internal::Update<Kernel> update(kernel, {});
  constexpr std::size_t size = 16;
  Points points(*internal::build_quietly(material), 2, size);
  for (int step = 0; step < 60; ++step) {
    for (std::size_t point = 0; point < size; ++point) {
      const double radius = amplitude * static_cast<double>(point) / size, phase = 0.1 * step;
      points.field[point] = radius * std::sin(phase);
      points.field[size + point] = 0.2 * radius * std::sin(2 * phase);
    }
    CHECK(internal::update_packs<InstructionSet::avx2>(update, {given}, points.batch(), 0) == size);
    CHECK(std::count(points.status.begin(), points.status.end(), Status::failed) == 0);
    points.commit();
  }
}

} // namespace

#ifdef __x86_64__
TEST_CASE("Ordinary updates stay in their lanes", "[lanes]") {
  if (internal::widest_supported() == InstructionSet::scalar)
    return;
  const internal::JilesAtherton iron(parameters_of(steel()));
  check_lanes_alone(steel(), iron, Driver::B, 1.8);
  check_lanes_alone(steel(), iron, Driver::H, 5000);
  const Material alloy = read_material("permalloy");
  const Parameters parameters = parameters_of(alloy);
  const internal::IsotropicHodgdon permalloy(internal::HodgdonFunctions::square_loop(parameters),
                                             Driver::B, parameters);
  check_lanes_alone(alloy, permalloy, Driver::B, 0.7);
  check_lanes_alone(alloy, permalloy, Driver::H, 5);
  const internal::StopKernel stops(internal::StopShapes::of(parameters_of(stop_steel_by_axis())));
  check_lanes_alone(stop_steel_by_axis(), stops, Driver::B, 1.8);
  check_lanes_alone(stop_steel_by_axis(), stops, Driver::H, 300);
}
#endif

TEST_CASE("Every instruction set gives the scalar update", "[lanes]") {
  for_each_step([](const Crowd &crowd) {
    for (const InstructionSet set : benchmarks::instruction_sets(*crowd.law)) {
      CAPTURE(name_of(set));
      if (set != InstructionSet::scalar)
        check_agreement(crowd.evaluated(wiped(crowd.points), set), crowd.points, 1e-10);
    }
  });
}

TEST_CASE("A point does not feel its neighbours, even those that fail", "[lanes]") {
  for_each_step([](const Crowd &crowd) {
    for (const InstructionSet set : benchmarks::instruction_sets(*crowd.law)) {
      CAPTURE(name_of(set));
      if (set == InstructionSet::scalar)
        continue;
      Points expected = crowd.evaluated(crowd.points, set), spoilt = wiped(crowd.points);
      for (std::size_t point = 1; point < n_points; point += 3) {
        spoilt.field[point] = point % 2 == 0 ? HUGE_VAL : std::nan("");
        expected.status[point] = Status::failed;
      }
      check_agreement(crowd.evaluated(spoilt, set), expected, 1e-15);
    }
  });
}

TEST_CASE("A nearby state is only a hint", "[lanes]") {
  for_each_step([](const Crowd &crowd) {
    // Earlier trials that were close, far off, and failures.
    Points trial = wiped(crowd.points);
    for (std::size_t point = 0; point < n_points; ++point)
      trial.field[point] += std::array{1e-3, -1.0, std::nan("")}[point % 3] * crowd.scale;
    trial.evaluate(*crowd.law, crowd.given, InstructionSet::scalar);
    trial.field = crowd.points.field;
    trial.starts_warm = true;
    for (const InstructionSet set : benchmarks::instruction_sets(*crowd.law)) {
      CAPTURE(name_of(set));
      check_agreement(crowd.evaluated(trial, set), crowd.points, 1e-10);
    }
  });
}
