#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <cmath>

namespace {

struct CoilBench : Workbench {
  Path wire = source("benchmarks/coils/wire.toml");

  /// A unit cube of hexahedra. Along z runs a square wire, a third as wide, in a frame one cell
  /// thick.
  Path cube = scratch.write("cube.geo", R"(SetFactory("OpenCASCADE");
For i In {0:35}
  Rectangle(1 + i) = {(i % 6) / 6, Floor(i / 6) / 6, 0, 1 / 6, 1 / 6};
EndFor
Coherence; Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};
Extrude {0, 0, 1} { Surface{:}; Layers{4}; Recombine; }
post() = Volume In BoundingBox{0.3, 0.3, -1, 0.7, 0.7, 2};
frame() = Volume In BoundingBox{0.1, 0.1, -1, 0.9, 0.9, 2};
air() = Volume{:}; air() -= frame(); frame() -= post();
bottom() = Surface In BoundingBox{-1, -1, -1, 2, 2, 0.01};
top() = Surface In BoundingBox{-1, -1, 0.99, 2, 2, 2};
round() = Abs(CombinedBoundary{ Volume{:}; }); round() -= {bottom(), top()};
Physical Volume("wire") = post(); Physical Volume("frame") = frame(); Physical Volume("air") = air();
Physical Surface("bottom") = bottom(); Physical Surface("top") = top(); Physical Surface("round") = round();
)");

  Words on_cube(Words settings) const {
    settings.insert(settings.begin(), {"mesh.file='" + cube.string() + "'", "mesh.order=1",
                                       "lines={}", "regions={air='air', frame='air', wire='air'}"});
    return settings;
  }
};

const std::string square_path = "path=[[0.25, 0.25, 0.5], [0.75, 0.25, 0.5], [0.75, 0.75, 0.5], "
                                "[0.25, 0.75, 0.5], [0.25, 0.25, 0.5]]";

} // namespace

TEST_CASE_METHOD(CoilBench, "A slice of a long square solenoid has its exact field in iron",
                 "[device]") {
  const auto [shape, sign] = GENERATE(table<std::string, double>({
      {"regions='frame', axis=[0, 0, -1]", -1},
      {square_path + ", width=0.16666666666666666, height=1", 1},
  }));
  CAPTURE(shape);
  const Solution run =
      solve(wire, out,
            on_cube({"coils.wire={turns=50, current=2, " + shape + "}",
                     "materials.iron={law='linear', mu_r=1e5}", "regions.wire='iron'",
                     "boundaries={bottom='flux-normal', top='flux-normal', round='flux-parallel'}",
                     "probes={inside=[0.45, 0.6, 0.3], outside=[0.05, 0.4, 0.7]}"}),
            2);
  CHECK(run["inside.Hz_A_per_m"][0] == Approx(100 * sign).epsilon(1e-4));
  CHECK(std::abs(run["outside.Hz_A_per_m"][0]) < 1e-2);
  CHECK(run["wire.linkage_Wb"][0] == Approx(50 * 1e5 * remanence::mu0 * 100 / 9).epsilon(1e-4));
}

TEST_CASE_METHOD(CoilBench, "A 3D transformer on a voltage resumes on other ranks as it adapts",
                 "[device]") {
  const Words settings = on_cube(
      {"regions.frame='team32'", "adapt={max_level=1, max_cells=250}", "checkpoint.every=9",
       ("coils.wire={turns=10, regions='wire', from='bottom', to='top', resistance=0, "
        "voltage='200 * cos(50 * t)'}"),
       ("coils.load={turns=5, path=[[0.5, 0.5, -1], [0.5, 0.5, 2]], radius=0.15, voltage=0, "
        "resistance=10}")});
  const auto with_steps = [&](const std::string &time) {
    Words all = settings;
    all.push_back(time);
    return all;
  };
  const Solution unbroken = solve(wire, scratch / "whole", with_steps("time={end=0.006, steps=3}"));
  // Without resistance the linkage is the integral of the voltage; the load takes half of that.
  CHECK(unbroken["wire.linkage_Wb"][2] == Approx(4 * std::sin(0.3)).epsilon(1e-6));
  CHECK(unbroken["load.current_A"][2] == Approx(-10 * std::cos(0.3)).epsilon(0.02));

  solve(wire, out, with_steps("time={end=0.004, steps=2}"));
  Words command = {program("remanence"), "solve", wire, "--output", out, "--resume"};
  for (const std::string &setting : with_steps("time={end=0.006, steps=3}"))
    command.insert(command.end(), {"--set", setting});
  REQUIRE(run(command, 2).status == 0);
  const Table resumed = read_csv(out / "history.csv");
  for (const auto &[heading, column] : unbroken.history)
    if (heading != "newton_iterations" && peak(column) > 0) {
      CAPTURE(heading);
      CHECK(worst_error(resumed.at(heading), column) < 1e-5);
    }
}

TEST_CASE_METHOD(CoilBench, "A 3D coil that no current could follow is refused", "[device]") {
  const std::string mesh = make_mesh(cube, 3, {}, scratch / "cube.msh");
  const auto check = [&](const std::string &coil, const Words &phrases, const Words &more = {},
                         const unsigned int n_ranks = 1) {
    Words settings = on_cube({mesh, "coils.wire={turns=1, current=1, " + coil + "}"});
    settings.insert(settings.end(), more.begin(), more.end());
    check_refusal(wire, settings, phrases, n_ranks);
  };
  const std::string through = "regions='wire', from='bottom', to='top'";
  check("regions='wire'", {"coils.wire", "no closed loop", "from and to"}, {}, 2);
  check("regions='frame', axis=[1, 0, 0]", {"coils.wire", "does not go round its axis"});
  check("regions='wire', from='bottom', to='round'", {"'round' is no face"});
  check("regions=['wire', 'air'], from='bottom', to='top'", {"separate pieces"});
  check(through, {"boundaries.top", "crosses it"}, {"boundaries.top='flux-normal'"});
  check(through, {"coils.wire", "Ampere's law"}, {"boundaries.round='flux-normal'"});
  check("path=[[0.5, 0.5, 0], [0.5, 0.5, 0.6]], radius=0.1", {"ends inside the mesh", "0.6"});
  check("path=[[5, 5, 0], [5, 5, 1]], radius=0.1", {"outside the mesh"});
  check(square_path + ", radius=0.3", {"folds over", "points 1 and 2"});
  check("path=[[0.5, 0.5, 0], [0.5, 0.5, 1]], width=0.1, height=0.2", {"starts along its axis"});
  check(through, {"coils.wire", "in one file"}, {split_mesh(scratch / "cube.msh", 2)}, 2);
}
