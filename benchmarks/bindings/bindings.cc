// One step at a million points, from C++, C and Python.

#include "benchmarks/laws/points.h"
#include "benchmarks/support/benchmark.h"

#include <remanence.h>
#include <remanence/material.h>

#include <fmt/format.h>

#include <cmath>
#include <ctime>

namespace remanence::benchmarks {
namespace {

struct Trial {
  std::string name, material;
  bool is_B;
  double size; ///< of a step
  double time_step = quasi_static;
};

struct Timing {
  double seconds = HUGE_VAL;
  double checksum = 0; ///< of the squares of the answers

  void keep_best(const Timing &other) {
    seconds = std::min(seconds, other.seconds);
    checksum = other.checksum;
  }
};

/// Fields in every direction; time_points.py has the same. The second step is timed.
double field_at(const Trial &trial, const int step, const std::size_t point, const std::size_t i) {
  return trial.size * (1 + step) *
         std::sin(0.3 * step + 1e-3 * static_cast<double>(point * (1 + i) + 700 * i));
}

constexpr int n_repeats = 3;

template <typename Work>
Timing time_of(const Work &work, const std::vector<double> &answers) {
  Timing timing;
  for (int repeat = 0; repeat < n_repeats; ++repeat) {
    const std::clock_t start = std::clock();
    work();
    timing.keep_best({static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC});
  }
  for (const double answer : answers)
    timing.checksum += answer * answer;
  return timing;
}

/// One batch, in the law's own layout, into arrays that are there already.
Timing in_cpp(const Trial &trial, const std::size_t n_points) {
  const std::shared_ptr<const Law> law = load(trial.material);
  Points points(*law, 2, n_points);
  points.time_step = trial.time_step;
  const auto evaluate = [&] {
    trial.is_B ? law->h_from_b(points.batch()) : law->b_from_h(points.batch());
  };
  const auto aim = [&](const int step) {
    for (std::size_t i = 0; i < points.field.size(); ++i)
      points.field[i] = field_at(trial, step, i % n_points, i / n_points);
  };
  aim(0);
  evaluate();
  points.commit();
  aim(1);
  return time_of(evaluate, points.conjugate);
}

Timing in_c(const Trial &trial, const std::size_t n_points) {
  const auto check = [](const int code) {
    if (code != REMANENCE_OK)
      throw std::runtime_error(remanence_error_message());
  };
  remanence_law *law = nullptr;
  check(remanence_load(trial.material.c_str(), &law));
  const std::unique_ptr<remanence_law, void (*)(remanence_law *)> owner(law, remanence_free);
  Points arrays(*load(trial.material), 2, n_points);
  const auto evaluate = [&] {
    check((trial.is_B ? remanence_h_from_b : remanence_b_from_h)(
        law, n_points, 2, trial.time_step, arrays.field.data(), arrays.old_state.data(),
        arrays.conjugate.data(), arrays.tangent.data(), arrays.new_state.data(), arrays.loss.data(),
        nullptr));
  };
  const auto aim = [&](const int step) {
    for (std::size_t i = 0; i < arrays.field.size(); ++i)
      arrays.field[i] = field_at(trial, step, i / 2, i % 2);
  };
  aim(0);
  evaluate();
  arrays.commit();
  aim(1);
  return time_of(evaluate, arrays.conjugate);
}

/// With new arrays for the answers, and with `out`.
std::array<Timing, 2> in_python(const Trial &trial, const std::size_t n_points) {
  const Path build = Path(program("")).parent_path().parent_path();
  const Outcome outcome =
      run({"/usr/bin/env", "PYTHONPATH=" + (build / "python").string(), "OMP_NUM_THREADS=1",
           REMANENCE_INTERPRETER, "-B", source("benchmarks/bindings/time_points.py"),
           trial.material, trial.is_B ? "h_from_b" : "b_from_h", fmt::to_string(n_points),
           fmt::to_string(trial.size), fmt::to_string(trial.time_step), fmt::to_string(n_repeats)});
  if (outcome.status != 0)
    throw std::runtime_error(outcome.errors);
  const std::vector<double> numbers = nlohmann::json::parse(outcome.output);
  return {{{numbers.at(0), numbers.at(2)}, {numbers.at(1), numbers.at(2)}}};
}

} // namespace

void bindings(Benchmark &benchmark) {
  const std::size_t n_points = benchmark.coarse ? 2'000 : 1'000'000;
  const std::string steel = source("examples/iron_loss/steel.toml");
  std::vector<Trial> trials = {{"Jiles-Atherton, H from B", "team32", true, 0.03},
                               {"Jiles-Atherton, B from H", "team32", false, 3},
                               {"Hodgdon, H from B", "permalloy", true, 0.02},
                               {"Stop with sheets, H from B", steel, true, 0.03, 1e-4},
                               {"Linear, H from B", "air", true, 1}};
  trials.resize(benchmark.coarse ? 1 : trials.size());
  for (const Trial &trial : trials) {
    Timing cpp, c, python, python_out;
    // By turns, so that a busy spell of the machine does not fall on one language.
    for (int round = 0; round < (benchmark.coarse ? 1 : 2); ++round) {
      cpp.keep_best(in_cpp(trial, n_points));
      c.keep_best(in_c(trial, n_points));
      const auto [fresh, reused] = in_python(trial, n_points);
      python.keep_best(fresh);
      python_out.keep_best(reused);
    }
    Benchmark::heading(trial.name);
    benchmark.compare(trial.name + ": C's answers", c.checksum, cpp.checksum, 1e-9);
    benchmark.compare(trial.name + ": Python's answers", python.checksum, cpp.checksum, 1e-9);
    Benchmark::report("C++, ns for a point", 1e9 * cpp.seconds / static_cast<double>(n_points));
    Benchmark::speed("Python over C++", python.seconds / cpp.seconds,
                     Range::between(-HUGE_VAL, 1.2));
    Benchmark::report("Python with `out` over C++", python_out.seconds / cpp.seconds);
    Benchmark::report("C over C++", c.seconds / cpp.seconds);
  }
}

} // namespace remanence::benchmarks
