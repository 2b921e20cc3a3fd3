// The stop law's fit, to data from the three-term formula and from other laws.

#include "material/loops/loop.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/fit.h>

#include <algorithm>

namespace {

using namespace remanence;
using internal::run_b_cycles;

constexpr double thickness = 0.2e-3, resistivity = 50e-8, density = 7650, excess = 0.4;

Parameters sheet_constants() {
  return {{"thickness", thickness}, {"resistivity", resistivity}, {"density", density}};
}

Measurement normal_curve(const double hardness = 1) {
  Measurement curve{"curve"};
  curve.normal_curve = {{30, 50, 80, 150, 300, 1000, 5000, 10000},
                        {0.2, 0.55, 0.9, 1.18, 1.34, 1.47, 1.65, 1.78}};
  for (double &H : curve.normal_curve.H)
    H *= hardness;
  return curve;
}

/// In J/m^3 for a cycle. The sheet is too thin for a skin effect.
struct ThreeTerms {
  double hysteresis, eddy, anomalous;

  ThreeTerms(const double B, const double f)
      : hysteresis(120 * std::pow(B, 1.8)),
        eddy(std::pow(pi * thickness * B, 2) * f / (6 * resistivity)),
        anomalous(8.763 * excess * std::sqrt(f * B * B * B)) {}
  double sum() const { return hysteresis + eddy + anomalous; }
};

Measurement loss_table(const std::vector<double> &frequencies) {
  Measurement table{"table"};
  for (const double f : frequencies)
    for (const double B : {0.2, 0.5, 1.0, 1.3, 1.5})
      table.losses.push_back({f, B, ThreeTerms(B, f).sum() * f / density});
  return table;
}

/// The last of three periods of `wave`, which goes from -1 to 1, about `bias`.
Curve recorded(const Material &material, const double amplitude, const double bias,
               const double frequency, double (*const wave)(double) = std::cos) {
  constexpr int n_steps = 512;
  MaterialPoint point(make_law(material));
  Curve period;
  for (int step = 0; step < 3 * n_steps; ++step) {
    point.apply_b({bias + amplitude * wave(2 * pi * step / n_steps)},
                  frequency > 0 && step > 0 ? 1 / (frequency * n_steps) : quasi_static);
    if (step >= 2 * n_steps) {
      period.H.push_back(point.H()[0]);
      period.B.push_back(point.B()[0]);
    }
  }
  return period;
}

double area_of(const Curve &period) {
  double area = 0;
  for (std::size_t i = 0, last = period.H.size() - 1; i < period.H.size(); last = i++)
    area += (period.H[i] + period.H[last]) / 2 * (period.B[i] - period.B[last]);
  return area;
}

Material soft_steel() {
  return jiles_atherton(1.28e6, 70, 60, 0.2, 1e-4);
}

bool warns_of(const FitResult &result, const std::string &text) {
  return std::any_of(
      result.warnings.begin(), result.warnings.end(),
      [&](const std::string &warning) { return warning.find(text) != std::string::npos; });
}

} // namespace

TEST_CASE("A curve and a loss table give each kind of loss between the entries", "[stop fit]") {
  const FitResult result =
      fit({normal_curve(), loss_table({50, 400})}, {{"Stop", sheet_constants()}});
  CHECK(result.quality == FitQuality::acceptable);
  CHECK(result.material.parameters.at("fitted_b").number() == Approx(1.78));
  CHECK(result.material.parameters.at("fitted_frequency").number() == 400);
  const auto law = make_law(result.material);
  for (const double B : {0.35, 0.8, 1.4}) {
    const internal::LoopFigures loop = run_b_cycles(law, B, 0, 150).figures;
    const ThreeTerms exact(B, 150);
    CHECK(loop.loss == Approx(exact.sum()).epsilon(0.02));
    CHECK(loop.losses.at("hysteresis") == Approx(exact.hysteresis).epsilon(0.04));
    CHECK(loop.losses.at("excess") == Approx(exact.anomalous).epsilon(0.05));
  }
  const auto [H, B] = normal_curve().normal_curve;
  for (std::size_t i = 0; i < H.size(); ++i)
    CHECK(MaterialPoint(law).apply_h({H[i]})[0] == Approx(B[i]).margin(0.015));
}

TEST_CASE("The same losses in other terms give the same material", "[stop fit]") {
  Measurement by_volume = loss_table({50, 400}), stating = by_volume;
  for (MeasuredLoss &entry : by_volume.losses)
    entry = {entry.frequency, entry.peak, entry.loss * density, false};
  stating.density = density;
  stating.thickness = thickness;
  for (const FitResult &result :
       {fit({normal_curve(), by_volume},
            {{"stop", {{"thickness", thickness}, {"resistivity", resistivity}}}}),
        fit({stating, normal_curve()},
            {{"stop", {{"resistivity", resistivity}, {"stacking_factor", 0.5}}}})})
    CHECK(result.losses.at(2).energy.model == Approx(ThreeTerms(1, 50).sum()).epsilon(0.01));
}

TEST_CASE("A single figure is met, and what is assumed is said", "[stop fit]") {
  Measurement figure{"figure"};
  figure.losses = {{50, 1.5, 2.7}};
  const FitResult result =
      fit({normal_curve(), figure}, {{"stop", {{"thickness", 0.5e-3}, {"density", 7600}}}});
  CHECK(run_b_cycles(make_law(result.material), 1.5, 0, 50).figures.loss * 50 / 7600 ==
        Approx(2.7).epsilon(0.005));
  for (const char *assumption : {"resistivity is assumed", "excess is assumed", "B^1.75", "shape"})
    CHECK(warns_of(result, assumption));
}

TEST_CASE("Grain-oriented steel is fitted at one frequency, though most loss is excess",
          "[stop fit]") {
  const auto exact = [](const double B) {
    const ThreeTerms terms(B, 50);
    return terms.hysteresis / 10 + terms.eddy + terms.anomalous * (0.6 + 0.7 * B * B);
  };
  Measurement sheet{"sheet"};
  sheet.normal_curve = {{2, 4, 6, 8, 10, 13, 17, 35, 100, 800},
                        {0.06, 0.2, 0.45, 0.8, 1.1, 1.35, 1.52, 1.72, 1.84, 1.92}};
  for (const double B : {0.3, 0.7, 1.0, 1.3, 1.5, 1.7})
    sheet.losses.push_back({50, B, 50 * exact(B), false});
  const FitResult result = fit({sheet}, {{"stop", sheet_constants()}});
  CHECK(result.quality == FitQuality::acceptable);
  CHECK(warns_of(result, "grain-oriented"));
  CHECK(run_b_cycles(make_law(result.material), 1.2, 0, 50).figures.loss ==
        Approx(exact(1.2)).epsilon(0.03));
}

TEST_CASE("A ferrite's residual loss is fitted, and its range is that of its losses",
          "[stop fit]") {
  constexpr double viscosity = 4e-5;
  const auto exact = [](const double B, const double f) {
    return 90 * std::pow(B, 2.4) + 2 * pi * pi * viscosity * f * B * B;
  };
  Measurement sheet{"sheet"};
  sheet.normal_curve = {{10, 20, 50, 100, 200, 1200}, {0.04, 0.1, 0.25, 0.34, 0.38, 0.4}};
  for (const double f : {25e3, 100e3, 300e3})
    for (const double B : {0.025, 0.05, 0.1, 0.2})
      sheet.losses.push_back({f, B, f * exact(B, f), false});
  const FitResult result = fit({sheet}, {{"stop", {{"thickness", 0.012}, {"resistivity", 1e3}}}});
  CHECK(result.material.parameters.at("viscosity").number() == Approx(viscosity).epsilon(0.1));
  CHECK(result.material.parameters.at("fitted_b").number() == 0.2);
  CHECK(run_b_cycles(make_law(result.material), 0.07, 0, 500e3).figures.loss ==
        Approx(exact(0.07, 500e3)).epsilon(0.03));
}

TEST_CASE("A curve and a coercivity give a static material", "[stop fit]") {
  Measurement curve = normal_curve();
  curve.data_sheet["Hc"] = 40;
  const auto law = make_law(fit({curve}, {{"stop", {}}}).material);
  CHECK(run_b_cycles(law, 1.78, 0, 0).figures.coercivity == Approx(40).epsilon(0.01));
}

TEST_CASE("Each axis gets its own curve and loss", "[stop fit]") {
  Measurement along = loss_table({50}), across = along;
  along.normal_curve = normal_curve().normal_curve;
  across.normal_curve = normal_curve(1.5).normal_curve;
  across.angle = pi / 2;
  for (MeasuredLoss &entry : across.losses)
    entry.loss *= 1.3;
  const auto law = make_law(fit({across, along}, {{"stop", sheet_constants()}}).material);
  for (const auto &[angle, loss, H] : {std::tuple(0.0, 1.0, 300), std::tuple(pi / 2, 1.3, 450)}) {
    CHECK(run_b_cycles(law, 1, angle, 50).figures.loss ==
          Approx(loss * ThreeTerms(1, 50).sum()).epsilon(0.01));
    CHECK(run_b_cycles(law, 1.34, angle, 0).figures.tip_H == Approx(H).epsilon(0.04));
  }
  across.losses.clear();
  CHECK(warns_of(fit({across, along}, {{"stop", sheet_constants()}}), "no loss lies near 90"));
}

TEST_CASE("Loops at several frequencies give back the excess loss", "[stop fit]") {
  const Warnings ignored;
  const bool has_times = GENERATE(false, true);
  const auto flattened = [](double phase) {
    return (9 * std::cos(phase) - std::cos(3 * phase)) / 8;
  };
  const Material truth = with(with(soft_steel(), sheet_constants()), {{"excess", excess}});
  Measurement loops{"loops"};
  for (const double f : {20, 100, 500})
    for (const double B : {0.6, 1.0, 1.4}) {
      const Curve period =
          has_times ? recorded(truth, B, 0, f, flattened) : recorded(truth, B, 0, f);
      MeasuredLoop &loop = loops.loops.emplace_back(find_loops(period).at(0));
      loop.frequency = f;
      loop.in_time = has_times ? period : Curve();
    }
  const FitResult result = fit({loops}, {{"stop", sheet_constants()}});
  CHECK(result.material.parameters.at("excess").number() == Approx(excess).epsilon(0.1));
  CHECK(area_of(recorded(result.material, 1.2, 0, 250)) ==
        Approx(area_of(recorded(truth, 1.2, 0, 250))).epsilon(0.03));
  CHECK_THROWS_WITH(fit({loops}, {{"stop", {}}}), CONTAINS("need the sheet's thickness"));
}

TEST_CASE("A biased loop is fitted where it lies", "[stop fit]") {
  const double side = GENERATE(1, -1);
  Measurement loops{"loops"};
  for (const auto &[amplitude, bias] : {std::pair(1.5, 0.0), std::pair(0.3, 1.0 * side)})
    loops.loops.push_back(find_loops(recorded(stop_steel(), side * amplitude, bias, 0)).at(0));
  const FitResult result = fit({loops}, {{"stop", {}}});
  const Curve model = recorded(result.material, 0.3 * side, side, 0),
              truth = recorded(stop_steel(), 0.3 * side, side, 0);
  CHECK(area_of(model) == Approx(area_of(truth)).epsilon(0.02));
  CHECK(model.H[128] == Approx(truth.H[128]).margin(5));
  CHECK(result.loops.at(1).rms_error < 0.02);
}

TEST_CASE("What a stop law cannot be made of is refused with its cause", "[stop fit]") {
  const std::vector<Measurement> data = {normal_curve(), loss_table({50, 400})};
  const auto refusal = [&](const Parameters &changes, const char *without = "") {
    Material fixed = with({"stop", sheet_constants()}, changes);
    fixed.parameters.erase(without);
    return fit(data, {fixed});
  };
  CHECK_THROWS_WITH(refusal({}, "thickness"), CONTAINS("table: a loss at 50 Hz includes eddy"));
  CHECK_THROWS_WITH(refusal({}, "density"), CONTAINS("table: its losses are per mass"));
  CHECK_THROWS_WITH(refusal({{"density", 8700}}, "resistivity"), CONTAINS("need the resistivity"));
  CHECK_THROWS_WITH(refusal({{"thickness", 2e-3}}), CONTAINS("of the classical eddy loss"));
  CHECK_THROWS_WITH(refusal({{"Bs", 1.5}}), CONTAINS("below the polarisation"));
  CHECK_THROWS_WITH(fit({data[0]}, {{"stop", {}}}), CONTAINS("says nothing of loss"));
  CHECK_THROWS_WITH(fit({data[1]}, {{"stop", sheet_constants()}}),
                    CONTAINS("needs a normal curve"));
  CHECK_THROWS_WITH(fit(data, {{"stop", {}}, {{"Bs", Range::above(2)}}}), CONTAINS("no bounds"));
  CHECK_THROWS_WITH(fit({data[1]}, {{"hodgdon", {}}}), CONTAINS("only the law `stop`"));
}

TEST_CASE("Losses that no such curve can hold make a bad fit", "[stop fit]") {
  Measurement table = loss_table({50});
  for (MeasuredLoss &entry : table.losses)
    entry.loss *= 10;
  const FitResult result = fit({normal_curve(), table}, {{"stop", sheet_constants()}});
  CHECK(result.quality != FitQuality::acceptable);
  CHECK_THAT(result.verdict, CONTAINS("check their unit"));
}
