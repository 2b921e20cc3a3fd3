// Voltage-driven coils: the ring's wire in air is a plain inductor.

#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <cmath>

namespace {

using remanence::pi;

struct CircuitBench : Workbench {
  Solution circuit(Words settings, const unsigned int n_ranks = 1) const {
    settings.insert(settings.begin(), "regions.ring='air'");
    return solve(ring, out, settings, n_ranks);
  }
  double inductance() const {
    return circuit({"time.steps=1",
                    "coils.wire={turns=1000, forward='wire', current=1}"})["wire.linkage_Wb"][0];
  }
  static std::string wire(const std::string &voltage, const double resistance) {
    return fmt::format("coils.wire={{turns=1000, forward='wire', voltage={}, resistance={}}}",
                       voltage, resistance);
  }

  template <typename Exact>
  static double error(const Solution &run, const std::string &column, const Exact &exact) {
    std::vector<double> values;
    for (const double t : run["t_s"])
      values.push_back(exact(t));
    return worst_error(run[column], values);
  }
};

/// The integral of a wave that is 1 for `duty` of each period, and has no mean.
double pulse_integral(const double t, const double period, const double duty) {
  const double phase = t / period - std::floor(t / period);
  return period * (phase < duty ? phase : duty * (1 - phase) / (1 - duty));
}

} // namespace

TEST_CASE_METHOD(CircuitBench, "A voltage-driven coil is second-order in time", "[circuit]") {
  const double L = inductance(), R = 20, omega = 2 * pi, lag = std::atan2(omega * L, R);
  const auto error_in = [&](int n_steps) {
    const Solution run =
        circuit({fmt::format("time={{end=1, steps={}}}", n_steps), wire("'sin(2 * pi * t)'", R)});
    CHECK(run.mean_iterations() <= 1);
    return error(run, "wire.current_A", [&](double t) {
      return (std::sin(omega * t - lag) + std::sin(lag) * std::exp(-R * t / L)) /
             std::hypot(R, omega * L);
    });
  };
  CHECK(error_in(100) / error_in(200) == Approx(4).epsilon(0.1));
}

TEST_CASE_METHOD(CircuitBench, "Coils in series act as one, and a shorted one keeps its flux",
                 "[circuit]") {
  const Solution one = circuit({wire("1", 20)});
  const Solution two =
      circuit({"coils.wire={turns=1300, forward='wire', resistance=15, voltage=1}",
               "coils.back={turns=300, backward='wire', resistance=5, in_series_with='wire'}"});
  CHECK(worst_error(two["back.current_A"], one["wire.current_A"]) < 1e-7);
  for (const auto &[resistance, tolerance] : {std::pair("'0.1 mohm'", 1e-3), std::pair("0", 1e-7)})
    CHECK(
        circuit({"coils.wire={turns=1000, forward='wire', current='t'}",
                 fmt::format("coils.short={{turns=500, forward='wire', resistance={}, voltage=0}}",
                             resistance)})["short.current_A"]
            .back() == Approx(-2 * 1.25).epsilon(tolerance));
}

TEST_CASE_METHOD(CircuitBench, "Without resistance the linkage is the integral of the voltage",
                 "[circuit]") {
  const std::string table =
      "{file='" +
      scratch.write("v.csv", "t (s),v (V)\n0,1\n0.005,1\n0.005,-1\n0.01,-1\n").string() +
      "', period=0.01}";
  const int n_steps = GENERATE(40, 37, 9); // with edges on the steps, between, and several in each
  const double resistance = GENERATE(0.0, 1e-9);
  CAPTURE(n_steps, resistance);
  const auto linkage_error = [&](const std::string &voltage, const auto &exact) {
    return error(circuit({fmt::format("time={{end=0.1, steps={}}}", n_steps), "mesh.parameters.n=2",
                          wire(voltage, resistance)}),
                 "wire.linkage_Wb", exact);
  };
  CHECK(linkage_error(table, [](double t) { return pulse_integral(t, 0.01, 0.5); }) < 1e-8);
  CHECK(linkage_error("'700 * t - floor(700 * t) < 0.2 ? 1 : -0.25'",
                      [](double t) { return pulse_integral(t, 1.0 / 700, 0.2); }) < 1e-6);
  if (resistance == 0)
    CHECK(linkage_error("'cos(200 * t)'", [](double t) { return std::sin(200 * t) / 200; }) < 1e-8);
}

TEST_CASE_METHOD(CircuitBench, "An ideal source drives iron into saturation and back",
                 "[circuit]") {
  const Solution by_current =
      solve(ring, out,
            {"time={end=1, steps=2}",
             "coils.wire={turns=1000, forward='wire', current=[[0, 0], [0.5, 1], [1, -0.2]]}"});
  const std::vector<double> &linkage = by_current["wire.linkage_Wb"];
  const Solution by_voltage = solve(
      ring, out,
      {"time={end=1, steps=2}", "solver.linear=iterative",
       wire(fmt::format("'t < 0.5 ? {} : {}'", 2 * linkage[0], 2 * (linkage[1] - linkage[0])), 0)},
      2);
  CHECK(worst_error(by_voltage["wire.current_A"], by_current["wire.current_A"]) < 1e-6);
  check_refusal(ring,
                {wire("1", 0), "coils.other={turns=5, forward='wire', voltage=0, resistance=0}"},
                {"'other'", "give it a resistance"}, 2);
}

TEST_CASE_METHOD(CircuitBench, "A resistive coil follows its voltage, and does not overshoot",
                 "[circuit]") {
  const double R = 1e6 * inductance();
  const Solution smooth = circuit({"time={end=1, steps=12}", wire("'sin(2 * pi * t)'", R)});
  CHECK(error(smooth, "wire.current_A", [&](double t) { return std::sin(2 * pi * t) / R; }) < 2e-3);
  for (const char *steps : {"time={end=2, steps=16}", "time={end=2, steps=19}"})
    CHECK(R * peak(circuit({steps, wire("'sign(sin(2 * pi * t))'", R)})["wire.current_A"]) ==
          Approx(1).epsilon(1e-3));
}

TEST_CASE_METHOD(CircuitBench, "A square wave gives a coil its exact exponentials", "[circuit]") {
  const double R = 2 * inductance();
  const auto exact = [&](double t) {
    double current = 0;
    for (int edge = 0; edge < 2 * t; ++edge)
      current += (edge == 0 ? 1 : edge % 2 == 0 ? 2 : -2) * -std::expm1(-2 * (t - edge / 2.0)) / R;
    return current;
  };
  for (const char *steps : {"time={end=2, steps=200}", "time={end=2, steps=203}"})
    CHECK(error(circuit({steps, wire("'sign(sin(2 * pi * t))'", R)}), "wire.current_A", exact) <
          2e-3);
}

TEST_CASE_METHOD(CircuitBench, "Inside a flux-normal boundary the ampere-turns cancel",
                 "[circuit]") {
  const double R = GENERATE(2.0, 0.0);
  const Solution run =
      circuit({"boundaries.outer='flux-normal'", "time={end=1, steps=4}",
               "coils.wire={turns=100, forward='wire', current='1 + t'}",
               fmt::format("coils.two={{turns=50, backward='ring', voltage=3, resistance={}}}", R)},
              2);
  CHECK(error(run, "two.current_A", [](double t) { return 2 * (1 + t); }) < 1e-7);
  // The second-order difference is exact here, once the first step's error has died away.
  const std::vector<double> &linkage = run["two.linkage_Wb"];
  CHECK(linkage[3] - linkage[2] == Approx(0.25 * (3 - R * 2 * 1.875)).epsilon(0.01));
  check_refusal(ring, {"boundaries.outer='flux-normal'", wire("1", R)},
                {"no net current", "'wire'"});
}

TEST_CASE_METHOD(CircuitBench, "A voltage that cannot be integrated is refused", "[circuit]") {
  check_refusal(ring, {wire("'sign(sin(1e9 * t))'", 1)}, {"coils.wire.voltage", "time.steps"});
}

TEST_CASE_METHOD(CircuitBench, "A step on a table's jump sees the same side in every period",
                 "[circuit]") {
  const Path table = scratch.write("i.csv", "t (s),i (A)\n0,1\n0.01,1\n0.01,-1\n0.02,-1\n");
  const std::vector<double> currents =
      circuit({"time={end=0.7, steps=70}", "coils.wire.current={file='" + table.string() +
                                               "', period=0.02}"})["wire.current_A"];
  for (std::size_t step = 0; step < currents.size(); ++step)
    CHECK(currents[step] == (step % 2 == 0 ? -1 : 1));
}

TEST_CASE_METHOD(CircuitBench, "An open winding shows a square wave without overshoot",
                 "[circuit]") {
  const std::string open = "coils.open={turns=500, forward='wire', voltage=0, resistance=1e9}";
  const auto peak_voltage = [&](const Words &settings) {
    return 1e9 * peak(circuit(settings)["open.current_A"]);
  };
  const double L = inductance();
  for (const char *steps : {"time={end=2, steps=16}", "time={end=2, steps=19}"}) {
    CAPTURE(steps);
    CHECK(peak_voltage({steps, open, wire("'sign(sin(2 * pi * t))'", 0)}) ==
          Approx(0.5).epsilon(1e-4));
    CHECK(peak_voltage(
              {steps, open, "coils.wire={turns=1000, forward='wire', current='abs(t - 1)'}"}) ==
          Approx(L / 2).epsilon(1e-4));
  }
}

TEST_CASE_METHOD(CircuitBench, "Very narrow pulses in an expression are not lost", "[circuit]") {
  for (const auto &[frequency, duty] : {std::pair(2e4, 0.02), std::pair(1e4, 0.002)})
    CHECK(circuit({"time={end=0.04, steps=4}",
                   wire(fmt::format("'{0} * t - floor({0} * t) < {1}'", frequency, duty),
                        0)})["wire.linkage_Wb"]
              .back() == Approx(0.04 * duty).epsilon(1e-5));
}

TEST_CASE_METHOD(CircuitBench, "Steps that miss a circuit's ripple or peak are warned of",
                 "[circuit]") {
  const std::string chopper = wire("'10 * t - floor(10 * t) < 0.3'", 2 * inductance());
  CHECK_THAT(circuit({"time={end=2, steps=20}", chopper}).summary.at("warnings").dump(),
             CONTAINS("makes a ripple"));
  CHECK(circuit({"time={end=1, steps=200}", chopper}).summary.at("warnings").empty());
  CHECK(circuit({"time={end=2, steps=40}", wire("'sign(sin(2 * pi * t))'", 0.1)})
            .summary.at("warnings")
            .empty());
  // The iron saturates within one step, after which the current overshoots v / R.
  const auto inrush = [&](const char *steps) {
    return solve(ring, out,
                 {steps, "materials.steel.k=50", "materials.steel.a=50", "materials.steel.alpha=0",
                  wire("20", 20)});
  };
  const Solution coarse = inrush("time={end=2, steps=4}"), fine = inrush("time={end=2, steps=200}");
  REQUIRE(peak(coarse["wire.current_A"]) > 1.05);
  CHECK_THAT(coarse.summary.at("warnings").dump(), CONTAINS("do not resolve the peak current"));
  CHECK(fine.summary.at("warnings").empty());
}

TEST_CASE_METHOD(CircuitBench, "Deep saturation and a loose tolerance leave no drift",
                 "[circuit]") {
  const Solution run = solve(source("examples/inrush/case.toml"), out,
                             {"mesh.parameters.size=20", "coils.primary.resistance=0",
                              "solver.tolerance=1e-4", "time={end=0.02, steps=200}"});
  const auto integral = [](double t) { return -325 * std::cos(100 * pi * t) / (100 * pi); };
  const double residual = run["primary.linkage_Wb"][0] - integral(run["t_s"][0]);
  CHECK(error(run, "primary.linkage_Wb", [&](double t) { return residual + integral(t); }) < 1e-6);
}

TEST_CASE_METHOD(CircuitBench, "A voltage may cancel to rounding, and a table may end on a jump",
                 "[circuit]") {
  const auto last_linkage = [&](const std::string &voltage) {
    return circuit({"time={end=0.018, steps=36}", wire(voltage, 0)})["wire.linkage_Wb"].back();
  };
  CHECK(last_linkage("'1000 * (t - max(0, t - 0.002) - max(0, t - 0.01) + max(0, t - 0.012))'") ==
        Approx(0.02));
  CHECK(last_linkage("'1e-3 * t + 325 * (sin(314 * t) + sin(314 * t + 2 * pi / 3) + sin(314 * t - "
                     "2 * pi / 3))'") == Approx(1e-3 * 0.018 * 0.018 / 2));
  const Path table = scratch.write("v.csv", "t (s),v (V)\n0,0\n0.009,2\n0.009,0\n");
  CHECK(last_linkage("{file='" + table.string() + "', period='9 ms'}") == Approx(0.018));
}
