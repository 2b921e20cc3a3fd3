#pragma once

#include "app/report/plot.h"
#include "benchmarks/support/data_folder.h"
#include "benchmarks/support/solve_runner.h"

#include <remanence/parameters.h>

#include <functional>
#include <optional>
#include <set>

namespace remanence::benchmarks {

using internal::Plot;
using internal::Series;

/// The last recorded result of each check that is known to miss its target, by the check's name.
using KnownMisses = std::map<std::string, double>;

struct Seeds {
  unsigned int first, last;
};

/// Prints each result beside its reference, and counts those outside their tolerance. A known miss
/// is counted apart, and fails if it is further from its target than recorded.
class Benchmark {
public:
  Benchmark(Path folder, bool coarse, KnownMisses known_misses = {})
      : folder(std::move(folder)), coarse(coarse), known_misses(std::move(known_misses)) {}

  /// Where results and plots go.
  Path folder;
  /// The quick version, which the tests run.
  bool coarse;
  /// The tests run a benchmark's comparisons with measurements apart from its other checks, so
  /// that those count without the data.
  bool runs_measured_part = true, runs_own_part = true;
  /// For a benchmark that draws its cases, if the user chose them.
  std::optional<Seeds> seeds;

  /// The folder of other people's measurements. If there is none, the run ends as skipped.
  std::optional<Path> data();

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

  /// Prints the counts, and returns the exit status.
  int finish() const;

private:
  /// How far a result is beyond its target: not positive if it meets it.
  using Excess = std::function<double(double result)>;

  void judge(const std::string &name, double result, const Excess &excess,
             const std::string &against, const std::string &remark);

  KnownMisses known_misses;
  std::set<std::string> judged;
  unsigned int n_passed = 0, n_failed = 0, n_known = 0;
  bool lacks_data = false;
};

double peak(const std::vector<double> &values);
/// The largest and the RMS difference, as shares of the reference's peak.
double worst_error(const std::vector<double> &result, const std::vector<double> &reference);
double rms_error(const std::vector<double> &result, const std::vector<double> &reference);

void adaptive(Benchmark &benchmark);
void bindings(Benchmark &benchmark);
void coils(Benchmark &benchmark);
void eddy_currents(Benchmark &benchmark);
void energy(Benchmark &benchmark);
void gapped_core(Benchmark &benchmark);
void exact_solutions(Benchmark &benchmark);
void getdp(Benchmark &benchmark);
void iron_loss(Benchmark &benchmark);
void laws(Benchmark &benchmark);
void machines(Benchmark &benchmark);
void motor(Benchmark &benchmark);
void open_space(Benchmark &benchmark);
void overhead(Benchmark &benchmark);
void parts(Benchmark &benchmark);
void robustness(Benchmark &benchmark);
void scaling(Benchmark &benchmark);
void settling(Benchmark &benchmark);
void sheets(Benchmark &benchmark);
void papers(Benchmark &benchmark);
void examples(Benchmark &benchmark);
void fitting(Benchmark &benchmark);
void thin_film(Benchmark &benchmark);
void devices(Benchmark &benchmark);
void team13(Benchmark &benchmark);
void team20(Benchmark &benchmark);
void team32(Benchmark &benchmark);
void team32_in_3d(Benchmark &benchmark);

} // namespace remanence::benchmarks
