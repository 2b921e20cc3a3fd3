// Windings, on six round slots of unequal size in air. Three plain coils give the inductances, and
// phasors then give the exact periodic currents.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <complex>

namespace {

using Phasor = std::complex<double>;
using Phasors = std::array<Phasor, 3>;

const char *const slots_script = R"(
DefineConstant[ n = 6 ];
SetFactory("OpenCASCADE");
For k In {1:n}
  Disk(k) = {0.6 * Cos(2 * Pi * k / n), 0.6 * Sin(2 * Pi * k / n), 0, (0.5 + 0.3 * (k % 4)) / n};
  Physical Surface(Sprintf("slot_%g", k), k) = {k};
EndFor
Disk(100) = {0, 0, 0, 1};
BooleanDifference(101) = { Surface{100}; Delete; }{ Surface{1:n}; };
Physical Surface("air", 100) = {101};
Physical Curve("outer", 101) = Abs(CombinedBoundary{ Surface{:}; });
Mesh.MeshSizeMin = 1.2 / n;
Mesh.MeshSizeMax = 0.3;
)";

Phasor sum_of(const Phasors &values) {
  return values[0] + values[1] + values[2];
}

struct SlotBench : ShellBench {
  static constexpr double omega = 2 * remanence::pi, end_inductance = 0.1;
  static constexpr std::array<double, 3> resistances = {12, 18, 28};
  /// At 200 steps a period the backward difference is off by 3.3e-4.
  static constexpr double tolerance = 1e-3;

  Path script = scratch.write("slots.geo", slots_script);
  Path machine = scratch.write("case.toml", R"(
    mesh.file = "slots.geo"
    regions.air = "air"
    boundaries.outer = "flux-parallel"
    time = { end = 2, steps = 400, period = 1 }
    [windings.w]
    regions = "slot_{}"
    slots = 6
    layout = "A+ C- B+ A- C+ B-"
    turns = 1000
    resistance = [12, 18, 28]
    end_inductance = 0.1
  )");
  Words supply = {"windings.w.voltage=['10 * cos(2 * pi * t)', '8 * cos(2 * pi * t - 2)', "
                  "'12 * cos(2 * pi * t + 2.5)']"};
  Phasors voltages = {10, std::polar(8.0, -2.0), std::polar(12.0, 2.5)};
  Words field_coil = {"coils.f={turns=500, forward=[1, 3, 5], backward=[2, 4, 6], current='cos(2 "
                      "* pi * t)'}"};
  std::array<Phasors, 3> reactances, impedances;
  Phasors induced; ///< by one ampere in the field coil

  void measure() {
    const Words sides = {"forward=1, backward=4", "forward=3, backward=6", "forward=5, backward=2"};
    Words settings =
        joined(field_coil, {"windings={}", "time={end=1, steps=1}", "output.inductances=true"});
    for (std::size_t k = 0; k < 3; ++k)
      settings.push_back(fmt::format("coils.{}={{turns=1000, {}, current=0}}", k, sides[k]));
    const nlohmann::json L = solve(machine, out, settings).summary.at("incremental_inductance_H");
    for (std::size_t j = 0; j < 3; ++j) {
      const nlohmann::json &row = L.at(std::to_string(j));
      induced[j] = {0, omega * row.at("f").get<double>()};
      for (std::size_t k = 0; k < 3; ++k) {
        reactances[j][k] = {
            0, omega * (row.at(std::to_string(k)).get<double>() + (j == k ? end_inductance : 0))};
        impedances[j][k] = reactances[j][k] + (j == k ? resistances[j] : 0);
      }
    }
  }

  static Phasors times(const std::array<Phasors, 3> &matrix, const Phasors &x) {
    Phasors product;
    for (std::size_t j = 0; j < 3; ++j)
      product[j] = matrix[j][0] * x[0] + matrix[j][1] * x[1] + matrix[j][2] * x[2];
    return product;
  }
  /// By Cramer's rule; the matrix is symmetric.
  Phasors currents_for(const Phasors &drops) const {
    const auto determinant = [](const std::array<Phasors, 3> &m) {
      Phasor sum;
      for (std::size_t k = 0; k < 3; ++k)
        sum += m[0][k] *
               (m[1][(k + 1) % 3] * m[2][(k + 2) % 3] - m[1][(k + 2) % 3] * m[2][(k + 1) % 3]);
      return sum;
    };
    Phasors currents;
    for (std::size_t k = 0; k < 3; ++k) {
      std::array<Phasors, 3> replaced = impedances;
      replaced[k] = drops;
      currents[k] = determinant(replaced) / determinant(impedances);
    }
    return currents;
  }
  Phasors delta_currents(const Phasors &v) const {
    return currents_for({v[0] - v[1], v[1] - v[2], v[2] - v[0]});
  }

  Solution connected(const std::string &connection, const Words &settings) const {
    Solution result =
        solve(machine, out, joined({"windings.w.connection=" + connection}, settings));
    CHECK(result.summary.at("imbalance") < tolerance);
    CHECK(result.summary.at("warnings").empty());
    return result;
  }

  /// In the last period, to the tolerance of `scale`, or else of the exact value.
  static void check_wave(const Solution &run, const std::string &column, const Phasor exact,
                         const double scale = 0) {
    const std::vector<double> &times = run["t_s"];
    double worst = 0;
    for (std::size_t row = times.size() - 200; row < times.size(); ++row)
      worst = std::max(
          worst, std::abs(run[column][row] - (exact * std::polar(1.0, omega * times[row])).real()));
    CAPTURE(column);
    CHECK(worst < tolerance * std::max(scale, std::abs(exact)));
  }
  static void check_phases(const Solution &run, const std::string &quantity, const Phasors &exact) {
    const double scale = std::max({std::abs(exact[0]), std::abs(exact[1]), std::abs(exact[2])});
    for (std::size_t k = 0; k < 3; ++k)
      check_wave(run, fmt::format("w.{}.{}", "ABC"[k], quantity), exact[k], scale);
  }

  /// One step of a star with 1, 2 and -3 A, on `n` slots.
  Solution wound(const unsigned int n, const std::string &keys) const {
    return solve(machine, out,
                 {fmt::format("mesh.parameters.n={}", n), "time={end=1, steps=1}",
                  fmt::format("windings.w={{regions='slot_{{}}', slots={}, connection='star', "
                              "current=[1, 2, -3], {}}}",
                              n, keys)});
  }
};

} // namespace

TEST_CASE_METHOD(SlotBench, "An unbalanced star shifts its neutral", "[winding]") {
  measure();
  const Phasor neutral = sum_of(currents_for(voltages)) / sum_of(currents_for({1, 1, 1}));
  const Phasors drops = {voltages[0] - neutral, voltages[1] - neutral, voltages[2] - neutral};
  const Phasors currents = currents_for(drops);
  const Solution star = connected("star", supply);
  check_phases(star, "current_A", currents);
  check_phases(star, "voltage_V", drops);
  check_phases(star, "emf_V", times(reactances, currents));
  check_wave(star, "w.neutral.voltage_V", neutral, std::abs(voltages[0]));
  check_wave(star, "w.CA.voltage_V", voltages[2] - voltages[0]);
  // One for each step, since it is linear; the first is taken in two halves.
  CHECK(star.summary.at("newton_iterations").at("total") <= 401);
  CHECK(star.summary.at("windings").at("w").at("rms").at("B.current_A") ==
        Approx(std::abs(currents[1]) / std::sqrt(2)).epsilon(tolerance));

  check_phases(connected("separate", supply), "current_A", currents_for(voltages));

  const Solution single = connected("star", {"windings.w.voltage=['cos(2 * pi * t)', 'open', 0]"});
  const Phasors per_ampere = times(impedances, {1, 0, -1});
  const Phasor current = 1.0 / (per_ampere[0] - per_ampere[2]);
  check_phases(single, "current_A", {current, 0, -current});
  check_wave(single, "w.B.voltage_V", per_ampere[1] * current);
}

TEST_CASE_METHOD(SlotBench, "A delta takes the voltages between its terminals", "[winding]") {
  measure();
  const Phasors currents = delta_currents(voltages);
  const Solution delta = connected("delta", supply);
  check_phases(delta, "current_A", currents);
  check_phases(delta, "line_current_A",
               {currents[0] - currents[2], currents[1] - currents[0], currents[2] - currents[1]});

  // The open terminal floats to where it draws nothing.
  const Phasors fed = delta_currents({0, 1, 0}), own = delta_currents({1, 0, 0});
  const Phasor floating = -(fed[0] - fed[2]) / (own[0] - own[2]);
  const Solution single = connected("delta", {"windings.w.voltage=['open', 'cos(2 * pi * t)', 0]"});
  check_phases(single, "current_A", delta_currents({floating, 1, 0}));
  check_phases(single, "voltage_V", {floating - 1.0, 1, -floating});
}

TEST_CASE_METHOD(SlotBench, "A third harmonic of the field drives a current round a delta",
                 "[winding]") {
  measure();
  const Phasor impedance = sum_of(times(impedances, {1, 1, 1}));
  const Words open = joined(field_coil, {"windings.w.voltage='open'"});
  check_wave(connected("delta", open), "w.circulating.current_A", -sum_of(induced) / impedance);
  const Solution star = connected("star", open);
  check_phases(star, "voltage_V", induced);
  CHECK(peak(star["w.A.current_A"]) == 0);

  const Phasor A = std::polar(2.0, remanence::pi / 6), lag = std::polar(1.0, -omega / 3);
  Phasors currents = {A, A + A * lag, 0};
  const Phasor circulating = -(sum_of(times(impedances, currents)) + sum_of(induced)) / impedance;
  for (Phasor &current : currents)
    current += circulating;
  const Solution fed = connected(
      "delta", joined(field_coil, {"windings.w.current={peak=2, frequency=1, phase='30 deg'}"}));
  check_phases(fed, "current_A", currents);
  check_wave(fed, "w.circulating.current_A", sum_of(currents) / 3.0);
}

TEST_CASE_METHOD(SlotBench, "A star settles, and star and delta resume", "[winding]") {
  const Words slow = {"windings.w.connection=star", "windings.w.resistance=[0.006, 0.009, 0.014]",
                      "windings.w.voltage={line_rms=400, frequency=1}",
                      "time={end=30, steps=960, period=1, settle=1e-3}"};
  const nlohmann::json summary = solve(machine, out, slow).summary;
  CHECK(summary.at("settled").at("period") <= 10);
  CHECK(summary.at("windings").at("w").at("rms").at("AB.voltage_V") == Approx(400));
  const std::vector<double> current = read_csv(out / "settled.csv").at("w.B.current_A");
  CHECK(std::abs(current[0] + current[16]) < 2e-3 * peak(current));

  for (const Words &drive :
       {joined(supply, {"windings.w.connection=star"}),
        Words{"windings.w.connection=delta", "windings.w.current={rms=1, frequency=1}"}}) {
    const Words settings = joined(drive, {"checkpoint.every=100", "time={end=1, steps=20}"});
    const Solution whole = solve(machine, scratch / "whole", settings);
    solve(machine, out, joined(settings, {"time={end=0.5, steps=10}"}), 2);
    check_refusal(resume(machine, joined(settings, {"windings.w.layout='A- C+ B- A+ C- B+'"})),
                  {"differs in windings.w.layout"});
    REQUIRE(resume(machine, joined(settings, {"output.fields_every=0"})).status == 0);
    for (const auto &[heading, column] : read_csv(out / "history.csv")) {
      CAPTURE(heading);
      if (heading != "newton_iterations" && peak(column) > 0)
        CHECK(worst_error(column, whole[heading]) < 1e-7);
    }
  }
}

TEST_CASE_METHOD(SlotBench, "Slots and poles give the textbook layouts", "[winding]") {
  const auto check = [&](unsigned int n, const std::string &keys, double factor) {
    const nlohmann::json summary = wound(n, "turns=1, " + keys).summary;
    for (const char *phase : {"A", "B", "C"})
      CHECK(summary.at("windings").at("w").at("winding_factor").at(phase) ==
            Approx(factor).margin(5e-4));
    return summary.at("input").at("windings").at("w").at("layout").get<Words>();
  };
  CHECK(check(12, "poles=2, layers=2, pitch=5", 0.933) ==
        Words{"A+ A+ C- C- B+ B+ A- A- C+ C+ B- B-", "A+ C- C- B+ B+ A- A- C+ C+ B- B- A+"});
  CHECK(check(12, "poles=2, layout='A+ A+ C- C- B+ B+'", 0.966) ==
        check(12, "poles=2, layers=1", 0.966));
  check(12, "poles=10, layers=2", 0.933);
  check(12, "poles=8, layers=1", 0.866);
  check(9, "poles=8, layers=2", 0.945);
}

TEST_CASE_METHOD(SlotBench, "Each slot has its turns, whatever its area", "[winding]") {
  const Solution winding = wound(12, "poles=4, layout='A+ C- B+', pitch=2, turns=[8, 8, 8, 6, 6, "
                                     "6, 6, 6, 6, 8, 8, 8], parallel_paths=2");
  // The same as a coil for each side, of which the small letters run backward.
  Words settings = {"mesh.parameters.n=12", "time={end=1, steps=1}", "windings={}"};
  const std::array<std::string, 2> layers = {"AcBaCbAcBaCb", "cBaCbAcBaCbA"};
  const std::map<char, int> currents = {{'A', 1}, {'B', 2}, {'C', -3}};
  Words sides_of_B;
  for (std::size_t layer = 0; layer < 2; ++layer)
    for (int slot = 1; slot <= 12; ++slot) {
      const char letter = layers[layer][slot - 1], phase = static_cast<char>(std::toupper(letter));
      const std::string name = fmt::format("s{}_{}", layer, slot);
      settings.push_back(fmt::format(
          "coils.{}={{turns={}, {}={}, current={}}}", name, slot <= 3 || slot > 9 ? 4 : 3,
          letter == phase ? "forward" : "backward", slot, currents.at(phase)));
      if (phase == 'B')
        sides_of_B.push_back(name);
    }
  const Solution coils = solve(machine, out, settings);
  double linkage = 0;
  for (const std::string &name : sides_of_B)
    linkage += coils[name + ".linkage_Wb"][0];
  CHECK(winding["w.B.linkage_Wb"][0] == Approx(linkage).epsilon(1e-9));
}

TEST_CASE_METHOD(SlotBench, "A plain coil gives its EMF on request, without overshoot",
                 "[winding]") {
  const Words settings = {"regions.ring='air'", "time={end=1, steps=10}",
                          "coils.wire.current='t < 0.5 ? t : 1 - t'"};
  CHECK(solve(ring, out, settings).history.count("wire.emf_V") == 0);
  const Solution run = solve(ring, out, joined(settings, {"output.emf=true"}));
  const double inductance = run["wire.linkage_Wb"][0] / run["wire.current_A"][0];
  for (std::size_t row = 0; row < 10; ++row)
    CHECK(run["wire.emf_V"][row] == Approx(row < 5 ? inductance : -inductance).epsilon(1e-6));
}

TEST_CASE_METHOD(SlotBench, "Mistakes in a winding are refused", "[winding]") {
  const auto check = [&](const Words &keys, const Words &phrases) {
    Words settings = {"windings.w.connection=star", "windings.w.current=0"};
    for (const std::string &key : keys)
      settings.push_back(key.find('.') < key.find('=') ? key : "windings.w." + key);
    check_refusal(machine, settings, phrases);
  };
  check({"layout='A+ C- B+ A+ C+ B-'"}, {"2000 turns of phase A have no return"});
  check({"layout='A+ C- B+'"}, {"windings.w.layout", "add poles"});
  check({"layout='A+ c- B+'"}, {"windings.w.layout", "'c-'"});
  check({"parallel_paths=2"}, {"windings.w.parallel_paths", "divisor of 1"});
  check({"slots=12", "poles=4"}, {"'slot_7'", "slot 7 of the 12"});
  check({"regions=[1, 2, 3, 4, 5, 5]"}, {"'slot_5' is in two slots"});
  check({"current=[1, 1, 'sin(t) - 2']"}, {"windings.w.current", "no way back"});
  check({"current='sin(t)'"}, {"windings.w.current", "each of the 3 terminals"});
  check({"current={peak=1, rms=1, frequency=1}"}, {"exactly one of peak, rms"});
  check({"voltage=0"}, {"either current or voltage"});
  check({"regions.slot_2={material='air', conductivity=1e6}"}, {"a winding is stranded"});
  check({"mesh.geometry=3d"}, {"in 3D use [coils]"});
  check({"windings.w={regions='slot_{}', slots=6, poles=6, layers=2, turns=1}"}, {"no balanced"});

  const Path pole = source("examples/motor/case.toml");
  check_refusal(pole, {"boundaries.end={periodic='start'}", "mesh.parameters.size=6"},
                {"make this winding antiperiodic"});
  check_refusal(pole, {"windings.stator.poles=2"}, {"does not repeat after the 6 slots"});
}
