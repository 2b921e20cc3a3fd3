// remanence-robustness-worker CASE.toml...
//
// Solves each case as `remanence solve` does, but with each mesh made once and nothing written, and
// prints a line of JSON for it. A case that crashes or hangs ends the program, with no line.

#include "app/case/rotor.h"
#include "app/solve/settling.h"
#include "solver/mesh/read_mesh.h"
#include "solver/solver.h"

#include <nlohmann/json.hpp>
#include <sys/time.h>

#include <ctime>
#include <iostream>

namespace {

using namespace remanence;
using namespace remanence::internal;

/// Of the processor's time. Half of the cases take under 0.2 s, and the dearest near a minute.
constexpr int seconds_of_a_hang = 300;

/// Above this `remanence solve` blames rounding, which these meshes give it no cause for.
constexpr double doubtful_residual = 1e-6;

const Mesh &mesh_of(const MeshSource &source, const MeshUse &use) {
  static std::map<std::string, Mesh> meshes;
  const std::string key = nlohmann::json::array({source.file.string(), source.dim, source.unit,
                                                 source.order, source.parameters, use.has_axis})
                              .dump();
  if (meshes.count(key) == 0)
    meshes[key] = read_mesh(source, use, MPI_COMM_WORLD);
  return meshes[key];
}

/// Throws at the first step that fails.
void solve(const std::filesystem::path &file, nlohmann::json &result) {
  const Setting root = Setting::read(file);
  Case input = read_settings(root, file);
  Mesh mesh = mesh_of(input.mesh_source, read_mesh_use(root, input));
  read_physics(root, mesh, input);
  if (input.model.rotor)
    free_rotor(mesh, input, MPI_COMM_WORLD);
  PhaseTimes times;
  const auto solver = Solver::create(mesh, input.model, MPI_COMM_WORLD, times);
  result["unknowns"] = solver->facts().n_unknowns;
  Record record{input, mesh};
  std::optional<Settling> settling;
  if (input.settling_tolerance > 0)
    settling.emplace(record);
  for (unsigned int step = 0; step <= input.n_steps && !record.settled; ++step) {
    const double time = input.time(step);
    solver->check(input.loads(time), time);
    const StepReport report =
        step == 0 ? solver->start(input.loads(0)) : solver->advance(time, input.loads(time));
    result["iterations"] = result.value("iterations", 0U) + report.n_iterations;
    result["cutbacks"] = result.value("cutbacks", 0U) + report.n_cutbacks;
    if (!report.converged)
      throw ConvergenceError("step " + std::to_string(step) + ": " + solver->describe_failure());
    result["residual"] = std::max(result.value("residual", 0.0), report.residual);
    if (report.residual > doubtful_residual)
      throw ConvergenceError("step " + std::to_string(step) + " ended far above its tolerance");
    if (settling && step > 0) {
      result["steps"] = step;
      record.rows.push_back({time, report, input.loads(time), solver->observe()});
      settling->update(solver->circuit_tangent());
    }
  }
  if (settling && !record.settled)
    throw ConvergenceError(settling->describe_failure());
}

} // namespace

int main(int argc, char **argv) try {
  MPI_Init(nullptr, nullptr);
  set_warning_handler([](const std::string &) {});
  for (const std::string &file : std::vector<std::string>(argv + 1, argv + argc)) {
    const itimerval limit{{0, 0}, {seconds_of_a_hang, 0}};
    setitimer(ITIMER_PROF, &limit, nullptr);
    const std::clock_t start = std::clock();
    nlohmann::json result = nlohmann::json::object();
    try {
      solve(file, result);
    } catch (const std::exception &error) {
      result["failure"] = error.what();
    }
    result["seconds"] = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    std::cout << result << std::endl;
  }
  MPI_Finalize();
} catch (const std::exception &error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
