#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/mesh_checks.h"
#include "tests/app/fixture.h"
#include "tests/support/mesh_scripts.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <cmath>
#include <regex>

namespace {

struct JointBench : Workbench {
  /// What reading the script says, as the program would. This is quicker than starting that.
  Outcome outcome(const std::string &script, const int dim, const unsigned int order = 1,
                  const std::string &constants = "") const {
    const Path file =
        scratch.write("joint.geo", "DefineConstant[" + constants + "];" + script + "\n");
    try {
      auto mesh = remanence::internal::read_with_gmsh({file, dim, 1, order, {}}, {});
      repair_and_check(mesh, false);
      return {0, "", "", 0};
    } catch (const remanence::InputError &error) {
      return {2, "", fmt::format("error: {}\n", error.what()), 0};
    }
  }

  /// `shapes` makes entity 1, the ball, and 2, the air.
  Outcome of_shapes(const std::string &shapes, const int dim, const unsigned int order = 1) const {
    return outcome(fmt::format("SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.5;\n{0}\n"
                               "Physical {1}(\"ball\") = {{1}}; Physical {1}(\"air\") = {{2}};",
                               shapes, dim == 2 ? "Surface" : "Volume"),
                   dim, order);
  }

  static std::array<double, 2> point_in(const Outcome &outcome) {
    std::smatch match;
    REQUIRE(std::regex_search(outcome.errors, match, std::regex(R"(at \(([^,]+), ([^,)]+))")));
    return {std::stod(match[1]), std::stod(match[2])};
  }

  static void check_accepted(const Outcome &outcome) {
    CAPTURE(outcome.errors);
    CHECK(outcome.status == 0);
  }
};

} // namespace

TEST_CASE_METHOD(JointBench, "A crack is found between parts that are joined elsewhere", "[mesh]") {
  for (const int dim : {2, 3})
    for (const auto &[order, parameters] : {std::pair(1, "left=4, right=4"),
                                            {1, "left=3, right=5, boxes=1"},
                                            {2, "left=1, right=2"},
                                            {1, "curved=1, left=3, right=5"},
                                            {2, "curved=1, left=3, right=5"},
                                            {1, "curved=1, left=4, right=1"},
                                            {1, "curved=1, left=1, right=2"},
                                            {2, "curved=1, left=1, right=2"}}) {
      CAPTURE(dim, order, parameters);
      const Outcome refusal =
          outcome(twice_drawn, dim, order, fmt::format("{}, solid={}", parameters, dim - 2));
      check_refusal(refusal, {"'ball'", "'air'", "crack", "BooleanFragments"});
      const auto [x, y] = point_in(refusal);
      CHECK(x == Approx(1.05).margin(0.2));
      CHECK(y == Approx(1.5).margin(0.5));
    }
}

TEST_CASE_METHOD(JointBench, "Regions that lie on each other are refused", "[mesh]") {
  const Words overlap = {"'ball' overlaps 'air'"};
  check_refusal(of_shapes("Disk(1) = {1, 1, 0, 0.1}; Rectangle(2) = {0, 0, 0, 2, 2};", 2, 2),
                overlap);
  check_refusal(of_shapes("Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {0, 0, 0, 1, 1};", 2),
                overlap);
  check_refusal(of_shapes("Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {0.99, 0.99, 0.99, 1, 1, 1};", 3),
                overlap);
  // With shared nodes: the air lacks its hole, but has the ball's border in it.
  check_refusal(of_shapes("Rectangle(1) = {1, 1, 0, 1, 1}; Rectangle(2) = {0, 0, 0, 3, 3};\n"
                          "Curve{1:4} In Surface{2};",
                          2),
                overlap);
  check_refusal(
      of_shapes("Rectangle(1) = {0, 0, 0, 1, 1}; Curve Loop(9) = {1:4}; Plane Surface(2) = {9};",
                2),
      overlap);
}

TEST_CASE_METHOD(JointBench, "Parts that do not share a side are refused where they face",
                 "[mesh]") {
  check_refusal(
      of_shapes("Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 1, 0, 1, 1}; Coherence;", 2),
      {"share only a point at (1, 1) m"});
  check_refusal(
      of_shapes("Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 1, 0, 1, 1, 1}; Coherence;", 3),
      {"only a point or an edge at (1, 1, "});
  const Outcome rings = outcome(R"(SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.3;
For i In {1:5}
  Disk(10 + i) = {0, 0, 0, i};
EndFor
BooleanDifference(4) = { Surface{15}; Delete; }{ Surface{14}; };
BooleanDifference(3) = { Surface{14}; Delete; }{ Surface{13}; Delete; };
BooleanDifference(2) = { Surface{12}; Delete; }{ Surface{11}; Delete; };
Disk(1) = {0, 0, 0, 1};
Coherence;
Physical Surface("shaft") = {1}; Physical Surface("rotor") = {2};
Physical Surface("stator") = {3}; Physical Surface("frame") = {4};)",
                                2);
  check_refusal(rings, {"'rotor' is not joined to 'stator'", "gap"});
  const auto [x, y] = point_in(rings);
  CHECK(std::hypot(x, y) == Approx(2.5).margin(0.1));
}

TEST_CASE_METHOD(JointBench, "A hexahedron takes the diagonal of the tetrahedra on its face",
                 "[mesh]") {
  for (const char *tetrahedra :
       {"2 4 2 1 1 5 6 7 9\n3 4 2 1 1 5 7 8 9", "2 4 2 1 1 5 6 8 9\n3 4 2 1 1 6 7 8 9"}) {
    const Path file = scratch.write(
        "house.msh",
        fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 1 1 0\n"
                    "4 0 1 0\n5 0 0 1\n6 1 0 1\n7 1 1 1\n8 0 1 1\n9 0.5 0.5 2\n$EndNodes\n"
                    "$Elements\n3\n1 5 2 1 1 1 2 3 4 5 6 7 8\n{}\n$EndElements\n",
                    tetrahedra));
    auto mesh = remanence::internal::read_with_gmsh({file, 3, 1, 1, {}}, {});
    repair_and_check(mesh, false);
    CHECK(outer_faces(mesh).size() == 5 * 2 + 4);
  }
}

TEST_CASE_METHOD(JointBench, "Slots, notches and holes are no cracks", "[mesh]") {
  for (const int dim : {2, 3}) // a notch of half a degree
    check_accepted(outcome(twice_drawn, dim, 1,
                           fmt::format("mouth=0.009, left=3, right=5, solid={}", dim - 2)));
  const std::string cut = "BooleanDifference{ Surface{2}; Delete; }{ Surface{3}; Delete; }\n"
                          "Rectangle(1) = {2, -2, 0, 1, 4}; Coherence;";
  const std::string plate = "Rectangle(2) = {-2, -2, 0, 4, 4};\n";
  check_accepted(of_shapes(plate + "Rectangle(3) = {-1, 0, 0, 2, 0.0005};\n" + cut, 2));
  // The slot is narrower than its edges bulge, so that their chords cross.
  check_accepted(
      of_shapes(plate +
                    "Disk(4) = {0, 0, 0, 1.01, 1.01}; Disk(5) = {0, 0, 0, 1, 1};\n"
                    "Rotate{{0, 0, 1}, {0, 0, 0}, 0.2}{ Surface{5}; }\n"
                    "Rectangle(6) = {0.5, -1, 0, 1, 2};\n"
                    "BooleanDifference(3) = { Surface{4}; Delete; }{ Surface{5, 6}; Delete; };\n" +
                    cut,
                2, 2));
}
