#include "tests/app/mesh_bench.h"
#include "tests/support/utf16.h"

namespace {

const std::string two_squares = R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
Physical Surface("ball") = {1}; Physical Surface("air") = {2};
)";

/// ASCII text as UTF-16, with its mark.
const std::string utf8_mark = "\xEF\xBB\xBF";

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

TEST_CASE_METHOD(MeshBench, "A partitioned mesh gives the field of the whole", "[mesh]") {
  const double whole = B_inside({});
  edited("\"axis\", 13", "\"axis\", 2"); // the number of the air, which its partitions' borders get
  for (const Words &options :
       std::vector<Words>{{"-part", "4"},
                          {"-part", "3", "-part_ghosts", "-bin"},
                          {"-part", "4", "-format", "msh22", "-bin"},
                          {"-part", "3", "-part_ghosts", "-format", "msh22"}})
    CHECK(B_inside({saved_as(options)}) == Approx(whole).epsilon(1e-9));
  for (const char *format : {"msh22", "msh41"}) {
    saved_as({"-part", "2", "-part_split", "-part_ghosts", "-format", format});
    check_refusal(ball, {"mesh.file='" + (scratch / "ball_1.msh").string() + "'"},
                  {"only partition 1", "-part_split"});
  }
}

TEST_CASE_METHOD(MeshBench, "A byte-order mark or UTF-16 changes nothing", "[mesh]") {
  const double plain = B_inside({});
  const auto B_from = [&](const std::string &name, const std::string &bytes) {
    return B_inside({file_setting("mesh.file", name, bytes)});
  };
  saved_as({});
  const std::string saved = read_text(scratch / "ball.msh");
  CHECK(B_from("a.msh", utf8_mark + saved) == Approx(plain).epsilon(1e-9));
  CHECK(B_from("a.msh", utf16(saved, false)) == Approx(plain).epsilon(1e-9));
  CHECK(B_from("a.geo", utf16(script, true)) == plain);

  create_directory(scratch / "parts");
  scratch.write("plain.geo", script);
  scratch.write("parts/marked.geo", utf8_mark + "Include \"../plain.geo\";");
  CHECK(B_from("a.geo", "Include \"parts/marked.geo\";\n") == plain);
  CHECK(B_from("a.geo", utf8_mark + "Include StrCat(\"plain\", \".geo\");\n") == plain);
  CHECK(B_from("a.geo", utf8_mark + "Include StrCat(CurrentDir, \"plain.geo\");\n") == plain);

  scratch.write("parts/wrong.geo", utf16("a = 1;\nb = ;\n", false));
  check_refusal(ball, {file_setting("mesh.file", "a.geo", "Include \"parts/wrong.geo\";\n")},
                {"a.geo: ", "parts/wrong.geo', line 2"});
  check_refusal(ball, {extended("Include \"absent.geo\";")}, {"absent.geo"});
}

TEST_CASE_METHOD(MeshBench, "Without physical groups, entities go by their numbers", "[mesh]") {
  const Words numbered = {"regions={1='iron', 2='iron', 3='iron', 4='air', 5='air'}",
                          "boundaries={13={B=[0, 0.1]}, 14={B=[0, 0.1]}, 4='flux-parallel', "
                          "7='flux-parallel', 12='flux-parallel'}"};
  const double grouped = B_inside({});
  const std::string lost = saved_as({"-format", "msh22", "-save_all"});
  check_refusal(ball, {lost, numbered[0]}, {"no physical group", "SaveAll"});
  const std::string bare = regrouped("");
  check_refusal(ball, {bare}, {"no Physical Surface 'ball'", "give a number"});
  CHECK(B_inside({bare, numbered[0], numbered[1]}) == Approx(grouped).epsilon(1e-9));
  for (const Words &options : std::vector<Words>{{"-format", "msh22"}, {"-part", "3"}})
    CHECK(B_inside({saved_as(options), numbered[0], numbered[1]}) == Approx(grouped).epsilon(1e-9));
}

TEST_CASE_METHOD(MeshBench, "The case chooses among groups that share a surface", "[mesh]") {
  const double simple = B_inside({});
  const std::string shared = extended(
      R"(Physical Surface("all", 3) = {1:5}; Physical Surface("heart", 4) = {1};
         Physical Curve("rim", 15) = {13, 14};)");
  for (const std::string &mesh : {shared, saved_as({"-format", "msh22"})}) {
    CHECK(B_inside({mesh}) == Approx(simple).epsilon(1e-9));
    CHECK(B_inside({mesh, "regions.heart='iron'"}) == Approx(simple).epsilon(1e-9));
    CHECK(B_inside({mesh, "regions={all='iron'}"}) == Approx(0.1).epsilon(1e-9));
  }
  check_refusal(ball, {shared, "regions.all='air'"},
                {"Surface 1 is in both", "'ball'", "'all'", "different materials"}, 2);
  check_refusal(ball, {shared, "regions={ball='iron'}"}, {"Surface 4 is in both", "neither"});

  // A coil and a body take all of a group, also where another group has a part of it.
  const Words driven = {"regions={ball='iron', air='air'}", "forces.f='ball'",
                        "coils.c={turns=1000, current=100, forward='ball'}"};
  const Solution whole = solve(ball, out, driven);
  const Solution parted =
      solve(ball, out, {shared, driven[0], driven[1], driven[2], "regions.heart='iron'"}, 2);
  for (const char *column : {"c.linkage_Wb", "f.Fx_N"})
    CHECK(parted[column][0] == Approx(whole[column][0]).epsilon(1e-7));

  check_refusal(ball,
                {file_setting("mesh.file", "one-entity.msh",
                              "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n"
                              "3 1 1 0\n4 0 1 0\n$EndNodes\n$Elements\n2\n1 2 2 1 1 1 2 3\n"
                              "2 2 2 2 1 1 3 4\n$EndElements\n"),
                 "regions={1='iron'}"},
                {"same elementary tag"});
}

TEST_CASE_METHOD(MeshBench, "Gmsh's crash or exit is one message, on any number of ranks",
                 "[mesh]") {
  scratch.write("leave.geo", "Exit ;\n");
  check_refusal(ball, {extended("Include \"leave.geo\";")}, {"Gmsh exited", "Exit"}, 2);
  // The shell that Gmsh starts sends Gmsh the signal, so this needs no version's own bug.
  for (const unsigned int n_ranks : {1, 2})
    check_refusal(ball, {extended("SystemCall \"kill -SEGV $PPID\";")},
                  {"edited.geo: Gmsh crashed"}, n_ranks);
}

TEST_CASE_METHOD(MeshBench, "A script's last line counts without a line end", "[mesh]") {
  const std::string last = "Mesh.Algorithm = 6; Mesh.ScalingFactor = 2;";
  check_refusal(ball, {file_setting("mesh.file", "a.geo", script + last)}, {"ScalingFactor"});
}

TEST_CASE_METHOD(MeshBench, "A script of solids in a plane case points to 3d", "[mesh]") {
  const std::string box =
      "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\nPhysical Volume(1) = {1};\n";
  check_refusal(ball, {file_setting("mesh.file", "a.geo", box)}, {"geometry = \"3d\""});
}

TEST_CASE_METHOD(Workbench, "A parameter that the script ignores warns", "[mesh]") {
  const auto warnings_with = [&](const std::string &opening) {
    scratch.write("disc.geo", opening + R"( SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1};)");
    const Path disc =
        scratch.write("disc.toml", "mesh = { file = 'disc.geo', parameters.h = 1 }\n"
                                   "regions.1 = 'air'\nboundaries.1 = 'flux-parallel'");
    return run({program("remanence"), "solve", disc, "--dry-run"}).errors;
  };
  CHECK_THAT(warnings_with("h = 2;"), CONTAINS("sets its own value of 'h'"));
  CHECK_THAT(warnings_with("/* h */ width = 2; // h\n"), CONTAINS("does not use 'h'"));
  for (const char *taking :
       {"DefineConstant[ a = 1, h = 2 ];", "h = h / 2;", "If (!Exists(h)) h = 2; EndIf"})
    CHECK(warnings_with(taking).empty());
}
