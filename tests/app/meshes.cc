#include "tests/app/fixture.h"

#include <boost/algorithm/string/replace.hpp>

namespace {

struct MeshBench : Workbench {
  std::string script = read_text(source("meshes/ball.geo"));

  std::string saved_as(const Words &options) const {
    Words command = {"gmsh", "-2", source("meshes/ball.geo"), "-o", scratch / "ball.msh"};
    command.insert(command.end(), options.begin(), options.end());
    REQUIRE(run(command).status == 0);
    return "mesh.file='" + (scratch / "ball.msh").string() + "'";
  }

  std::string edited(const std::string &from, const std::string &to) const {
    REQUIRE_THAT(script, CONTAINS(from));
    return file_setting("mesh.file", "edited.geo", boost::replace_all_copy(script, from, to));
  }

  double B_inside(Words settings) const {
    settings.insert(settings.begin(), "probes.p=[0.2, 0.1]");
    return solve(ball, out, settings)["p.By_T"].back();
  }
};

/// The exact field in the cylinder of ball.toml.
constexpr double exact_B = 0.1 / (0.51 + 0.49 / 9);

const std::string two_squares = R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
Physical Surface("ball") = {1}; Physical Surface("air") = {2};
)";

} // namespace

TEST_CASE_METHOD(MeshBench, "Every Gmsh format gives the same field", "[mesh]") {
  const double from_script = B_inside({});
  CHECK(from_script == Approx(exact_B).epsilon(0.02));
  for (const Words &options : std::vector<Words>{{"-format", "msh22"},
                                                 {"-format", "msh22", "-bin"},
                                                 {"-format", "msh41"},
                                                 {"-format", "msh41", "-bin", "-order", "2"}})
    CHECK(B_inside({saved_as(options)}) == Approx(from_script).epsilon(1e-9));
  CHECK(B_inside({saved_as({"-order", "2"}), "mesh.order=2"}) == Approx(exact_B).epsilon(3e-4));
  CHECK(B_inside({"mesh.unit=mm", "probes.p=['0.2 mm', 1e-4]"}) ==
        Approx(from_script).epsilon(1e-9));
  CHECK(B_inside({"regions={1='iron', 2='air'}"}) == Approx(from_script).epsilon(1e-9));
  CHECK(B_inside({edited("\"ball\", ", ""), "regions={1='iron', air='air'}"}) ==
        Approx(from_script).epsilon(1e-9));
  CHECK(B_inside({edited("Transfinite Surface{1:5};",
                         "Transfinite Surface{1:5}; Recombine Surface{2, 5};")}) ==
        Approx(exact_B).epsilon(0.02));
}

TEST_CASE_METHOD(MeshBench, "A flux-parallel curve inside the domain shields what it encloses",
                 "[mesh]") {
  CHECK(std::abs(B_inside({"boundaries.skin='flux-parallel'"})) < 1e-12);
}

TEST_CASE_METHOD(MeshBench, "An unusable mesh is refused with what to change", "[mesh]") {
  for (const Words &options : std::vector<Words>{{"-format", "msh22"}, {"-bin"}}) {
    const std::string setting = saved_as(options);
    resize_file(scratch / "ball.msh", file_size(scratch / "ball.msh") - 200);
    check_refusal(ball, {setting}, {"ball.msh", "truncated", "save it again"}, 2);
  }
  check_refusal(ball, {file_setting("mesh.file", "text.msh", "hello\n")}, {"$MeshFormat"});
  check_refusal(ball, {edited("Line(1) = {1, 2};", "Line(1) = {1, 2}")},
                {"edited.geo", "syntax error"});
  check_refusal(ball, {edited("= {4, 5};", "= {4};")}, {"Surface 5 is in no physical group"});
  check_refusal(ball, {edited("= {4, 5};", "= {3, 4, 5};")}, {"Surface 3 is in both"});
  check_refusal(ball,
                {edited("{0.42, 0.42, 0}", "{0.1, 0.1, 0}"), "mesh.parameters.quadrilaterals=1"},
                {"not convex"});
  check_refusal(ball, {edited("s = Sqrt", "Exit; s = Sqrt")}, {"Exit"});
  check_refusal(ball, {"mesh.parameters.size=2"}, {"does not use 'size'"});
  check_refusal(ball, {file_setting("mesh.file", "apart.geo", two_squares)},
                {"not joined", "BooleanFragments"});
  check_refusal(ball,
                {file_setting("mesh.file", "tilted.geo",
                              two_squares + "Rotate{{1, 0, 0}, {0, 0, 0}, 1}{Surface{:};}\n")},
                {"leaves the x-y plane"});
  check_refusal(
      ball,
      {edited(
           "Physical Surface(\"ball\"",
           "Translate{-1, 0, 0}{Point{4, 7, 10, 1, 2, 3, 5, 6, 8, 9};}\nPhysical Surface(\"ball\""),
       "mesh.geometry=axisymmetric"},
      {"x is the radius"});
}
