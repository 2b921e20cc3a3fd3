// What a command that needs no mesh costs, against the same in the program that has the solver.

#include "benchmarks/speed/speed.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

struct Start {
  double seconds, megabytes;
  std::string output;
};

Start start(const std::string &name, const int n_runs) {
  const ProgramTimer timer;
  std::string output;
  for (int i = 0; i < n_runs; ++i)
    output = run({program(name), "materials"}).output;
  return {timer.seconds() / n_runs, 1024e-6 * static_cast<double>(usage_of_programs().ru_maxrss),
          output};
}

} // namespace

void start_up(Benchmark &benchmark) {
  // The peak of memory is that of all programs so far, so the smaller goes first.
  const int n_runs = benchmark.coarse ? 1 : 5;
  const Start small = start("remanence", n_runs), large = start("remanence-solver", n_runs);
  benchmark.at_least("Both list the same materials",
                     !small.output.empty() && small.output == large.output ? 1 : 0, 1);
  Benchmark::speed("Time without the solver, over that with it", small.seconds / large.seconds,
                   {-Range::unbounded, 0.1},
                   fmt::format("{:.3f} s against {:.3f} s", small.seconds, large.seconds));
  Benchmark::speed("Memory without the solver, over that with it",
                   small.megabytes / large.megabytes, {-Range::unbounded, 0.1},
                   fmt::format("{:.1f} MB against {:.0f} MB", small.megabytes, large.megabytes));
}

} // namespace remanence::benchmarks
