#include "tests/app/mesh_bench.h"
#include "tests/support/mesh_scripts.h"

#include <fmt/format.h>

namespace {

/// A square of two triangles, the first of which has the middle of its base at `middle`.
std::string bent_square(const std::string &middle) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n"
         "5 0.5 0 0\n6 1 0.5 0\n7 " +
         middle +
         " 0\n8 0.5 1 0\n9 0 0.5 0\n$EndNodes\n$Elements\n6\n"
         "1 8 2 1 1 1 2 5\n2 8 2 1 1 2 3 6\n3 8 2 1 1 3 4 8\n4 8 2 1 1 4 1 9\n"
         "5 9 2 1 1 1 2 3 5 6 7\n6 9 2 1 1 1 3 4 7 8 9\n$EndElements\n";
}

} // namespace

TEST_CASE_METHOD(MeshBench, "Prisms and mixed solids have the exact field of a cylinder",
                 "[mesh]") {
  const auto B_from = [&](const std::string &mesh, const int order) {
    return B_inside({mesh, "mesh.geometry='3d'", fmt::format("mesh.order={}", order),
                     "probes.p=[0.2, 0.1, 0.3]",
                     "boundaries={outer={B=[0, 0.1, 0]}, mirrors='flux-parallel'}"});
  };
  // The scalar potential is given on the rim, where in 2D it is the vector potential.
  const double exact = 0.1 * 100 / 51 / (1 - 49.0 / 51 / 9);
  for (const char *recombine : {"", "Recombine Surface{2, 5};\n"}) {
    const std::string mesh = regrouped(recombine + as_slab);
    const double curved = B_from(mesh, 2);
    CHECK(B_from(mesh, 1) == Approx(exact).epsilon(0.03));
    CHECK(curved == Approx(exact).epsilon(1e-3));
    CHECK(B_from(saved_as({"-3", "-order", "2", "-part", "3", "-part_ghosts", "-bin"}), 2) ==
          Approx(curved).epsilon(1e-6));
  }
}

TEST_CASE_METHOD(MeshBench, "Flux passes from hexahedra through pyramids to tetrahedra", "[mesh]") {
  for (const char *order : {"mesh.order=1", "mesh.order=2"}) {
    const Solution layers =
        solve(ball, out,
              {file_setting("mesh.file", "layers.geo", two_layers), "mesh.geometry='3d'", order,
               "probes={low=[0.3, 0.4, 0.5], high=[0.5, 0.5, 1.02]}",
               "boundaries={ends={B=[0, 0, 0.1]}, sides='flux-parallel'}"});
    for (const char *column : {"low.Bz_T", "high.Bz_T"}) // two reluctances in series
      CHECK(layers[column][0] == Approx(0.1 * 2 / (1 + 1.0 / 50)).epsilon(1e-6));
    CHECK(layers.summary["warnings"].size() == 1);
  }
}

TEST_CASE_METHOD(MeshBench, "A curved cell that folds is straightened, with one warning",
                 "[mesh]") {
  const auto n_warnings = [&](const std::string &middle, const std::string &geometry) {
    const Solution square = solve(ball, out,
                                  {file_setting("mesh.file", "bent.msh", bent_square(middle)),
                                   "mesh.order=2", "mesh.geometry=" + geometry, "regions={1='air'}",
                                   "probes.p=[0.8, 0.1]", "boundaries={1={B=[0, 0.1]}}"});
    CHECK(square["p.By_T"][0] == Approx(0.1).epsilon(1e-9));
    for (const std::string warning : square.summary["warnings"])
      CHECK_THAT(warning, CONTAINS("straightened"));
    return square.summary["warnings"].size();
  };
  CHECK(n_warnings("0.55 0.45", "planar") == 0);
  CHECK(n_warnings("0.95 0.05", "planar") == 1);
  // Beside the axis, this one folds only in r^2.
  CHECK(n_warnings("0.3 0.5", "planar") == 0);
  CHECK(n_warnings("0.3 0.5", "axisymmetric") == 1);
}
