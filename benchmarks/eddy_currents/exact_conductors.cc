// Linear conductors under a sine, whose fields are known exactly. With k^2 = j omega mu sigma, the
// field in a slab goes as cosh(k x), and that in a rod or a wire as the Bessel function I0(k r).

#include "benchmarks/eddy_currents/eddy_currents.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

using Complex = std::complex<double>;

constexpr double tolerance = 0.005;

/// z I0(z) / (2 I1(z)), which is 1 for a direct current. The series suit |z| up to about 30.
Complex bessel_ratio(const Complex z) {
  Complex term = 1, zeroth = 0, first = 0;
  for (double n = 1; n < 100; ++n) {
    zeroth += term;
    first += term / n;
    term *= z * z / (4 * n * n);
  }
  return zeroth / first;
}

Complex wavenumber(const double frequency, const double mu, const double sigma) {
  return std::sqrt(Complex(0, 2 * pi * frequency * mu * sigma));
}

/// Of slab.toml, at a mean B of 1 T.
struct Plate {
  static constexpr double thickness = 0.01, frequency = 50, mu = 400 * mu0;

  double slab_loss() const {
    const Complex x = wavenumber(frequency, mu, sigma) * thickness / 2.0;
    return power(x / std::tanh(x), thickness * thickness / 10);
  }
  double rod_loss() const {
    return power(bessel_ratio(wavenumber(frequency, mu, sigma) * thickness),
                 pi * std::pow(thickness, 3) / 10);
  }
  /// From mu H at the surface over the mean B.
  static double power(const Complex ratio, const double volume) {
    return pi * frequency * ratio.imag() / mu * volume;
  }
  double solved_loss(const Benchmark &benchmark, Words settings) const {
    settings.push_back(fmt::format("regions.plate.conductivity={}", sigma));
    return loss_power(
        solve(source("benchmarks/eddy_currents/slab.toml"), benchmark.folder / "slab", settings),
        "plate");
  }

  double sigma = 5e6;
};

void slab_and_rod(Benchmark &benchmark) {
  Benchmark::heading("A slab and a rod in an alternating flux: loss in W");
  for (const double sigma : benchmark.coarse ? std::vector{5e6} : std::vector{5e4, 5e6, 5e7}) {
    const Plate plate{sigma};
    const double depths = wavenumber(Plate::frequency, Plate::mu, sigma).real() * Plate::thickness;
    // The field of the start dies away more slowly in a better conductor.
    const Words time = sigma > 5e6 ? Words{"time.end=0.2", "time.steps=2000"} : Words{};
    benchmark.compare(fmt::format("Slab, {:.2g} skin depths thick", depths),
                      plate.solved_loss(benchmark, time), plate.slab_loss(), tolerance);
    Words rod = {"mesh.geometry=axisymmetric", "mesh.parameters.start=0"};
    rod.insert(rod.end(), time.begin(), time.end());
    benchmark.compare(fmt::format("Rod round the axis, of a radius of {:.2g}", depths),
                      plate.solved_loss(benchmark, rod), plate.rod_loss(), tolerance);
  }
  benchmark.compare(
      "Slab, on 64 layers of first-order triangles",
      Plate{}.solved_loss(benchmark, {"mesh.order=1", "mesh.parameters={n=64, quadrilaterals=0}"}),
      Plate{}.slab_loss(), tolerance);
}

Series order_in_time(Benchmark &benchmark, const int n_periods) {
  Series errors{fmt::format("slab, after {} periods", n_periods)};
  for (const int steps : benchmark.coarse ? std::vector{25, 100} : std::vector{25, 50, 100, 200}) {
    const double loss = Plate{}.solved_loss(
        benchmark, {"mesh.parameters.n=48", fmt::format("time.end={}", 0.02 * n_periods),
                    fmt::format("time.steps={}", n_periods * steps)});
    errors.add(steps, 100 * std::abs(loss / Plate{}.slab_loss() - 1));
  }
  benchmark.at_least(fmt::format("Order of the slab's loss in time, after {} periods", n_periods),
                     std::log(errors.y.front() / errors.y.back()) /
                         std::log(errors.x.back() / errors.x.front()),
                     1.8, fmt::format("{:.2f} % off with 25 steps a period", errors.y.front()));
  return errors;
}

/// Of wire.toml's sector, whose impedance is twelve times the whole wire's.
Complex wire_impedance(const double frequency) {
  constexpr double radius = 0.005, sigma = 5.8e7;
  return 12.0 * (bessel_ratio(wavenumber(frequency, mu0, sigma) * radius) /
                     (sigma * pi * radius * radius) +
                 Complex(0, frequency * mu0 * std::log(2)));
}

Plot round_wire(Benchmark &benchmark) {
  Benchmark::heading("A round wire as a coil of one turn, in milliohms");
  Series solved{"solved", {}, {}, Series::Style::dots}, exact{"exact"};
  for (double frequency = 100; frequency < 3e4; frequency *= 1.1)
    exact.add(frequency, wire_impedance(frequency).real() / wire_impedance(0).real());
  for (const double frequency :
       benchmark.coarse ? std::vector{2000.0} : std::vector{200.0, 2000.0, 20000.0})
    for (const std::string drive : {"current", "voltage"}) {
      // A cosine of voltage starts the current near its settled wave.
      const int n_periods = frequency > 2000 ? 20 : 5;
      const Solution run =
          solve(source("benchmarks/eddy_currents/wire.toml"), benchmark.folder / "wire",
                {fmt::format("coils.wire={{turns=1, forward='wire', {}='{}(2*pi*{}*t)'}}", drive,
                             drive == "current" ? "sin" : "cos", frequency),
                 fmt::format("mesh.parameters.size={}", frequency > 2000 ? 0.25 : 0.6),
                 fmt::format("time={{end={}, steps={}, period={}}}", n_periods / frequency,
                             150 * n_periods, 1 / frequency)});
      const Complex current = last_phasor(run, "wire.current_A"),
                    impedance = 1e3 * last_phasor(run, "wire.conductor_voltage_V") / current,
                    reference = 1e3 * wire_impedance(frequency);
      const std::string name = fmt::format("{} Hz, by {}: ", frequency, drive);
      const double resistance = 2e3 * loss_power(run, "wire") / std::norm(current);
      benchmark.compare(name + "resistance from the loss", resistance, reference.real(), tolerance);
      benchmark.compare(name + "resistance from the voltage", impedance.real(), reference.real(),
                        tolerance);
      benchmark.compare(name + "reactance", impedance.imag(), reference.imag(), tolerance);
      solved.add(frequency, 1e-3 * resistance / wire_impedance(0).real());
    }
  return {
      "A copper wire of 10 mm", "f (Hz)", "resistance over that at 0 Hz", {exact, solved}, true};
}

} // namespace

std::vector<Plot> exact_conductors(Benchmark &benchmark) {
  slab_and_rod(benchmark);
  // After three periods the start still leaves more error than the finest steps do.
  const std::vector<Series> errors = {order_in_time(benchmark, 3), order_in_time(benchmark, 6)};
  return {{"Convergence in time", "steps a period", "error in the loss (%)", errors, true, true},
          round_wire(benchmark)};
}

} // namespace remanence::benchmarks
