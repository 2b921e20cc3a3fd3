// The figures that the programs in benchmarks/references/ make without this library.
#pragma once

#include "benchmarks/support/benchmark.h"
#include "material/io/text_file.h"

namespace remanence::benchmarks {

/// Those from one paper's equations.
class References {
public:
  References(Benchmark &benchmark, const std::string &paper)
      : benchmark(benchmark),
        figures(
            nlohmann::json::parse(internal::read_text(source("benchmarks/references/figures.json")))
                .at(paper)) {}

  double operator[](const std::string &name) const { return figures.at(name).get<double>(); }

  /// With the figure of that name, to a relative tolerance.
  void compare(const std::string &name, const double result, const double tolerance,
               const std::string &remark = "") const {
    benchmark.compare(name, result, (*this)[name], tolerance, remark);
  }

private:
  Benchmark &benchmark;
  nlohmann::json figures;
};

} // namespace remanence::benchmarks
