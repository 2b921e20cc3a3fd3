#include "benchmarks/iron_loss/steels.h"

#include "material/io/material_file.h"
#include "material/io/text_file.h"

namespace remanence::benchmarks {

FittedSteel fit_stop(const Benchmark &benchmark, const std::string &name, Words arguments) {
  const Path file = benchmark.folder / (name + ".toml");
  arguments.insert(arguments.begin(),
                   {program("remanence"), "fit", "--law", "stop", "--json", "--output", file,
                    "--plot", benchmark.folder / (name + ".svg")});
  const Outcome outcome = run(arguments);
  if (outcome.status != 0)
    throw std::runtime_error(outcome.errors);
  return {file, nlohmann::json::parse(outcome.output), outcome.seconds};
}

FittedSteel sample_steel(const Benchmark &benchmark) {
  return fit_stop(benchmark, "sample",
                  {source("examples/iron_loss/curve.csv"), source("examples/iron_loss/loss.csv"),
                   "--set", "thickness=0.35mm", "--set", "resistivity=50e-8", "--set",
                   "density=7650"});
}

Words team32_loops(const Path &data) {
  Words arguments = {"--skip-loop", "12,23"};
  for (const char *file : {"fimet00.dat", "fimet30.dat", "fimet60.dat", "fimet90.dat"})
    arguments.push_back(data / "team32/material" / file);
  return arguments;
}

Words team32_sheets() {
  return {"--frequency",          "10",    "--set",       "thickness=0.48mm", "--set",
          "resistivity=56.18e-8", "--set", "density=7650"};
}

Path without_sheets(const Path &file) {
  Material material = read_material(file);
  for (const char *key : {"thickness", "resistivity", "excess", "excess_rise", "eddy_rise",
                          "skin_mu_r", "skin_share"})
    material.parameters.erase(key);
  Path copy = file.parent_path() / (file.stem().string() + "-static.toml");
  internal::write_text(copy, internal::to_toml(material));
  return copy;
}

} // namespace remanence::benchmarks
