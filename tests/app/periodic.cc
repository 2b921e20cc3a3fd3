#include "tests/app/machine_bench.h"

#include <remanence/constants.h>

namespace {

/// A metre of a layer of current on one of air. Its two ends have different nodes.
const std::string strip_script = R"(
Point(1) = {0, 0, 0, 0.11}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {1, 1, 0, 0.2};
Point(4) = {0, 1, 0, 0.4}; Point(5) = {1, 2, 0, 0.15}; Point(6) = {0, 2, 0, 0.5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {3, 5}; Line(6) = {5, 6}; Line(7) = {6, 4};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Curve Loop(2) = {-3, 5, 6, 7}; Plane Surface(2) = {2};
Physical Surface("air") = {1}; Physical Surface("layer") = {2};
Physical Curve("floor") = {1}; Physical Curve("roof") = {6};
Physical Curve("left") = {4, 7}; Physical Curve("right") = {2, 5};
)";

const std::string strip_case = R"toml(
mesh = { file = "strip.geo", order = 2 }
regions.air = "air"
coils.sheet = { turns = 1, forward = "layer", current = 1 }
boundaries = { floor = "flux-parallel", roof = "flux-normal", left = { periodic = "right" } }
probes = { low = [0.99, 0.37], high = [0.01, 1.75] }
sections.gap = { from = [0.5, 0], to = [0.5, 1] }
)toml";

} // namespace

TEST_CASE_METHOD(MachineBench, "Shifted sides with other nodes pass an exact field", "[rotor]") {
  scratch.write("strip.geo", strip_script);
  const Path strip = scratch.write("strip.toml", strip_case);
  for (const unsigned int n_ranks : {1, 2}) {
    const Solution run = solve(strip, out, {"mesh.sectors=3"}, n_ranks);
    CHECK(run["low.Hx_A_per_m"][0] == Approx(1));
    CHECK(run["high.Hx_A_per_m"][0] == Approx(0.25));
    CHECK(run["sheet.linkage_Wb"][0] / remanence::mu0 == Approx(3 * (1 + 1.0 / 3)));
    CHECK(std::abs(run["gap.flux_Wb"][0]) / remanence::mu0 == Approx(1)); // of one copy
  }
  check_refusal(strip, {"boundaries={ left = { periodic = 'floor' } }"},
                {"nothing that corresponds"});
}

TEST_CASE_METHOD(MachineBench, "A sector is the whole machine, whatever lies outside it",
                 "[rotor]") {
  const Words half = {"mesh.parameters.quadrants=2", "mesh.sectors=2", "coils.phase.turns=50",
                      "boundaries.first={ periodic = 'last' }"};
  const Words drawn_apart = joined(two_circles, {"mesh.parameters.turn=130"});
  for (const char *outside : {"open", "flux-normal"}) {
    CAPTURE(outside);
    // A weak stator, so that the outside matters, and a rotor that passes several poles.
    const Words settings = {std::string("boundaries.outer=") + outside,
                            "materials.iron={ law = 'linear', mu_r = 5 }", "rotor.angle='1000 * t'",
                            "time={ end = 0.004, steps = 8 }", "forces.rotor=['hub', 'ring']"};
    const Solution reference = solve(whole, out, settings);
    const Words columns = {"rotor.Tz_Nm", "phase.current_A", "ring.loss_J", "energy_J"};
    check_alike(solve(whole, out, joined(settings, half), 2), reference, columns, 2e-3);
    const Solution quarter = solve(pole, out, joined(settings, drawn_apart), 2);
    check_alike(quarter, reference, columns, 2e-3);
    CHECK(peak(quarter["rotor.Fx_N"]) == 0);
  }
}

TEST_CASE_METHOD(MachineBench, "Sides that cannot be periodic are refused", "[rotor]") {
  check_refusal(pole, {"mesh.sectors=8"}, {"4 such sectors", "make it 4"});
  check_refusal(whole, {"mesh.sectors=4"}, {"mesh.sectors", "no boundary is periodic"});
  check_refusal(pole, {"boundaries.last={ periodic = 'last' }"}, {"the boundary itself"});
  check_refusal(pole, {"boundaries.first={ antiperiodic = 'last' }"}, {"takes one line"});
  check_refusal(pole, {"boundaries.first='flux-parallel'"}, {"boundaries."});
  check_refusal(pole, {"boundaries.outer={ B = [1, 0] }"}, {"applied field", "periodic"});
  check_refusal(pole, {"regions.ring.insulated=true"}, {"meets a periodic side"}, 2);
  check_refusal(pole, joined(two_circles, {"forces.stator=['stator', 'go']", "mesh.order=1"}),
                {"forces.stator", "differs on the two periodic sides"});
}
