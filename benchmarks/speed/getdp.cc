// The gapped core in Remanence and in GetDP: whole processes, one after the other, on one core.

#include "benchmarks/speed/speed.h"
#include "benchmarks/speed/steels.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

#include <sstream>

namespace remanence::benchmarks {
namespace {

const char *const linkage = "primary.linkage_Wb";

struct Rival {
  std::vector<double> linkages;
  double seconds;
};

/// With the easier tolerance that keeps it within about 0.2 % of its own converged answer.
Rival run_getdp(const Path &folder, const bool has_memory, const unsigned int n_steps) {
  create_directories(folder);
  copy(source("benchmarks/gapped_core/core.pro"), folder,
       std::filesystem::copy_options::overwrite_existing);
  Words command = {"env",    "OMP_NUM_THREADS=1",
                   "getdp",  folder / "core.pro",
                   "-msh",   source("meshes/gapped_core.msh"),
                   "-solve", "Sweep"};
  for (const auto &[name, value] : std::map<std::string, double>{
           {"steps", 100}, {"periods", n_steps / 100.0}, {"tol", 1e-3}, {"memory", has_memory}})
    command.insert(command.end(), {"-setnumber", name, fmt::format("{}", value)});
  const ProgramTimer timer;
  const Outcome outcome = run(command);
  if (outcome.status != 0)
    throw std::runtime_error("getdp failed; is Debian's getdp installed?\n" + outcome.errors);
  Rival rival{{}, timer.seconds()};
  std::istringstream rows(internal::read_text(folder / "probes.txt"));
  for (double time = 0, value = 0; rows >> time >> value;)
    rival.linkages.push_back(value);
  return rival;
}

} // namespace

void getdp(Benchmark &benchmark) {
  const unsigned int n_steps = benchmark.coarse ? 5 : 125;
  const std::vector<double> finer =
      read_csv(source("benchmarks/gapped_core/getdp-linkage.csv")).at(linkage);
  std::vector<double> reference;
  for (unsigned int step = 1; step <= n_steps; ++step)
    reference.push_back(finer.at(2 * step - 1));

  for (const bool has_memory : {true, false}) {
    Benchmark::heading(has_memory ? "Jiles-Atherton" : "A B-H curve");
    const Path folder = benchmark.folder / (has_memory ? "hysteretic" : "curve");
    Words settings = {fmt::format("time={{end={}, steps={}}}", n_steps / 100.0, n_steps),
                      "output.energy=false"};
    if (!has_memory)
      settings.push_back(anhysteretic_steel());
    const ProgramTimer timer;
    const Solution ours = solve(source("benchmarks/gapped_core/case.toml"), folder, settings);
    const double seconds = timer.seconds();
    const Rival rival = run_getdp(folder / "getdp", has_memory, n_steps);
    if (has_memory)
      Benchmark::report("GetDP against its run at 200 steps, % of peak",
                        100 * worst_error(rival.linkages, reference));
    benchmark.at_most(
        has_memory ? "Remanence against that run, % of peak" : "Remanence against GetDP, % of peak",
        100 * worst_error(ours[linkage], has_memory ? reference : rival.linkages), 0.3);
    Benchmark::speed("Times faster than GetDP", rival.seconds / seconds,
                     Range::at_least(has_memory ? 120 : 10),
                     fmt::format("{:.2f} s against {:.1f} s", seconds, rival.seconds));
  }
}

} // namespace remanence::benchmarks
