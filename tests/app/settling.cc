// time.settle. The benchmark `settling` holds it against long runs without it.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>

using remanence::mu0;
using remanence::pi;

TEST_CASE_METHOD(ShellBench, "A choke of 500 periods settles to its exact current", "[settle]") {
  const double inductance = mu0 / (2 * pi) * (0.25 + std::log(3.0)), resistance = inductance / 500;
  const Solution run = solve(
      shell, out,
      {"boundaries.outer='flux-parallel'", "time={period=1, end=40, steps=640, settle=1e-3}",
       fmt::format("coils.c={{turns=1, forward='core', resistance={0}, voltage='{0} + {1} * sin(2 "
                   "* pi * t)'}}",
                   resistance, 2 * pi * inductance)});
  CHECK(run.summary.at("settled").at("period") <= 10);
  const Table settled = read_csv(out / "settled.csv");
  REQUIRE(settled.at("t_s").size() == 16);
  CHECK(settled.at("t_s").back() == run["t_s"].back());
  for (std::size_t row = 0; row < 16; ++row)
    CHECK(settled.at("c.current_A")[row] ==
          Approx(1 - std::cos(2 * pi * settled.at("t_s")[row])).margin(4e-3));
}

TEST_CASE_METHOD(ShellBench, "A run that has not settled says so, and resumes inside a pulse",
                 "[settle]") {
  const Path transformer = source("benchmarks/settling/case.toml");
  const Words settings = {"time.settle=1e-3", "checkpoint.every=1000", "output.fields_every=0"};
  const Solution whole = solve(transformer, scratch / "whole", settings);
  const Outcome cut_short =
      try_solve(transformer, out, joined(settings, {"time.end=0.055", "time.steps=88"}), 2);
  CHECK(cut_short.status == 1);
  CHECK_THAT(cut_short.errors, CONTAINS("has not settled in 2 periods"));
  CHECK_FALSE(exists(out / "settled.csv"));
  REQUIRE(resume(transformer, settings).status == 0);
  const Table resumed = read_csv(out / "history.csv");
  REQUIRE(resumed.at("t_s").size() == whole["t_s"].size());
  for (const char *column : {"primary.voltage_V", "primary.linkage_Wb"})
    CHECK(worst_error(resumed.at(column), whole[column]) < 1e-5);
}

TEST_CASE_METHOD(ShellBench, "Given currents settle only once they repeat", "[settle]") {
  const Words settings = {"time={period=1, end=20, steps=160, settle=0.01}", "mesh.parameters.n=2"};
  const Solution run = solve(
      ring, out, joined(settings, {"coils.wire.current='(t < 5 ? 20 : 200) * sin(2 * pi * t)'"}));
  CHECK(run.summary.at("settled").at("period") == 8);
  CHECK(run.summary.at("settled").at("steered_until_s") == 0);
  check_refusal(ring, joined(settings, {"coils.wire.current='sin(5 * t)'"}),
                {"coils.wire.current", "cannot settle"});
  check_refusal(ring, joined(settings, {"time.steps=150"}), {"time.settle", "7.5 steps"});
  check_refusal(ring, {"time.settle=0.01"}, {"time.settle", "add time.period"});
}
