// Random valid cases: none may fail a step, or take long to converge.

#include "benchmarks/robustness/cases.h"
#include "benchmarks/support/benchmark.h"
#include "material/catalogue/contents.h"
#include "material/catalogue/registry.h"
#include "material/io/text_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace remanence::benchmarks {
namespace {

constexpr double most_iterations = 12; ///< a step, on average over a case
constexpr Seeds full_seeds{1, 2400};
/// Past 2,000 come conductors, open boundaries and the like, and past 2,300 rotors. The single
/// seeds need what few others do: sheets round a very sharp knee, B from H that folds, and a guard
/// that acts in 3D.
constexpr std::array<Seeds, 6> coarse_seeds{
    {{1, 40}, {1030, 1030}, {1424, 1424}, {1746, 1746}, {2001, 2010}, {2301, 2306}}};
/// Cases for one start of the worker, which then makes its meshes anew.
constexpr std::size_t batch_size = 500;

struct Trial {
  DrawnCase drawn;
  Path file;
  nlohmann::json result = nlohmann::json::object();

  bool has_failed() const { return result.contains("failure"); }
  double iterations() const {
    return result.value("iterations", 0.0) / result.value("steps", drawn.n_steps);
  }
  bool is_slow() const { return iterations() > most_iterations; }
};

std::vector<DrawnCase> draw_cases(const std::vector<Seeds> &ranges) {
  std::vector<DrawnCase> cases;
  for (const Seeds &seeds : ranges)
    for (unsigned int seed = seeds.first; seed <= seeds.last; ++seed)
      cases.push_back(draw_case(seed, source("meshes")));
  return cases;
}

/// Solves some of the trials from `first` on, and returns the next. It survives a crash or a hang.
std::size_t solve_batch(std::vector<Trial> &trials, const std::size_t first) {
  const std::size_t end = std::min(trials.size(), first + batch_size);
  Words command = {program("remanence-robustness-worker")};
  for (std::size_t i = first; i < end; ++i) {
    internal::write_text(trials[i].file, trials[i].drawn.toml);
    command.push_back(trials[i].file);
  }
  const Outcome outcome = run(command);
  std::size_t next = first;
  for (const std::string_view line : internal::split_lines(outcome.output))
    if (line.substr(0, 1) == "{")
      trials.at(next++).result = nlohmann::json::parse(line);
  if (next < end)
    trials[next++].result["failure"] = "it crashed or hung: " + outcome.errors;
  return next;
}

/// A number at its default asks for no effect.
bool is_set(const Parameter &key, const Parameters &parameters) {
  const auto found = parameters.find(key.name);
  return found != parameters.end() && !(key.fallback && key.fallback->holds<Value::Numbers>() &&
                                        key.fallback->numbers() == found->second.numbers());
}

void check_coverage(Benchmark &benchmark, const std::vector<DrawnCase> &cases) {
  std::set<std::string> laws, keys;
  for (const DrawnCase &drawn : cases) {
    laws.insert(drawn.material.law);
    for (const Parameter &key : internal::find_law(drawn.material.law).parameters)
      if (is_set(key, drawn.material.parameters))
        keys.insert(key.name);
  }
  Words missing;
  for (const LawDescription &law : registered_laws())
    if (laws.count(law.name) == 0)
      missing.push_back(law.name);
  for (const internal::EffectDescription &effect : internal::built_in_effects())
    if (std::none_of(effect.parameters.begin(), effect.parameters.end(),
                     [&](const Parameter &key) { return keys.count(key.name) != 0; }))
      missing.push_back(effect.parameters.at(0).name);
  benchmark.at_most("Laws and effects that are never drawn", static_cast<double>(missing.size()), 0,
                    fmt::format("{}", fmt::join(missing, ", ")));
}

void print_table(const std::vector<Trial> &trials) {
  const Words geometries = {"planar", "axisymmetric", "3d"};
  fmt::print("  {:<18}{:>20}\n", "", fmt::join(geometries, ""));
  for (const LawDescription &law : registered_laws()) {
    fmt::print("  {:<18}", law.name);
    for (const std::string &geometry : geometries) {
      std::size_t count = 0;
      double sum = 0, worst = 0;
      for (const Trial &trial : trials)
        if (trial.drawn.material.law == law.name && trial.drawn.geometry == geometry) {
          ++count;
          sum += trial.iterations();
          worst = std::max(worst, trial.iterations());
        }
      fmt::print("{:>20}", count == 0 ? "-"
                                      : fmt::format("{} {:4.1f} {:5.1f}", count,
                                                    sum / static_cast<double>(count), worst));
    }
    fmt::print("\n");
  }
}

void write_csv(const Path &file, const std::vector<Trial> &trials) {
  std::string text = "seed,law,geometry,order,device,drive,wave,level,steps,unknowns,failed,"
                     "iterations_a_step,cutbacks,worst_residual,seconds\n";
  for (const Trial &trial : trials) {
    const DrawnCase &drawn = trial.drawn;
    text += fmt::format("{},{},{},{},{},{},{},{},{},{},{:d},{:.2f},{},{:.2g},{:.3f}\n", drawn.seed,
                        drawn.material.law, drawn.geometry, drawn.order, drawn.device, drawn.drive,
                        drawn.wave, drawn.level, trial.result.value("steps", drawn.n_steps),
                        trial.result.value("unknowns", 0), trial.has_failed(), trial.iterations(),
                        trial.result.value("cutbacks", 0), trial.result.value("residual", 0.0),
                        trial.result.value("seconds", 0.0));
  }
  internal::write_text(file, text);
}

void judge(Benchmark &benchmark, const std::vector<Trial> &trials) {
  double n_failed = 0, n_slow = 0, n_cut = 0, sum = 0, seconds = 0;
  const Trial *worst = &trials.at(0);
  for (const Trial &trial : trials) {
    n_failed += trial.has_failed() ? 1 : 0;
    n_slow += trial.is_slow() ? 1 : 0;
    n_cut += trial.result.value("cutbacks", 0) > 0 ? 1 : 0;
    sum += trial.iterations();
    seconds += trial.result.value("seconds", 0.0);
    if (trial.iterations() > worst->iterations())
      worst = &trial;
  }
  benchmark.at_most("Cases with a failed step", n_failed, 0);
  benchmark.at_most("Newton iterations a step in the worst case", worst->iterations(),
                    most_iterations, fmt::format("seed {}", worst->drawn.seed));
  benchmark.at_most("Cases above that target", n_slow, 0);
  Benchmark::report("Newton iterations a step, mean of all cases",
                    sum / static_cast<double>(trials.size()));
  Benchmark::report("Cases in which a step was halved", n_cut);
  Benchmark::report("Processor time, s", seconds);
}

} // namespace

void robustness(Benchmark &benchmark) {
  const std::vector<Seeds> usual = benchmark.coarse
                                       ? std::vector(coarse_seeds.begin(), coarse_seeds.end())
                                       : std::vector{full_seeds},
                           seeds = benchmark.seeds ? std::vector{*benchmark.seeds} : usual;
  const Path folder = benchmark.folder / "cases";
  remove_all(folder);
  create_directories(folder);
  std::vector<Trial> trials;
  for (const DrawnCase &drawn : draw_cases(seeds))
    trials.push_back({drawn, folder / fmt::format("{}.toml", drawn.seed)});

  Benchmark::heading(
      fmt::format("{} seeds from {} to {}", trials.size(), seeds.front().first, seeds.back().last));
  for (std::size_t next = 0; next < trials.size();)
    next = solve_batch(trials, next);
  for (const Trial &trial : trials)
    if (trial.has_failed() || trial.is_slow())
      fmt::print("  {}: {}\n", trial.file.string(),
                 trial.result.value("failure",
                                    fmt::format("{:.1f} iterations a step", trial.iterations())));
    else if (!benchmark.seeds)
      remove(trial.file);
  check_coverage(benchmark, draw_cases(usual));
  judge(benchmark, trials);
  Benchmark::heading("Cases, and their mean and worst Newton iterations a step");
  print_table(trials);
  write_csv(benchmark.folder / "cases.csv", trials);
}

} // namespace remanence::benchmarks
