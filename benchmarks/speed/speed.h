#pragma once

#include "benchmarks/support/benchmark.h"

#include <sys/resource.h>

namespace remanence::benchmarks {

/// Of all the programs that this one has run to their end.
inline rusage usage_of_programs() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage;
}

/// The processor time of the programs that are run while it lives. Other work on the machine
/// disturbs that less than the clock.
class ProgramTimer {
public:
  double seconds() const { return so_far() - start; }

private:
  static double so_far() {
    const rusage usage = usage_of_programs();
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  }

  double start = so_far();
};

void getdp_in_3d(Benchmark &benchmark);
void start_up(Benchmark &benchmark);

} // namespace remanence::benchmarks
