// Every rank also reads the whole mesh, as the reference for its part.

#include "benchmarks/support/solve_runner.h"
#include "material/io/text_file.h"
#include "parallel/collective.h"
#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/mesh_checks.h"
#include "solver/mesh/parts/read_part.h"
#include "tests/support/catch.h"
#include "tests/support/mesh_scripts.h"
#include "tests/support/warnings.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <set>
#include <utility>

using namespace remanence::benchmarks;
using namespace remanence::internal;

namespace {

using Places = std::multiset<Position>;

Places places_of(const Mesh &mesh, const FaceKey &face) {
  Places places;
  for (const unsigned int vertex : face)
    if (vertex != no_vertex)
      places.insert(mesh.vertices[vertex]);
  return places;
}

/// In the cell's own order, but from any corner of a quadrilateral, which only a part has turned.
std::vector<Position> corners_in_order(const Mesh &mesh, const MeshCell &cell) {
  std::vector<Position> corners;
  corners.reserve(cell.vertices.size());
  for (const unsigned int vertex : cell.vertices)
    corners.push_back(mesh.vertices[vertex]);
  if (mesh.dim == 2 && corners.size() == 4)
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  return corners;
}

struct Parts {
  Parts() {
    std::string name = is_root ? (scratch.emplace() / "").string() : "";
    broadcast(MPI_COMM_WORLD, name);
    folder = name;
  }

  /// Rank 0 changes the files while no one reads them.
  void change_files(const std::function<void()> &change) const {
    MPI_Barrier(MPI_COMM_WORLD);
    on_root(MPI_COMM_WORLD, change);
  }

  void save(const std::string &script, const int dim, const unsigned int n_parts,
            const Words &options = {"-bin"}, const std::string &name = "mesh.msh") {
    mesh_source = {folder / name, dim, 1, 2, {}, n_parts};
    change_files([&] {
      make_mesh(scratch->write("mesh.geo", script + "\n"), dim, {}, mesh_source.file);
      split_mesh(mesh_source.file, n_parts, options);
    });
  }

  Mesh whole() const {
    MeshSource one = mesh_source;
    one.n_parts = 1;
    Mesh mesh = read_with_gmsh(one, {});
    repair_and_check(mesh, false);
    return mesh;
  }

  Mesh part() const { return read_part(mesh_source, {}, MPI_COMM_WORLD); }

  void check_refusal(const Words &phrases) const {
    std::string message;
    try {
      part();
    } catch (const remanence::InputError &error) {
      message = error.what();
    }
    for (const std::string &phrase : phrases)
      CHECK_THAT(message, CONTAINS(phrase));
  }

  /// Returns the warnings.
  std::string check_same_as_whole() const {
    Warnings warnings;
    const Mesh own = part();
    std::string of_part = std::exchange(warnings.text, "");
    const Mesh all = whole();
    CHECK(of_part.empty() == warnings.text.empty());
    check_cells(own, all);
    check_faces(own, outer_faces(own), all, outer_faces(all));
    CHECK(own.boundaries.size() == all.boundaries.size());
    for (std::size_t i = 0; i < all.boundaries.size(); ++i) {
      CHECK(own.boundaries.at(i).name == all.boundaries[i].name);
      check_faces(own, own.boundary_faces[i], all, all.boundary_faces[i]);
    }
    return of_part;
  }

  static void check_cells(const Mesh &own, const Mesh &all) {
    std::vector<double> n_owners(all.cells.size());
    std::size_t n_unlike = 0;
    for (const MeshCell &cell : own.cells) {
      const MeshCell &twin = all.cells.at(cell.number);
      n_owners[cell.number] += cell.is_ghost() ? 0 : 1;
      const CellShape shape(own, cell, CellShape::bent_vertices(own));
      const CellShape twin_shape(all, twin, CellShape::bent_vertices(all));
      if (corners_in_order(own, cell) != corners_in_order(all, twin) ||
          cell.region != twin.region ||
          norm(shape(shape.unit_centre()) - twin_shape(shape.unit_centre())) > 1e-12)
        ++n_unlike;
    }
    CHECK(n_unlike == 0);
    reduce(MPI_COMM_WORLD, MPI_SUM, n_owners);
    CHECK(n_owners == std::vector<double>(all.cells.size(), 1));

    const Places touched = own_vertices(own);
    CHECK(std::count_if(all.cells.begin(), all.cells.end(), [&](const MeshCell &cell) {
            return std::any_of(cell.vertices.begin(), cell.vertices.end(),
                               [&](unsigned int v) { return touched.count(all.vertices[v]) != 0; });
          }) == static_cast<std::ptrdiff_t>(own.cells.size()));
  }

  static Places own_vertices(const Mesh &own) {
    return {own.vertices.begin(), own.vertices.begin() + own.first_ghost_vertex};
  }

  /// The part must have just those faces that touch its own cells.
  static void check_faces(const Mesh &own, const std::vector<FaceKey> &own_faces, const Mesh &all,
                          const std::vector<FaceKey> &all_faces) {
    const Places touched = own_vertices(own);
    std::multiset<Places> found, expected;
    for (const FaceKey &face : own_faces)
      found.insert(places_of(own, face));
    for (const FaceKey &face : all_faces)
      if (const Places places = places_of(all, face); std::any_of(
              places.begin(), places.end(), [&](const auto &x) { return touched.count(x) != 0; }))
        expected.insert(places);
    CHECK((found == expected));
  }

  bool is_root = rank_of(MPI_COMM_WORLD) == 0;
  std::optional<ScratchFolder> scratch;
  Path folder;
  MeshSource mesh_source;
  std::string ball = read_text(source("meshes/ball.geo")) + "Mesh.ElementOrder = 2;\n";
  std::string occ = "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.25;\n";
};

} // namespace

TEST_CASE_METHOD(Parts, "The parts make up the whole mesh, whatever its cells and their number") {
  const std::string bare = ball.substr(0, ball.find("Physical")) + "Mesh.ElementOrder = 2;\n";
  save(bare, 2, 2, {"-bin", "-part_ghosts"}); // no groups
  CHECK(check_same_as_whole().empty());
  save(ball + "Recombine Surface{1:5}; Physical Surface(\"heart\") = {1};", 2, 3);
  CHECK(check_same_as_whole().empty());
  save(ball + "Recombine Surface{2, 5};", 2, 4);
  CHECK_THAT(check_same_as_whole(), CONTAINS("are split"));
  save(bare + "Recombine Surface{2, 5};" + as_slab, 3, 7, {"-bin", "-part_ghosts"});
  CHECK_THAT(check_same_as_whole(), CONTAINS("are split"));
  save(two_layers, 3, 2);
  CHECK_THAT(check_same_as_whole(), CONTAINS("are split"));
}

TEST_CASE_METHOD(Parts, "An edge that one rank straightens is straight for its neighbour") {
  save(occ + "Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 1.01}; Rectangle(3) = {-2, -2, 0, 4, 4};"
             "Rotate{{0, 0, 1}, {0, 0, 0}, 0.3}{ Surface{2}; } Coherence;"
             "Mesh.MeshSizeMax = 0.7; Mesh.ElementOrder = 2;",
       2, 8);
  CHECK_THAT(check_same_as_whole(), CONTAINS("straightened"));
}

TEST_CASE_METHOD(Parts, "A hexahedron takes the diagonal of other ranks' tetrahedra") {
  const auto write = [&](const int part, const int type, const std::string &nodes) {
    scratch->write(
        fmt::format("house_{}.msh", part),
        fmt::format(
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 2 0 0\n"
            "$EndEntities\n$PartitionedEntities\n3\n0\n0 0 0 1\n2 3 1 1 {0} 0 0 0 1 1 2 0 0\n"
            "$EndPartitionedEntities\n$Nodes\n1 9 1 9\n3 2 0 9\n1 2 3 4 5 6 7 8 9\n0 0 0\n"
            "1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n0.5 0.5 2\n$EndNodes\n"
            "$Elements\n1 1 {0} {0}\n3 2 {1} 1\n{0} {2}\n$EndElements\n",
            part, type, nodes));
  };
  mesh_source = {folder / "house.msh", 3, 1, 1, {}, 3};
  const Warnings warnings;
  for (const Words &roof : {Words{"5 6 7 9", "5 7 8 9"}, Words{"5 6 8 9", "6 7 8 9"}}) {
    change_files([&] {
      write(1, 5, "1 2 3 4 5 6 7 8");
      write(2, 4, roof[0]);
      write(3, 4, roof[1]);
      // As an editor on Windows would leave it.
      scratch->write("house_3.msh",
                     boost::replace_all_copy(read_text(folder / "house_3.msh"), "\n", "\r\n"));
    });
    const std::size_t n_outer = outer_faces(part()).size();
    CHECK((!is_root || n_outer == 5 * 2 + 4));
  }
}

TEST_CASE_METHOD(Parts, "Cracks, overlaps and gaps are found between ranks") {
  save("DefineConstant[ curved = 1, left = 3, right = 5, solid = 1 ];" + twice_drawn, 3, 3);
  check_refusal({"'ball'", "'air'", "crack"});
  // Of three equal squares, each rank gets one.
  const auto squares = [&](const std::string &third_corner, const std::string &more) {
    save(fmt::format("{}Rectangle(1) = {{0, 0, 0, 1, 1}}; Rectangle(2) = {{1, 0, 0, 1, 1}};"
                     "Coherence; Rectangle(3) = {{{}, 0, 1, 1}}; {} Transfinite Surface{{:}};",
                     occ, third_corner, more),
         2, 3);
  };
  squares("2, 0", "");
  check_refusal({"'2' is not joined to '3' at (2.000", "crack"});
  squares("1.9, 0.1", "");
  check_refusal({"'2' overlaps '3'"});
  squares("2, 1", "Coherence;");
  check_refusal({"share only a point at (2, 1) m"});
  squares("3, 0", "");
  check_refusal({"'2' is not joined to '3'", "gap at (2.5, "});
}

TEST_CASE_METHOD(Parts, "A part that does not belong is named") {
  const auto replace_second = [&](const std::string &name) {
    change_files([&] {
      copy_file(folder / name, folder / "mesh_2.msh",
                std::filesystem::copy_options::overwrite_existing);
    });
  };
  save("n = 5;" + ball, 2, 3, {}, "finer.msh");
  save(ball, 2, 3, {"-part_ghosts", "-string", "Mesh.MetisEdgeMatching = 1;"}, "recut.msh");
  save(ball, 2, 3, {"-format", "msh22"}, "old.msh");
  check_refusal({"old_1.msh", "MSH 2.2", "-format msh41"});
  save(ball, 2, 3, {});
  for (const unsigned int n_parts : {2, 4}) {
    mesh_source.n_parts = n_parts;
    check_refusal({"mesh_1.msh", fmt::format("one of 3 parts, but mesh.parts is {}", n_parts)});
  }
  mesh_source.n_parts = 3;
  change_files([&] { resize_file(folder / "mesh_2.msh", file_size(folder / "mesh_2.msh") / 2); });
  check_refusal({"mesh_2.msh", "truncated"});
  replace_second("finer_2.msh");
  check_refusal({"mesh_2.msh", "position of node", "-part 3 -part_split -o mesh.msh"});
  replace_second("recut_2.msh");
  check_refusal({"mesh_2.msh", "both hold element"});
  replace_second("mesh_3.msh");
  check_refusal({"mesh_2.msh", "should be part 2, but holds cells of part 3"});
  replace_second("mesh.msh");
  check_refusal({"mesh_2.msh", "a whole mesh"});
  change_files([&] { remove(folder / "mesh_2.msh"); });
  check_refusal({"mesh_2.msh", "part 2 of 3 is missing"});
}
