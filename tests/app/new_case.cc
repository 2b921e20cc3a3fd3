// `remanence new`, whose case `remanence solve` must take, and `remanence keys`.

#include "tests/app/fixture.h"

#include <regex>

namespace {

struct Drawing : Workbench {
  Path case_file = scratch / "case.toml";

  /// Two squares side by side, with these physical groups.
  Path squares(const std::string &groups) const {
    return scratch.write("squares.geo", "SetFactory(\"OpenCASCADE\");\n"
                                        "Rectangle(1) = {0, 0, 0, 10, 10};\n"
                                        "Rectangle(2) = {10, 0, 0, 20, 10};\n"
                                        "Coherence;\nMesh.MeshSizeMax = 5;\n" +
                                            groups);
  }

  static Outcome try_new(const Words &arguments) {
    return run(joined({program("remanence"), "new"}, arguments));
  }

  std::string written(const Path &mesh, const Words &options = {}) const {
    const Outcome outcome = try_new(joined({mesh, "--output", case_file}, options));
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
    return read_text(case_file);
  }

  void check_accepted() const {
    const Outcome outcome = run({program("remanence"), "solve", case_file, "--dry-run"});
    CAPTURE(outcome.errors);
    CHECK(outcome.status == 0);
  }
};

const std::string all_round = "Physical Curve(\"edge\") = Abs(CombinedBoundary{ Surface{:}; });\n";

TEST_CASE_METHOD(Drawing, "A new case lists what the mesh has, and its comments make a model",
                 "[new]") {
  std::string text = written(squares("Physical Surface(\"iron\") = {1};\n"
                                     "Physical Surface(\"go\") = {2};\n"
                                     "Physical Curve(\"joint\") = Curve In BoundingBox"
                                     "{9, -1, -1, 11, 11, 1};\n" +
                                     all_round),
                             {"--unit", "mm"});
  const auto has = [&](const char *pattern) {
    return std::regex_search(text, std::regex(pattern));
  };
  CAPTURE(text);
  CHECK(has(R"(\niron = "air" +# from \(0, 0\) to \(10, 10\) mm\n)"));
  CHECK(has(R"(\ngo = "air" +# from \(10, 0\) to \(30, 10\) mm\n)"));
  CHECK(has(R"(\nedge = "flux-parallel")"));
  CHECK(has(R"(\n# joint = .*inside the mesh)"));
  CHECK_FALSE(has("The rest"));

  const std::size_t coil = text.find("# [coils");
  text = text.substr(0, coil) + std::regex_replace(text.substr(coil), std::regex("(^|\n)# "), "$1");
  text = std::regex_replace(text, std::regex("forward = \"REGION\""), "forward = \"go\"");
  text = std::regex_replace(text, std::regex("backward = \"REGION\""), "backward = \"iron\"");
  const Solution model = solve(scratch.write("filled.toml", text), out, {"time.steps=8"});
  CHECK(model["primary.current_A"][0] == Approx(1));
  CHECK(model["primary.linkage_Wb"][0] > 0);
  CHECK(model.history.count("inside.Bx_T") == 1);
}

TEST_CASE_METHOD(Drawing, "A new case is valid as it stands", "[new]") {
  SECTION("with groups that overlap, and names that need quotes") {
    const std::string text = written(squares("Physical Surface(\"all\") = {1, 2};\n"
                                             "Physical Surface(\"kern ä.1\") = {1};\n"
                                             "Physical Surface('a#\\b') = {2};\n"
                                             "Physical Curve(\"foot\") = {1};\n"));
    CHECK_THAT(text, CONTAINS("\n# all = "));
    CHECK_THAT(text, CONTAINS("\n\"kern ä.1\" = \"air\""));
    CHECK_THAT(text, CONTAINS("The rest of the mesh's edge is flux-normal"));
  }
  SECTION("round an axis, without groups") {
    const std::string text = written(squares(""), {"--geometry", "axisymmetric"});
    CHECK_THAT(text, CONTAINS("\n2 = \"air\""));
    CHECK_THAT(text, CONTAINS("the axis needs no condition"));
  }
  SECTION("in 3D") {
    const Path box =
        scratch.write("box.geo", "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\n"
                                 "MeshSize{:} = 1;\n");
    check_refusal(try_new({box}), {"box.geo", "add --geometry 3d"});
    CHECK_THAT(written(box, {"--geometry", "3D"}), CONTAINS("geometry = \"3d\""));
  }
  SECTION("in another folder than the mesh") {
    std::filesystem::create_directory(scratch / "cases");
    case_file = scratch / "cases" / "case.toml";
    CHECK_THAT(written(std::filesystem::relative(squares(""))),
               CONTAINS("file = \"../squares.geo\""));
  }
  check_accepted();
}

TEST_CASE_METHOD(Drawing, "A new case replaces no file, and needs a mesh and a unit", "[new]") {
  const Path mesh = squares("");
  scratch.write("case.toml", "mine");
  check_refusal(try_new({mesh, "--output", case_file}), {"case.toml", "exists already"});
  CHECK(read_text(case_file) == "mine");
  check_refusal(try_new({mesh, "--unit", "T"}), {"--unit", "no unit of length"});
  check_refusal(try_new({scratch / "absent.msh"}), {"absent.msh"});
}

TEST_CASE("The page of keys is what the program prints", "[new]") {
  CHECK(run({program("remanence"), "keys"}).output == read_text(source("docs/case-keys.md")));
}

} // namespace
