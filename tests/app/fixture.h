#pragma once

#include "benchmarks/support/benchmark.h"
#include "material/io/text_file.h"
#include "tests/support/catch.h"

#include <algorithm>

using namespace remanence::benchmarks;
using remanence::internal::read_text;

/// A scratch folder, and the two small cases of the exact benchmark to vary.
struct Workbench {
  ScratchFolder scratch;
  Path out = scratch / "out";
  Path ring = source("benchmarks/exact/ring.toml");
  Path ball = source("benchmarks/exact/ball.toml");

  /// A --set that points `key` at a new file.
  std::string file_setting(const std::string &key, const std::string &name,
                           const std::string &content) const {
    return key + "='" + scratch.write(name, content).string() + "'";
  }

  /// Checks for exit status 2 and one line that holds every phrase.
  static void check_refusal(const Outcome &outcome, const Words &phrases) {
    CAPTURE(outcome.errors);
    CHECK(outcome.status == 2);
    const std::size_t start = outcome.errors.find("error: ");
    REQUIRE(start != std::string::npos);
    const std::string message = outcome.errors.substr(start);
    CHECK(std::count(message.begin(), message.end(), '\n') == 1);
    for (const std::string &phrase : phrases)
      CHECK_THAT(message, CONTAINS(phrase));
  }

  void check_refusal(const Path &case_file, const Words &settings, const Words &phrases,
                     unsigned int n_ranks = 1) const {
    check_refusal(try_solve(case_file, out, settings, n_ranks), phrases);
  }
};
