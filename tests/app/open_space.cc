// Open boundaries against exact fields in free space.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>

using remanence::mu0;
using remanence::pi;

namespace {

/// A symmetric part of a model whose field is along y.
struct OpenPart {
  const char *geometry;
  int cuts;
  unsigned int n_ranks;

  bool is_planar() const { return geometry == std::string("planar"); }
  double demagnetising_factor() const { return is_planar() ? 1.0 / 2 : 1.0 / 3; }
};

const std::vector<OpenPart> open_parts = {{"planar", 0, 1},
                                          {"planar", 2, 1},
                                          {"axisymmetric", 1, 2},
                                          {"axisymmetric", 2, 1},
                                          {"3d", 3, 2}};

struct OpenBench : ShellBench {
  /// The core and the shell are one ball of this material.
  Words ball_of(const std::string &material, const OpenPart &part) const {
    Words settings = shell_mesh(part.geometry, part.cuts);
    settings.insert(settings.end(),
                    {"materials.ball=" + material, "regions.core='ball'", "regions.shell='ball'"});
    return settings;
  }
};

} // namespace

TEST_CASE_METHOD(OpenBench, "A round magnet in open space has its exact field", "[open]") {
  for (const OpenPart &part : open_parts) {
    CAPTURE(part.geometry, part.cuts);
    const Solution run = solve(
        shell, out, ball_of("{law='linear', mu_r=1.05, remanence=[0, 1.2]}", part), part.n_ranks);
    const double N = part.demagnetising_factor();
    CHECK(run["core.By_T"][0] == Approx(1.2 * (1 - N) / (1 + 0.05 * N)).epsilon(2e-3));
  }
}

TEST_CASE_METHOD(OpenBench, "An applied field comes through an open boundary", "[open]") {
  for (const OpenPart &part : open_parts) {
    CAPTURE(part.geometry, part.cuts);
    const Solution run = solve(shell, out,
                               ball_of("{law='linear', mu_r=50}", part) +
                                   Words{"mesh.parameters.shift=0.05",
                                         fmt::format("boundaries.outer={{open=true, B=[0, 0.1{}]}}",
                                                     part.cuts == 3 ? ", 0" : "")});
    CHECK(run["core.By_T"][0] ==
          Approx(0.1 * 50 / (1 + 49 * part.demagnetising_factor())).epsilon(2e-3));
  }
}

// A remanence that is the gradient of a harmonic polynomial of degree l leaves B = (l + 1) / (2 l +
// 1) of itself in a sphere, and a half in a cylinder.
TEST_CASE_METHOD(OpenBench, "A quadrupole passes an open boundary, also with hanging nodes",
                 "[open]") {
  const Words adapting = {"mesh.parameters.quadrilaterals=1", "mesh.parameters.size=0.7",
                          "mesh.parameters.bore=0.7",
                          "adapt={tolerance=1e-4, max_level=1, max_cells=600}"};
  for (const auto &[part, remanence, plane, probe, B] :
       {std::tuple(open_parts[1], "['-x', 'y']", "y0='flux-parallel'", "[0.6, 0.5]", 0.5 / 2),
        std::tuple(open_parts[3], "['-x', '2 * y']", "y0='flux-parallel'", "[0.6, 0.5]", 3.0 / 5),
        std::tuple(open_parts[4], "['y', 'x', 0]", "x0='flux-normal'", "[0.3, 0.2, 0.1]",
                   0.3 * 3 / 5)}) {
    CAPTURE(part.geometry);
    const Words settings =
        ball_of(fmt::format("{{law='linear', mu_r=1, remanence={}}}", remanence), part) + adapting +
        Words{fmt::format("boundaries.{}", plane), fmt::format("probes.core={}", probe)};
    CHECK(solve(shell, out, settings, part.n_ranks)["core.By_T"][0] == Approx(B).epsilon(2e-3));
  }
}

TEST_CASE_METHOD(OpenBench, "A net current in a plane returns on the open circle", "[open]") {
  const Words wire =
      shell_mesh("planar", 0) + Words{"coils.c={turns=1, forward='core', current=1e4}"};
  const Solution run = solve(shell, out, wire);
  const double inductance = mu0 / (2 * pi) * (0.25 + std::log(3.0));
  CHECK(run["c.linkage_Wb"][0] == Approx(1e4 * inductance).epsilon(2e-3));

  const Solution driven =
      solve(shell, out,
            shell_mesh("planar", 0) +
                Words{"coils.c={turns=1, forward='core', voltage=1, resistance=0}"});
  CHECK(driven["c.current_A"][0] == Approx(1 / inductance).epsilon(2e-3));
  CHECK_THAT(driven.summary.at("warnings").dump(), CONTAINS("has no return"));
}

TEST_CASE_METHOD(OpenBench, "A coil in an open sphere has its exact field", "[open]") {
  const std::string coil = "coils.c={turns=100, current=1, axis=[0, 1, 0], inner_radius=0.5, "
                           "height=0.8, outer_radius=";
  const Words settings = shell_mesh("3d", 3) + Words{"probes.core=[0, 0, 0]"};
  const Solution run =
      solve(shell, out, settings + Words{coil + "0.9}", "mesh.parameters.size=0.15"});
  const double H =
      100 / 0.8 * std::log((0.9 + std::hypot(0.9, 0.4)) / (0.5 + std::hypot(0.5, 0.4)));
  CHECK(run["core.Hy_A_per_m"][0] == Approx(H).epsilon(0.01));
  check_refusal(shell, settings + Words{coil + "1.46}"}, {"boundaries.outer", "reaches 1.51 m"});
}

TEST_CASE_METHOD(OpenBench, "A boundary that cannot be open is refused", "[open]") {
  const Words quarter = shell_mesh("planar", 2);
  check_refusal(shell, quarter + Words{"boundaries={x0='open'}"}, {"boundaries.x0", "flat"});
  check_refusal(shell, quarter + Words{"boundaries.x0='open'"}, {"is no circle"}, 2);
  check_refusal(shell, quarter + Words{"boundaries.outer={open=true, B=[0.1, 0]}"},
                {"boundaries.outer", "applied field", "plane that it meets"}, 2);
  check_refusal(shell, quarter + Words{"boundaries.y0={B=[0, 0.1]}"},
                {"boundaries.y0", "open = true"});
  check_refusal(shell, quarter + Words{"forces.f='air'"}, {"forces.f", "touches the open"});
  check_refusal(ball, {"boundaries={skin='open'}"}, {"boundaries.skin", "inside the domain"});
  const auto disc_less =
      [&](const std::string &hole, const std::string &curve) {
        return Words{file_setting("mesh.file", "cut.geo",
                                  R"(SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; )" + hole + R"(;
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; }; MeshSize{:} = 0.1;
Physical Surface("air") = {3}; Physical Curve("outer") = )" +
                                      curve + ";\n"),
                     "regions={air='air'}", "boundaries={outer='open'}"};
      };
  check_refusal(
      ball,
      disc_less("Disk(2) = {0, 0, 0, 0.5}", "Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1}"),
      {"the mesh lies outside it"});
  check_refusal(
      ball,
      disc_less(
          "Rectangle(2) = {-2, -2, 0, 2.3, 4}",
          "Curve{:}; Physical Curve(\"outer\") -= Curve In BoundingBox{0.2, -2, -1, 0.4, 2, 1}"),
      {"no plane through its centre"});
}
