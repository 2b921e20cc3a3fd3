#include "material/fit/measurement_file.h"
#include "material/fit/objective.h"
#include "material/laws/hodgdon/paper_method.h"
#include "material/loops/loop.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/fit.h>

#include <fmt/format.h>

using namespace remanence;

namespace {

constexpr double oersted = 1e-4 / mu0;

Measurement measured(const Material &material, const double amplitude) {
  Curve recording;
  for (const internal::TracePoint &point :
       internal::run_loop(make_law(material), {amplitude, 0, 4}).trace)
    if (point.time >= 3.25) {
      recording.H.push_back(point.H[0]);
      recording.B.push_back(point.B[0]);
    }
  return {"loop", {}, find_loops(recording)};
}

const Material ferrite = jiles_atherton(4e5, 30, 25, 0.2, 5e-5);

/// One cycle of the ferrite, after it has settled between the tips.
Curve cycle(const double high, const double low, const int n_steps, const int first_step = 0) {
  MaterialPoint point(make_law(ferrite));
  for (int i = 0; i < 20; ++i)
    point.apply_h({i % 2 == 0 ? high : low});
  Curve curve;
  for (int step = 0; step <= first_step + n_steps; ++step) {
    const double wave = std::cos(2 * pi * step / n_steps),
                 H = (high + low + (high - low) * wave * (0.3 + 0.7 * wave * wave)) / 2,
                 B = point.apply_h({H})[0];
    if (step >= first_step) {
      curve.H.push_back(H);
      curve.B.push_back(B);
    }
  }
  return curve;
}

using Filter = std::function<bool(double H, double B)>;

Measurement read(const Curve &curve, const Filter &is_kept = {},
                 const std::string &headings = "H (A/m),B (T)") {
  std::string text = headings + "\n";
  for (std::size_t i = 0; i < curve.H.size(); ++i)
    if (!is_kept || is_kept(curve.H[i], curve.B[i]))
      text += fmt::format("{},{}\n", curve.H[i], curve.B[i]);
  return internal::parse_measurement(text, "file", {});
}

/// If the points are read rightly, the material that made them passes through them.
void check_unbent(const Measurement &measurement) {
  CAPTURE(measurement.notes);
  CHECK(measurement.loops.size() == 1);
  CHECK(internal::compare(ferrite, {measurement}).rms_error < 2e-4);
}

void check_is_ferrite(const FitResult &result) {
  CHECK(result.quality == FitQuality::acceptable);
  for (const char *name : {"Ms", "a", "k", "c"})
    CHECK(result.material.parameters.at(name).number() ==
          Approx(ferrite.parameters.at(name).number()).epsilon(0.01));
}

} // namespace

TEST_CASE("Equations (7) give the constants of Hodgdon's Table 1") {
  const Parameters constants = internal::hodgdon_constants({{"Bm", 0.758},
                                                            {"Hm", 0.12 * oersted},
                                                            {"Br", 0.62},
                                                            {"Hc", 0.03 * oersted},
                                                            {"mu_r", 38660},
                                                            {"mu_c", 686245},
                                                            {"mu_m", 3146.6}})
                                   .value();
  CHECK(constants.at("A1").number() / oersted == Approx(8.9929e-3).epsilon(0.005));
  CHECK(constants.at("A2").number() / 10 == Approx(0.19736).epsilon(0.005));
  CHECK(constants.at("A3").number() == Approx(-16.724).epsilon(0.005));
  CHECK(constants.at("A4").number() == Approx(0.56187).epsilon(0.005));
}

TEST_CASE("A fit keeps to fixed values and bounds, and repeats itself") {
  const FitRequest request{{"jiles-atherton", {{"Ms", 1.6e6}, {"alpha", 7e-4}}},
                           {{"c", Range::between(0.2, 0.5)}}};
  const Measurement loop = measured(steel(), 5000);
  const FitResult result = fit({loop}, request);
  CHECK(result.material.parameters.at("Ms").number() == 1.6e6);
  CHECK(result.material.parameters.at("c").number() == Approx(0.2));
  CHECK_THAT(result.warnings.at(0), CONTAINS("c ended on its bound"));
  CHECK(fit({loop}, request).material.parameters.at("k").number() ==
        result.material.parameters.at("k").number());
  CHECK_THROWS_WITH(fit({loop}, {request.fixed, {{"Ms", Range::above(1)}}}),
                    CONTAINS("not being fitted"));
  CHECK_THROWS_WITH(fit({loop}, {{"hodgdon-uniaxial", {}}}), CONTAINS("two directions"));
}

TEST_CASE("A loop far below saturation leaves Ms undetermined") {
  const FitResult result = fit({measured(steel(), 40)}, {{"jiles-atherton", {}}});
  CHECK(result.corrected_rms_error < 1e-3 * result.largest_B); // it still creeps
  CHECK_THAT(result.warnings.back(), CONTAINS("leave Ms") && CONTAINS("undetermined"));
}

TEST_CASE("Unequal tips are no offset") {
  const double high = GENERATE(40.0, 100.0, 400.0),
               share = GENERATE(0.98, 0.9, 0.7, 0.33, 0.0, 1.2);
  const int n_steps = GENERATE(40, 200), tenths = GENERATE(0, 2, 5, 7);
  CAPTURE(high, share, n_steps, tenths);
  check_unbent(read(cycle(high, -share * high, n_steps, tenths * n_steps / 10)));
}

TEST_CASE("A part of a loop is read as a part") {
  const std::vector<Filter> parts = {
      [](double, double B) { return B >= 0; }, [](double, double B) { return B <= 0; },
      [](double H, double) { return H >= 0; }, [](double H, double) { return H <= 0; },
      [](double H, double B) { return H >= 0 && B >= 0; }};
  const std::size_t part = GENERATE(0, 1, 2, 3, 4);
  const double tip = GENERATE(100.0, 400.0);
  const int n_steps = GENERATE(60, 200), tenths = GENERATE(0, 1, 5, 9);
  const bool backwards = GENERATE(false, true);
  CAPTURE(part, tip, n_steps, tenths, backwards);
  Curve curve = cycle(tip, -tip, n_steps, tenths * n_steps / 10);
  if (backwards) {
    std::reverse(curve.H.begin(), curve.H.end());
    std::reverse(curve.B.begin(), curve.B.end());
  }
  check_unbent(read(curve, parts[part]));
}

TEST_CASE("Half a loop may be drawn as a closed outline") {
  const Curve whole = cycle(400, -400, 120, 60);
  Curve half;
  const bool is_upper = GENERATE(false, true);
  for (std::size_t i = 0; i < whole.H.size(); ++i)
    if ((is_upper ? whole.B[i] : whole.H[i]) >= 0) {
      half.H.push_back(whole.H[i]);
      half.B.push_back(whole.B[i]);
    }
  half.H.push_back(half.H[0]);
  half.B.push_back(half.B[0]);
  check_unbent(read(half));
}

TEST_CASE("A branch that stops short, half a loop and a biased loop give their material") {
  Curve branch = cycle(400, -400, 60);
  branch.H.resize(29);
  branch.B.resize(29);
  for (const Measurement &measurement :
       {read(branch), read(cycle(400, -400, 80), [](double, double B) { return B >= 0; }),
        read(cycle(90, -30, 40))}) {
    CHECK(measurement.notes.size() == 1);
    check_is_ferrite(fit({measurement}, {{"jiles-atherton", {}}}));
  }
}

TEST_CASE("An offset is found in spite of unequal tips, and stays in the reported error") {
  Curve curve = cycle(400, -340, 200);
  for (std::size_t i = 0; i < curve.H.size(); ++i) {
    curve.H[i] += 5;
    curve.B[i] -= 0.03;
  }
  const Measurement measurement = read(curve);
  CHECK_THAT(measurement.notes.at(0), CONTAINS("A/m in H is removed"));
  CHECK_THAT(measurement.notes.at(1), CONTAINS("T in B is removed"));
  const FitResult result = fit({measurement}, {{"jiles-atherton", {}}});
  check_is_ferrite(result);
  CHECK(result.corrected_rms_error < 1e-3);
  CHECK(result.rms_error > 0.03);
}

TEST_CASE("Loops that are listed one after another keep their own tips") {
  Curve all;
  for (const Curve &one : {cycle(400, -400, 200), cycle(90, -30, 100), cycle(300, -270, 200)}) {
    all.H.insert(all.H.end(), one.H.begin(), one.H.end());
    all.B.insert(all.B.end(), one.B.begin(), one.B.end());
  }
  const Measurement measurement = read(all);
  REQUIRE(measurement.loops.size() == 3);
  CHECK(measurement.loops[1].bias == Approx(30));
  CHECK(measurement.loops[2].bias == Approx(15));
  CHECK(internal::compare(ferrite, {measurement}).rms_error < 2e-4);
}

TEST_CASE("A second-quadrant curve is read as B or J, in either order, with or without its sign") {
  const bool is_J = GENERATE(false, true), backwards = GENERATE(false, true);
  const double sign = GENERATE(-1, 1);
  const auto J = [](double H) { return 1.2 - 1e-7 * H - std::pow(H / 1e6, 8); };
  Curve curve;
  for (int i = 0; i <= 10; ++i) {
    const double H = 1e5 * (backwards ? 10 - i : i);
    curve.H.push_back(sign * H);
    curve.B.push_back(J(H) - (is_J ? 0 : mu0 * H));
  }
  const MeasuredLoop loop = read(curve, {}, is_J ? "H (A/m),J (T)" : "H (A/m),B (T)").loops.at(0);
  CHECK(loop.amplitude == Approx(1e7));
  for (int i = 0; i <= 10; ++i) {
    CHECK(loop.falling.H.at(i) == -1e5 * i);
    CHECK(loop.falling.B.at(i) == Approx(J(1e5 * i) - mu0 * 1e5 * i));
  }
}
