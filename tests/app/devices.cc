#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <cmath>

using remanence::mu0;
using remanence::pi;

namespace {

struct DeviceBench : Workbench {
  Path sphere = source("benchmarks/devices/sphere.toml");
};

} // namespace

TEST_CASE_METHOD(DeviceBench, "A periodic table repeats, and the loss is given by cycle",
                 "[device]") {
  const Path table = scratch.write("i.csv", "t (s),i (A)\n0,0\n0.25,30\n0.5,0\n0.75,-30\n");
  const Solution run = solve(ring, out,
                             {"time={end=3.5, steps=28, period=1}",
                              "coils.wire.current={file='" + table.string() + "', period=1}"});
  CHECK(run["wire.current_A"][22] == Approx(-15));
  const std::vector<double> losses = run.summary.at("loss_per_cycle_J").at("ring");
  REQUIRE(losses.size() == 3);
  CHECK(losses[2] == Approx(run["ring.loss_J"][23] - run["ring.loss_J"][15]));
}

TEST_CASE_METHOD(DeviceBench, "Force, torque, flux and lines have their exact values in 2D",
                 "[device]") {
  const std::string mesh = file_setting("mesh.file", "disc.geo", R"(SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 3}; Coherence; MeshSize{:} = 0.25;
Physical Surface("ball") = {1}; Physical Surface("air") = {2}; Physical Curve("outer") = Abs(CombinedBoundary{Surface{:};});
)");
  const Words common = {mesh, "mesh.order=2", "boundaries={outer={B=[0, 0.1]}}",
                        "forces.f={regions='ball', about=[0, 2]}"};
  Words wire = common, magnet = common;
  wire.insert(wire.end(), {"regions={air='air'}", "coils.c={turns=1, forward='ball', current=1e4}",
                           "sections.s={from=[-2, 0.3], to=[2, 0.3]}",
                           "lines.l={from=[1.5, 0], to=[2.5, 0], points=3}"});
  const Solution pushed = solve(ball, out, wire, 2);
  CHECK(pushed["f.Fx_N"][0] == Approx(-1e3).epsilon(1e-3));
  CHECK(pushed["f.Tz_Nm"][0] == Approx(-2e3).epsilon(1e-3));
  CHECK(pushed["s.flux_Wb"][0] == Approx(0.4).epsilon(1e-3));
  CHECK(read_csv(out / "lines.csv").at("By_T").at(1) ==
        Approx(0.1 + mu0 * 1e4 / (4 * pi)).epsilon(1e-4));
  magnet.emplace_back("materials.iron={law='linear', mu_r=1, remanence=[0.2, 0]}");
  CHECK(solve(ball, out, magnet)["f.Tz_Nm"][0] == Approx(pi * 0.2 * 0.1 / mu0).epsilon(2e-3));
  check_refusal(ring, {"forces.f='air'"}, {"forces.f", "not plain air"});
}

TEST_CASE_METHOD(DeviceBench, "A permeable sphere of tetrahedra has its exact field", "[device]") {
  const double exact = 0.1 * 150 / 52 / (1 - 49.0 / 52 / 1000);
  for (const auto &[size, order, tolerance] :
       {std::tuple("0.12", "1", 0.03), std::tuple("0.25", "2", 0.005)}) {
    CAPTURE(order);
    const Solution run =
        solve(sphere, out,
              {std::string("mesh.parameters.size=") + size, std::string("mesh.order=") + order,
               "output.fields_every=1", "sections.s={from=[0, -0.5, 0], to=[0, 0.5, 0.5]}"},
              2);
    CHECK(run["inside.Bx_T"][0] == Approx(exact).epsilon(tolerance));
    CHECK(run["s.flux_Wb"][0] == Approx(exact / 2).epsilon(tolerance));
  }
}

TEST_CASE_METHOD(DeviceBench, "A permeable cylinder of hexahedra has its exact field", "[device]") {
  const std::string mesh = file_setting("mesh.file", "slab.geo",
                                        read_text(source("meshes/ball.geo")) + R"(Delete Physicals;
Extrude {0, 0, 1} { Surface{1:5}; Layers{2}; Recombine; }
ends() = {Surface In BoundingBox{-9, -9, -0.1, 9, 9, 0.1}, Surface In BoundingBox{-9, -9, 0.9, 9, 9, 1.1}};
outer() = Abs(CombinedBoundary{ Volume{:}; });
outer() -= ends();
Physical Volume("ball") = {1:3}; Physical Volume("air") = {4, 5}; Physical Surface("middle") = ends();
side() = Surface In BoundingBox{-0.01, -9, -9, 0.01, 9, 9};
outer() -= side();
Physical Surface("side") = side(); Physical Surface("outer") = outer();
)");
  for (const auto &[order, tolerance] :
       {std::pair("mesh.order=1", 0.02), std::pair("mesh.order=2", 0.001)})
    CHECK(
        solve(sphere, out,
              {mesh, order, "mesh.parameters={quadrilaterals=1, n=6}",
               "probes.inside=[0.2, 0.1, 0.3]", "output.fields_every=1",
               "boundaries={outer={B=[0, 0.1, 0]}, middle='flux-parallel', side='flux-parallel'}"},
              2)["inside.By_T"][0] ==
        Approx(0.1 * 100 / 51 / (1 - 49.0 / 51 / 9)).epsilon(tolerance));
}

TEST_CASE_METHOD(DeviceBench, "A tilted coil has its exact field on the axis", "[device]") {
  const std::string coil = "coils.c={turns=100, current=1, centre=[0.1, 0, 0], axis=[3, 4, 0], "
                           "inner_radius=0.5, outer_radius=0.9, height=0.8}";
  const Words settings = {"regions.ball='air'",
                          "boundaries={outer='flux-parallel', middle='flux-parallel'}",
                          "mesh.parameters.size=0.17", "probes.inside=[0.1, 0, 0]", coil};
  const Solution run = solve(sphere, out, settings);
  const double H = 100 / (0.4 * 0.8) * 0.4 *
                   std::log((0.9 + std::hypot(0.9, 0.4)) / (0.5 + std::hypot(0.5, 0.4)));
  CHECK(run["inside.Hx_A_per_m"][0] == Approx(0.6 * H).epsilon(0.02));
  CHECK(run["inside.Hy_A_per_m"][0] == Approx(0.8 * H).epsilon(0.02));
  check_refusal(sphere, {coil, "mesh.order=1", "boundaries={middle='flux-normal'}"},
                {"boundaries.middle", "cuts the coil"}, 2);
}
