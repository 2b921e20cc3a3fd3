#pragma once

#include "app/report/plot.h"
#include "benchmarks/support/solve_runner.h"

#include <remanence/parameters.h>

#include <optional>

namespace remanence::benchmarks {

using internal::Plot;
using internal::Series;

/// Prints each result beside its reference, and counts those outside their tolerance.
class Benchmark {
public:
  Benchmark(Path folder, bool coarse) : folder(std::move(folder)), coarse(coarse) {}

  /// Where results and plots go.
  Path folder;
  /// The quick version, which the tests run.
  bool coarse;

  static void heading(const std::string &text);
  /// To a relative tolerance.
  void compare(const std::string &name, double result, double reference, double tolerance,
               const std::string &remark = "");
  void at_most(const std::string &name, double result, double limit,
               const std::string &remark = "");
  void at_least(const std::string &name, double result, double limit,
                const std::string &remark = "");
  /// A figure that has no tolerance.
  static void report(const std::string &name, double result, const std::string &remark = "");

  /// A figure of speed beside its target. It depends on the machine, so it never fails the run.
  static void speed(const std::string &name, double result, const Range &target,
                    const std::string &remark = "");

  void save(const std::string &name, const std::vector<Plot> &plots,
            unsigned int n_columns = 2) const;

  /// Prints the count, and returns the exit status.
  int finish() const;

private:
  void judge(const std::string &name, double result, bool passed, const std::string &against,
             const std::string &remark);

  unsigned int n_passed = 0, n_failed = 0;
};

/// The folder of other people's measurements. If there is none, it says that they are skipped.
std::optional<Path> data_folder();

double peak(const std::vector<double> &values);
/// The largest and the RMS difference, as shares of the reference's peak.
double worst_error(const std::vector<double> &result, const std::vector<double> &reference);
double rms_error(const std::vector<double> &result, const std::vector<double> &reference);

void adaptive(Benchmark &benchmark);
void gapped_core(Benchmark &benchmark);
void exact_solutions(Benchmark &benchmark);
void getdp(Benchmark &benchmark);
void laws(Benchmark &benchmark);
void overhead(Benchmark &benchmark);
void scaling(Benchmark &benchmark);
void papers(Benchmark &benchmark);
void examples(Benchmark &benchmark);
void fitting(Benchmark &benchmark);
void thin_film(Benchmark &benchmark);
void devices(Benchmark &benchmark);
void team13(Benchmark &benchmark);
void team20(Benchmark &benchmark);
void team32(Benchmark &benchmark);

} // namespace remanence::benchmarks
