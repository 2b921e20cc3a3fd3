// Open boundaries. The benchmark `open-space` has the magnets and the applied field.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>

using remanence::mu0;
using remanence::pi;

// A remanence that is the gradient of a harmonic polynomial of degree l leaves
// B = (l + 1) / (2 l + 1) of itself in a sphere.
TEST_CASE_METHOD(ShellBench, "A quadrupole passes an open boundary with hanging nodes on two ranks",
                 "[open]") {
  const Words settings = joined(
      joined(shell_mesh("3d", 3), ball_of("{law='linear', mu_r=1, remanence=['y', 'x', 0]}")),
      {"mesh.parameters.quadrilaterals=1", "mesh.parameters.size=0.7", "mesh.parameters.bore=0.7",
       "adapt={tolerance=1e-4, max_level=1, max_cells=600}", "boundaries.x0='flux-normal'",
       "probes.core=[0.3, 0.2, 0.1]"});
  CHECK(solve(shell, out, settings, 2)["core.By_T"][0] == Approx(0.3 * 3 / 5).epsilon(2e-3));
}

TEST_CASE_METHOD(ShellBench, "A net current in a plane returns on the open circle", "[open]") {
  const Solution run =
      solve(shell, out, {"coils.c={turns=1, forward='core', voltage=1, resistance=0}"});
  const double inductance = mu0 / (2 * pi) * (0.25 + std::log(3.0));
  CHECK(run["c.current_A"][0] == Approx(1 / inductance).epsilon(2e-3));
  CHECK_THAT(run.summary.at("warnings").dump(), CONTAINS("has no return"));
}

TEST_CASE_METHOD(ShellBench, "A coil in an open sphere has its exact field", "[open]") {
  const auto with_coil = [](const double outer_radius, const double size) {
    return joined(shell_mesh("3d", 3),
                  {"probes.core=[0, 0, 0]", fmt::format("mesh.parameters.size={}", size),
                   fmt::format("coils.c={{turns=100, current=1, axis=[0, 1, 0], inner_radius=0.5, "
                               "height=0.8, outer_radius={}}}",
                               outer_radius)});
  };
  const double H =
      100 / 0.8 * std::log((0.9 + std::hypot(0.9, 0.4)) / (0.5 + std::hypot(0.5, 0.4)));
  CHECK(solve(shell, out, with_coil(0.9, 0.15))["core.Hy_A_per_m"][0] == Approx(H).epsilon(0.01));
  check_refusal(shell, with_coil(1.46, 0.3), {"boundaries.outer", "reaches 1.51 m"});
}

TEST_CASE_METHOD(ShellBench, "A boundary that cannot be open is refused", "[open]") {
  const auto check_quarter = [&](const std::string &setting, const Words &phrases) {
    check_refusal(shell, joined(shell_mesh("planar", 2), {setting}), phrases);
  };
  check_quarter("boundaries={x0='open'}", {"boundaries.x0", "flat"});
  check_quarter("boundaries.x0='open'", {"is no circle"});
  check_quarter("boundaries.outer={open=true, B=[0.1, 0]}",
                {"boundaries.outer", "applied field", "plane that it meets"});
  check_quarter("boundaries.y0={B=[0, 0.1]}", {"boundaries.y0", "open = true"});
  check_quarter("forces.f='air'", {"forces.f", "touches the open"});
  const auto disc_less = [&](const std::string &hole, const std::string &curves) {
    return Words{file_setting("mesh.file", "cut.geo",
                              fmt::format(R"(SetFactory("OpenCASCADE");
Disk(1) = {{0, 0, 0, 1}}; {};
BooleanDifference(3) = {{ Surface{{1}}; Delete; }}{{ Surface{{2}}; Delete; }}; MeshSize{{:}} = 0.1;
open() = Curve{{:}}; {}; Physical Surface("air") = {{3}}; Physical Curve("outer") = open();
)",
                                          hole, curves)),
                 "regions={air='air'}"};
  };
  check_refusal(shell,
                disc_less("Disk(2) = {0, 0, 0, 0.5}",
                          "open() = Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1}"),
                {"the mesh lies outside it"});
  check_refusal(shell,
                disc_less("Rectangle(2) = {-2, -2, 0, 2.3, 4}",
                          "open() -= Curve In BoundingBox{0.2, -2, -1, 0.4, 2, 1}"),
                {"no plane through its centre"});
}

TEST_CASE_METHOD(ShellBench, "A path in cells that smear its section is warned of", "[open]") {
  std::string points;
  for (int i = 0; i <= 24; ++i)
    points += fmt::format("[{:.6f}, 0, {:.6f}],", 0.7 * std::cos(pi * (i % 24) / 12),
                          -0.7 * std::sin(pi * (i % 24) / 12));
  const Solution run =
      solve(shell, out,
            joined(shell_mesh("3d", 3),
                   {"mesh.parameters.size=0.2",
                    "coils.c={turns=1, current=1, radius=0.1, path=[" + points + "]}"}));
  const double inductance = mu0 * 0.7 * (std::log(8 * 0.7 / 0.1) - 1.75);
  CHECK(8 * run["c.linkage_Wb"][0] < 0.9 * inductance);
  CHECK_THAT(run.summary.at("warnings").dump(), CONTAINS("do not resolve its section"));
}

TEST_CASE_METHOD(ShellBench, "A magnet's coenergy in an applied field is m . B", "[open]") {
  const std::string geometry = GENERATE("planar", "axisymmetric", "3d");
  CAPTURE(geometry);
  const bool is_solid = geometry == "3d";
  const std::string z = is_solid ? ", 0" : "";
  Words settings =
      joined(shell_mesh(geometry, is_solid ? 3 : 2), ball_of("{law='linear', mu_r=1}"));
  settings.insert(settings.end(), {"mesh.parameters.size=0.4",
                                   "boundaries.outer={open=true, B=[0, 0.1" + z + "]}"});
  const auto solved = [&](const std::string &remanence) {
    return solve(shell, out,
                 joined(settings, {"materials.ball.remanence=[0, " + remanence + z + "]"}));
  };
  const Solution along = solved("1"), against = solved("-1");
  const double volume = geometry == "planar" ? pi / 4 : 4 * pi / 3 / (is_solid ? 8 : 2),
               work = 2 * 0.1 * volume / mu0;
  CHECK(along["coenergy_J"][0] - against["coenergy_J"][0] == Approx(work).epsilon(5e-3));
  CHECK(along["energy_J"][0] == Approx(against["energy_J"][0]).margin(5e-3 * work));
}

TEST_CASE_METHOD(ShellBench, "A current with a doubtful return is warned of", "[open]") {
  const auto errors = [&](const int cuts, const std::string &more) {
    return try_solve(shell, out,
                     joined(shell_mesh("planar", cuts),
                            {"regions.core={material='air', conductivity=1e3" + more + "}"}))
        .errors;
  };
  CHECK_THAT(errors(0, ", shorted=true"), CONTAINS("returns on this circle"));
  CHECK_THAT(errors(1, ""), CONTAINS("add shorted = true"));
  CHECK_THAT(errors(1, ", shorted=true"), !CONTAINS("shorted"));
}

TEST_CASE_METHOD(ShellBench, "A path must agree with the planes of symmetry", "[open]") {
  const auto square = [](const std::string &y, const std::string &section) {
    return joined(
        shell_mesh("3d", 3),
        {"mesh.order=1",
         fmt::format("coils.c={{turns=1, current=1, {1}, path=[[0.6, {0}, 0.6], [0.6, {0}, -0.6], "
                     "[-0.6, {0}, -0.6], [-0.6, {0}, 0.6], [0.6, {0}, 0.6]]}}",
                     y, section)});
  };
  const auto errors = [&](const Words &settings) { return try_solve(shell, out, settings).errors; };
  CHECK_THAT(errors(square("0", "radius=0.25")), !CONTAINS("lengthwise"));
  CHECK_THAT(errors(square("0.1", "radius=0.25")), CONTAINS("off its middle"));
  CHECK_THAT(errors(joined(square("0", "radius=0.25"), {"boundaries.y0='flux-parallel'"})),
             CONTAINS("and is flux-parallel"));
  check_refusal(shell, square("0", "width=0.2, height=0.4"), {"coils.c", "give as axis"});
}

TEST_CASE_METHOD(ShellBench, "A remanence in the wrong unit is refused", "[open]") {
  check_refusal(
      shell,
      joined(shell_mesh("planar", 0), ball_of("{law='linear', mu_r=1, remanence=['1200 + x', 0]}")),
      {"remanence", "check the units"});
}
