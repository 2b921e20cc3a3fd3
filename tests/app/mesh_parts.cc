#include "tests/app/fixture.h"

namespace {

/// Iron and a coil in air, in unstructured quadrilaterals with curved edges.
const std::string pin_script = R"(SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; Rectangle(2) = {1.5, -0.5, 0, 1, 1}; Disk(3) = {0, 0, 0, 4};
BooleanFragments{ Surface{3}; Delete; }{ Surface{1, 2}; Delete; }
Physical Surface("pin") = {1}; Physical Surface("wire") = {2}; Physical Surface("air") = {3};
Physical Curve("rim") = CombinedBoundary{ Surface{:}; };
Mesh.MeshSizeMax = 1.5; Mesh.SubdivisionAlgorithm = 1; Mesh.ElementOrder = 2;
)";

const std::string pin_case = R"toml(
mesh = { file = "pin.msh", unit = "cm", order = 2 }
materials.steel = { law = "jiles-atherton", Ms = 1.6e6, a = 560, k = 1200, c = 0.1, alpha = 7e-4 }
regions = { pin = "steel", air = "air" }
coils.c = { turns = 1000, forward = "wire", current = "50 * sin(t)" }
boundaries.rim = { B = ["0.1 * t", 0] }
probes.p = ["2 mm", "3 mm"]
forces.f = "pin"
time = { end = 3, steps = 3 }
checkpoint.every = 1
)toml";

} // namespace

TEST_CASE_METHOD(Workbench, "A run passes between a mesh and its parts, with the same answer",
                 "[mesh]") {
  make_mesh(scratch.write("pin.geo", pin_script), 2, {}, scratch / "pin.msh");
  const std::string parts = split_mesh(scratch / "pin.msh", 3, {"-part_ghosts"});
  const Path pin = scratch.write("pin.toml", pin_case);
  const Solution whole = solve(pin, scratch / "whole");

  solve(pin, out, {"time={end=1, steps=1}"});
  const auto resume = [&](const std::string &mesh, const std::string &time, unsigned int n_ranks) {
    const Outcome outcome = run({program("remanence"), "solve", pin, "--output", out, "--resume",
                                 "--set", mesh, "--set", time},
                                n_ranks);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
  };
  resume(parts, "time={end=2, steps=2}", 2);
  resume("mesh.parts=1", "time={end=3, steps=3}", 1);
  const Table resumed = read_csv(out / "history.csv");
  for (const auto &[heading, column] : whole.history) {
    CAPTURE(heading);
    if (peak(column) == 0)
      CHECK(resumed.at(heading) == column);
    else if (heading != "newton_iterations")
      CHECK(worst_error(resumed.at(heading), column) < 1e-6);
  }

  last_write_time(scratch / "pin_2.msh",
                  last_write_time(scratch / "pin_1.msh") - std::chrono::hours(1));
  CHECK_THAT(
      solve(pin, scratch / "old", {parts, "time={end=1, steps=1}"}).summary.at("warnings").dump(),
      CONTAINS("pin_2.msh: it is older than the first part"));

  check_refusal(pin, {parts, "adapt={}"}, {"adapt", "in parts cannot adapt"});
  check_refusal(ball, {parts}, {"mesh.parts", "only a .msh"});
  remove(scratch / "pin.msh");
  check_refusal(pin, {}, {"there is pin_1.msh", "set mesh.parts"});
}
