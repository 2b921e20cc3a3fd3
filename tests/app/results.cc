// Sections, forces and 3D coils on meshes that make them hard.

#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace {

struct ResultBench : Workbench {
  Path model(const std::string &script, const std::string &keys) const {
    scratch.write("model.geo", "SetFactory(\"OpenCASCADE\");\n" + script);
    return scratch.write("case.toml", "mesh.file = 'model.geo'\n"
                                      "materials.iron = { law = 'linear', mu_r = 5000 }\n" +
                                          keys);
  }

  /// A box of air, 0.2 m wide, in cells of 20 mm.
  Path coil_in_box(const std::string &sizes) const {
    return model("Box(1) = {-0.1, -0.1, -0.1, 0.2, 0.2, 0.2}; Mesh.MeshSizeMax = 0.02;\n"
                 "Physical Volume(\"air\") = {1}; Physical Surface(\"sides\") = {1:4};\n"
                 "Physical Surface(\"ends\") = {5, 6};\n",
                 "mesh.geometry = '3d'\nregions.air = 'air'\nprobes.p = [0, 0, 0]\n"
                 "boundaries = { sides = 'flux-parallel', ends = 'flux-parallel' }\n"
                 "coils.c = { turns = 100, current = 1, " +
                     sizes + " }\n");
  }
};

} // namespace

TEST_CASE_METHOD(ResultBench, "A section across a thin sheet has its exact flux in 2D",
                 "[result]") {
  // The sides carry the flux of 1 mT, and H is uniform.
  const Path sheet = model(R"(
Rectangle(1) = {0.01007, 0, 0, 0.00035, 0.01}; Rectangle(2) = {0, 0, 0, 0.1, 0.01}; Coherence;
air() = Surface{:}; air() -= {1}; Physical Surface("sheet") = {1}; Physical Surface("air") = air();
Physical Curve("sides") = {Curve In BoundingBox{-1, -1, -1, 0.001, 1, 1}, Curve In BoundingBox{0.09, -1, -1, 1, 1, 1}};
Mesh.MeshSizeMax = 0.005;
)",
                           R"(regions = { sheet = "iron", air = "air" }
boundaries.sides = { B = [0, 0.001] }
sections.all = { from = [0, 0.005], to = [0.10001, 0.005] }
sections.most = { from = [0.0521, 0.009], to = [0.0033, 0.002] }
)");
  for (const bool has_axis : {false, true}) {
    const auto width = [&](double from, double to) {
      return has_axis ? remanence::pi * (to * to - from * from) : to - from;
    };
    const auto permeance = [&](double from, double to) {
      return width(from, to) + 4999 * width(0.01007, 0.01042);
    };
    for (const char *order : {"mesh.order=1", "mesh.order=2"}) {
      CAPTURE(has_axis, order);
      const Solution run = solve(
          sheet, out, {order, has_axis ? "mesh.geometry=axisymmetric" : "mesh.geometry=planar"}, 2);
      CHECK(run["all.flux_Wb"][0] == Approx(1e-3 * width(0, 0.1)).epsilon(1e-4));
      CHECK(run["most.flux_Wb"][0] ==
            Approx(-1e-3 * width(0, 0.1) * permeance(0.0033, 0.0521) / permeance(0, 0.1))
                .epsilon(1e-7));
    }
  }
  check_refusal(sheet, {"sections.all.to=[0.2, 0]"}, {"sections.all", "outside the mesh"});
}

TEST_CASE_METHOD(ResultBench, "A section across a sheet or a round rod has its exact flux in 3D",
                 "[result]") {
  const auto [core, area, cells, tolerance] =
      GENERATE(table<std::string, double, std::string, double>({
          {"Box(1) = {0.31, 0, 0, 0.02, 1, 1};", 0.02, "", 1e-7},
          {"Box(1) = {0.31, 0, 0, 0.02, 1, 1};", 0.02, "Mesh.SubdivisionAlgorithm = 2;", 1e-7},
          {"Cylinder(1) = {0.4, 0.5, 0, 0, 0, 1, 0.2};", remanence::pi * 0.04, "", 3e-3},
      }));
  CAPTURE(core, cells);
  const Path box = model(core + cells + R"(
Box(2) = {0, 0, 0, 1, 1, 1}; Coherence; air() = Volume{:}; air() -= {1};
Physical Volume("core") = {1}; Physical Volume("air") = air();
Physical Surface("ends") = {Surface In BoundingBox{-1, -1, -1, 2, 2, 0.01}, Surface In BoundingBox{-1, -1, 0.99, 2, 2, 2}};
MeshSize{PointsOf{Volume{:};}} = 0.5; Mesh.MeshSizeFromCurvature = 12;
)",
                         R"(mesh.geometry = "3d"
regions = { core = "iron", air = "air" }
boundaries.ends = { B = [0, 0, 0.001] }
sections.inside = { from = [0.9, 1, 0.37], to = [0.1, 0, 0.37] }
sections.end = { from = [0.1, 0, 0], to = [0.9, 1, 0] }
)");
  const Solution run = solve(box, out, {cells.empty() ? "mesh.order=2" : "mesh.order=1"}, 2);
  for (const char *column : {"inside.flux_Wb", "end.flux_Wb"})
    CHECK(run[column][0] == Approx(1e-3 * (0.8 + 4999 * area)).epsilon(tolerance));
  check_refusal(box, {"sections.end.to=[1.9, 1, 0]"}, {"sections.end", "50 % of it is outside"});
}

TEST_CASE_METHOD(ResultBench, "A 3D coil that the mesh does not suit is caught", "[result]") {
  const auto warnings = [&](const std::string &sizes) {
    return solve(coil_in_box(sizes), out).summary.at("warnings").dump();
  };
  CHECK(warnings("inner_radius = 0.03, outer_radius = 0.08, height = 0.12") == "[]");
  CHECK_THAT(warnings("inner_radius = 0.05, outer_radius = 0.051, height = 0.001"),
             CONTAINS("do not resolve its cross-section"));
  CHECK_THAT(warnings("inner_radius = 0.008, outer_radius = 0.016, height = 0.1"),
             CONTAINS("do not resolve it"));
  CHECK_THAT(warnings("inner_radius = 0.05, outer_radius = 0.3, height = 0.04"),
             CONTAINS("of its turns outside the mesh"));
  CHECK_THAT(warnings("inner_radius = 0.05, outer_radius = 0.07, height = 40"),
             CONTAINS("check its height"));
  const Path in_bore = coil_in_box("inner_radius = 20, outer_radius = 30, height = 40");
  check_refusal(in_bore, {}, {"'c'", "in its bore", "bare numbers are metres"}, 2);
  CHECK(solve(in_bore, out, {"boundaries.ends=flux-normal"})["p.Hz_A_per_m"][0] == Approx(2.5));
}

TEST_CASE_METHOD(ResultBench, "A force leaves out a winding in its layer, in 2D", "[result]") {
  // A body of air feels nothing, and the winding beside it feels its whole J x B.
  const Path beside = model(R"(
Rectangle(1) = {1, 0, 0, 1, 1}; Rectangle(2) = {2, 0.5, 0, 1, 1}; Rectangle(3) = {0, -2, 0, 5, 5};
Coherence; MeshSize{:} = 0.25; Physical Curve("outer") = Abs(CombinedBoundary{Surface{:};});
Physical Surface("body") = {1}; Physical Surface("winding") = {2}; Physical Surface("air") = {3};
)",
                            R"(mesh.order = 2
regions = { body = "air", air = { material = "air", mu_r = 1.0000004 } }
boundaries.outer = { B = [0, 0.1] }
coils.c = { turns = 1, current = 1e4, forward = "winding" }
forces = { body = "body", winding = "winding" }
)");
  const Solution planar = solve(beside, out, {}, 2);
  CHECK(planar["winding.Fx_N"][0] == Approx(-1e3).epsilon(1e-3));
  for (const char *column : {"body.Fx_N", "body.Fy_N", "body.Tz_Nm"})
    CHECK(std::abs(planar[column][0]) < 0.1);
  const Solution round = solve(beside, out, {"mesh.geometry=axisymmetric"});
  CHECK(std::abs(round["body.Fy_N"][0]) < 1e-2 * std::abs(round["winding.Fy_N"][0]));
}

TEST_CASE_METHOD(ResultBench, "A plunger in an unmeshed coil feels its axisymmetric twin's force",
                 "[result]") {
  const std::string sizes = R"geo(
Field[1] = MathEval; Field[1].F = Sprintf("%g * (1 + (x^2 + y^2 + z^2) / 0.002)", size);
Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0;
)geo",
                    keys = R"(mesh.order = 2
regions = { core = "iron", air = "air" }
boundaries.far = "flux-parallel"
forces.f = "core"
)";
  const double twin = solve(model(R"(size = 0.001;
Rectangle(1) = {0, 0, 0, 0.009, 0.04}; Rectangle(2) = {0.01, -0.02, 0, 0.01, 0.04};
Rectangle(3) = {0, -0.1, 0, 0.1, 0.22}; Coherence; Physical Curve("far") = CombinedBoundary{Surface{:};};
Physical Surface("core") = {1}; Physical Surface("coil") = {2}; Physical Surface("air") = {3};
)" + sizes,
                                  keys),
                            out,
                            {"mesh.geometry=axisymmetric",
                             "coils.c={turns=1000, current=1, forward='coil'}"})["f.Fy_N"][0];
  const Path quarter = model(R"(size = 0.004;
Cylinder(1) = {0, 0, 0, 0, 0, 0.04, 0.009, Pi / 2}; Cylinder(2) = {0, 0, -0.1, 0, 0, 0.22, 0.1, Pi / 2};
Coherence; Physical Volume("core") = {1}; Physical Volume("air") = {2};
Physical Surface("far") = CombinedBoundary{Volume{:};};
)" + sizes,
                             keys);
  Words settings = {
      "mesh.geometry=3d",
      "coils.c={turns=1000, current=1, inner_radius=0.01, outer_radius=0.02, height=0.04}"};
  CHECK(4 * solve(quarter, out, settings, 2)["f.Fz_N"][0] == Approx(twin).epsilon(0.04));
  settings.emplace_back("regions.core='air'");
  CHECK(std::abs(4 * solve(quarter, out, settings)["f.Fz_N"][0] / twin) < 0.003);
}
