// The benchmarks' judge must be able to fail.

#include "benchmarks/support/benchmark.h"
#include "tests/support/catch.h"

#include <cmath>

using remanence::benchmarks::Benchmark;

TEST_CASE("A known miss fails once it is further from its target than recorded") {
  // Each is recorded at 1 beyond its target.
  const auto status_at = [](const double low, const double high, const double near) {
    Benchmark benchmark("", true, {{"low", 5}, {"high", 3}, {"near", 12}});
    benchmark.at_most("low", low, 4);
    benchmark.at_least("high", high, 4);
    benchmark.compare("near", near, 10, 0.1);
    return benchmark.finish();
  };
  CHECK(status_at(5, 3, 12) == 0);
  CHECK(status_at(4, 4, 10) == 0);
  CHECK(status_at(5.01, 3, 12) == 1);
  CHECK(status_at(5, 2.99, 12) == 1);
  CHECK(status_at(5, 3, 12.01) == 1);
  CHECK(status_at(5, 3, 7.99) == 1);
  CHECK(status_at(std::nan(""), 3, 12) == 1);
}

TEST_CASE("A miss that is not listed fails, and so does a listed check that is dropped") {
  Benchmark unlisted("", true);
  unlisted.at_most("error", 4.01, 4);
  CHECK(unlisted.finish() == 1);
  CHECK(Benchmark("", true, {{"error", 5}}).finish() == 1);
}
