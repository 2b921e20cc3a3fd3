// Loops of known materials, recorded as an instrument would, must give their parameters back.

#include "benchmarks/fitting/fitting.h"
#include "material/catalogue/registry.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

namespace remanence::benchmarks {
namespace {

Measurement record(const Material &material, const std::vector<double> &amplitudes,
                   const double degrees) {
  const double angle = degrees * pi / 180;
  const auto law = internal::build_quietly(material);
  Measurement measurement{"synthetic", angle};
  for (const double amplitude : amplitudes) {
    MaterialPoint point(law, degrees == 0 ? 1 : 2);
    Curve recording;
    for (int step = -2400; step <= 200; ++step) {
      const double H = amplitude * std::pow(std::cos(2 * pi * step / 200), 3);
      const MaterialPoint::Field B = point.apply_h({H * std::cos(angle), H * std::sin(angle)});
      if (step >= 0) {
        recording.H.push_back(H);
        recording.B.push_back(B[0] * std::cos(angle) + B[1] * std::sin(angle));
      }
    }
    measurement.loops.push_back(find_loops(recording).at(0));
  }
  return measurement;
}

void recover(Benchmark &benchmark, const std::string &title, const Material &truth,
             const Words &names, const std::vector<double> &amplitudes,
             const std::vector<double> &angles = {0}) {
  std::vector<Measurement> measurements;
  measurements.reserve(angles.size());
  for (const double angle : angles)
    measurements.push_back(record(truth, amplitudes, angle));
  FitRequest request{{truth.law, {}}};
  for (const char *choice : {"form", "anhysteretic", "anhysteretic_table"})
    if (truth.parameters.count(choice) != 0)
      request.fixed.parameters[choice] = truth.parameters.at(choice);
  benchmark.at_most(title,
                    100 * worst_parameter_error(fit(measurements, request).material.parameters,
                                                truth.parameters, names),
                    1);
}

} // namespace

double worst_parameter_error(const Parameters &result, const Parameters &truth,
                             const Words &names) {
  std::vector<double> errors;
  for (const std::string &name : names)
    for (std::size_t axis = 0; axis < truth.at(name).numbers().size(); ++axis)
      errors.push_back(result.at(name).numbers().at(axis) / truth.at(name).numbers()[axis] - 1);
  return peak(errors);
}

void synthetic_fits(Benchmark &benchmark) {
  Benchmark::heading("Synthetic loops: the worst parameter error, in %");
  const Words jiles = {"Ms", "a", "k", "c", "alpha"};
  const auto steel = [](const Parameters &changes) {
    Material material{"jiles-atherton", changes};
    material.parameters.insert(
        {{"Ms", 1.6e6}, {"a", 560}, {"k", 1200}, {"c", 0.1}, {"alpha", 3e-4}});
    return material;
  };
  recover(benchmark, "Jiles-Atherton, one loop", steel({{"alpha", 7e-4}}), jiles, {6000});
  recover(benchmark, "TEAM 32 steel, in two directions", read_material("team32"), jiles,
          {300, 2000}, {0, 90});
  recover(benchmark, "Hodgdon, Permalloy", read_material("permalloy"),
          {"A1", "A2", "A3", "A4", "alpha", "Bcl", "mu_cl"}, {4, 20});
  if (benchmark.coarse)
    return;
  recover(benchmark, "The 1992 form", read_material("jiles-a"), jiles, {1500, 1e4});
  recover(benchmark, "tanh", steel({{"anhysteretic", "tanh"}}), jiles, {1500, 6000});
  recover(benchmark, "planar", steel({{"anhysteretic", "planar"}}), jiles, {1500, 6000});
  recover(benchmark, "table",
          steel({{"anhysteretic", "table"},
                 {"anhysteretic_table", Value::Columns{{1, 2, 5}, {0.3, 0.55, 0.8}}}}),
          jiles, {1500, 6000});
  recover(benchmark, "general, in two directions",
          steel({{"anhysteretic", "general"}, {"kappa", 2}}),
          {"Ms", "a", "k", "c", "alpha", "kappa"}, {1500, 6000}, {0, 90});
  recover(benchmark, "Hodgdon's (1), Mn-Zn", read_material("mn-zn"),
          {"A1", "A2", "A3", "A4", "alpha"}, {50, 300});
  recover(benchmark, "cocr-1, in two directions", read_material("cocr-1"),
          {"A1", "A2", "A3", "A4", "mu_cl", "alpha", "Bcl"}, {8e5}, {0, 90});
}

void fitting(Benchmark &benchmark) {
  if (benchmark.runs_own_part) {
    synthetic_fits(benchmark);
    paper_identification(benchmark);
  }
  if (benchmark.runs_measured_part)
    measured_fits(benchmark);
}

} // namespace remanence::benchmarks
