// TEAM 20 in Remanence and in GetDP, at equal error in the force: whole processes, on one core.

#include "benchmarks/speed/speed.h"
#include "material/io/setting.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <sstream>

namespace remanence::benchmarks {
namespace {

struct Forces {
  std::vector<double> values;
  double seconds, n_iterations;

  /// At the worst of the loads, in %.
  double error(const Forces &reference) const {
    std::vector<double> errors;
    errors.reserve(reference.values.size());
    for (std::size_t i = 0; i < reference.values.size(); ++i)
      errors.push_back(100 * (values.at(i) / reference.values[i] - 1));
    return peak(errors);
  }
};

/// Both programs read the same file, so that neither is timed for meshing.
Path mesh_at(const Path &folder, const double scale) {
  Path mesh = folder / fmt::format("{}.msh", scale);
  if (const Outcome outcome = run({"gmsh", source("meshes/team20.geo"), "-3", "-format", "msh2",
                                   "-setnumber", "scale", fmt::format("{}", scale), "-o", mesh});
      outcome.status != 0)
    throw std::runtime_error("gmsh failed:\n" + outcome.errors);
  return mesh;
}

Forces by_remanence(const Path &folder, const double scale) {
  const Path mesh = mesh_at(folder, scale);
  const ProgramTimer timer;
  const Solution solution = solve(source("benchmarks/team20/case.toml"), folder / "run",
                                  {"mesh.file='" + mesh.string() + "'", "output.energy=false"});
  const std::vector<double> &forces = solution["pole.Fz_N"];
  return {forces, timer.seconds(), solution.mean_iterations() * static_cast<double>(forces.size())};
}

/// The case's curve, with rows for the saturation that Remanence adds by itself.
std::string steel_for_getdp() {
  const Value::Columns table = internal::Setting::read(source("benchmarks/team20/case.toml"))
                                   .at("materials")
                                   .at("steel")
                                   .at("table")
                                   .table({{"H", "A/m"}, {"B", "T"}});
  std::string list;
  for (std::size_t row = 0; row < table[0].size(); ++row)
    list += fmt::format("{}{}, {}", row == 0 ? "" : ", ", table[0][row], table[1][row]);
  const double last_H = table[0].back();
  for (double H = 1.2 * last_H; H < 1e9; H *= 1.2)
    list += fmt::format(", {}, {}", H, table[1].back() + mu0 * (H - last_H));
  return "table() = {" + list + "};\n";
}

Forces by_getdp(const Path &folder, const double scale) {
  const Path mesh = mesh_at(folder, scale);
  copy(source("benchmarks/team20/team20.pro"), folder,
       std::filesystem::copy_options::overwrite_existing);
  internal::write_text(folder / "steel.pro", steel_for_getdp());
  const ProgramTimer timer;
  const Outcome outcome = run({"env", "OMP_NUM_THREADS=1", "getdp", folder / "team20.pro", "-msh",
                               mesh, "-msh_scaling", "0.001", "-solve", "Sweep"});
  if (outcome.status != 0)
    throw std::runtime_error("getdp failed; is Debian's getdp installed?\n" + outcome.errors);
  Forces forces{{}, timer.seconds(), 0};
  for (const std::string_view line : internal::split_lines(outcome.output))
    forces.n_iterations += line.find("Nonlinear Residual norm") != std::string_view::npos ? 1 : 0;
  std::istringstream rows(internal::read_text(folder / "force.txt"));
  for (double step = 0, force = 0; rows >> step >> force;)
    forces.values.push_back(force);
  return forces;
}

void describe(const std::string &name, const Forces &forces, const Forces &reference) {
  Benchmark::report(
      name + ": worst error in the force, %", forces.error(reference),
      fmt::format("{:.2f} s, {} Newton iterations", forces.seconds, forces.n_iterations));
}

} // namespace

void getdp_in_3d(Benchmark &benchmark) {
  const Forces reference = by_remanence(benchmark.folder, 1);
  const double rival_scale = benchmark.coarse ? 4 : 3;
  const Forces rival = by_getdp(benchmark.folder, rival_scale);
  describe(fmt::format("GetDP at scale {}", rival_scale), rival, reference);
  for (const double scale : {4.0, 3.0, 2.0, 1.4}) {
    const Forces ours = by_remanence(benchmark.folder, scale);
    describe(fmt::format("Remanence at scale {}", scale), ours, reference);
    if (scale == rival_scale)
      benchmark.at_most("The two on one mesh, worst difference, %", rival.error(ours), 5);
    if (scale > rival_scale || ours.error(reference) > rival.error(reference))
      continue;
    Benchmark::report("Times faster than GetDP, with no more error", rival.seconds / ours.seconds);
    Benchmark::report("The same for each Newton iteration",
                      rival.seconds / rival.n_iterations / (ours.seconds / ours.n_iterations));
    break;
  }
}

} // namespace remanence::benchmarks
