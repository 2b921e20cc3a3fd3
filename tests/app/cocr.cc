// A CoCr core whose current returns exactly to zero, which stalls the projection rule.

#include "tests/app/fixture.h"

namespace {

struct CoCrCore : Workbench {
  Path input = source("benchmarks/gapped_core/case.toml");
  std::string remedy = "set turning = \"smooth\" for the material of 'core'";

  static Words settings(const std::string &turning, const Words &more) {
    Words all = {"regions.core={material='cocr-2', axis=[0.924, 0.382], turning='" + turning + "'}",
                 "mesh={file='../../meshes/gapped_core.geo', parameters={lc=0.02}}",
                 "coils.primary.current='189.6 * (0.7 * sin(2 * pi * t) + 0.3 * sin(10 * pi * t))'",
                 "time={end=0.125, steps=2}"};
    all.insert(all.end(), more.begin(), more.end());
    return all;
  }
};

} // namespace

TEST_CASE_METHOD(CoCrCore, "The smooth rule carries a film through zero current", "[cocr]") {
  const Solution run = solve(
      input, out,
      settings("smooth", {"mesh.parameters.lc=0.005", "mesh.order=2", "time={end=1, steps=16}"}));
  CHECK(run.mean_iterations() < 6);
  CHECK(peak(run["newton_iterations"]) <= 12);
  CHECK(run["core.loss_J"].back() > 0);
}

TEST_CASE_METHOD(CoCrCore, "A slow step names the projection rule once", "[cocr]") {
  const Outcome outcome =
      try_solve(input, out, settings("projection", {"solver.max_iterations=2"}), 2);
  const std::string warning = "is slow to converge: the projection rule";
  CHECK_THAT(outcome.errors, CONTAINS(warning) && CONTAINS(remedy));
  CHECK(outcome.errors.find(warning) == outcome.errors.rfind(warning));
}

TEST_CASE_METHOD(CoCrCore, "A failure names the projection rule only if it is in use", "[cocr]") {
  const std::string turning = GENERATE("projection", "smooth");
  const Outcome outcome =
      try_solve(input, out, settings(turning, {"solver={max_iterations=1, max_cutbacks=0}"}));
  CHECK(outcome.status == 1);
  CHECK((outcome.errors.find(remedy) != std::string::npos) == (turning == "projection"));
}
