#include "tests/plugin/shared_file.h"

#include <remanence/checkpoint.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <fstream>

namespace {

using namespace remanence;
namespace fs = std::filesystem;

} // namespace

TEMPLATE_TEST_CASE_SIG("A checkpoint of any kind of mesh opens on any other, bit for bit", "",
                       ((int dim), dim), 2, 3) {
  const Kind from = GENERATE(Kind::serial, Kind::shared, Kind::forest, Kind::fully_distributed);
  const Kind to = GENERATE(Kind::serial, Kind::shared, Kind::forest, Kind::fully_distributed);
  const SharedFile shared;
  Specimen<dim> saved(from), loaded(to);
  if (from != Kind::fully_distributed && to != Kind::fully_distributed) {
    saved.change_mesh(true);
    loaded.mesh->refine_global(2); // finer than what was saved
  }
  saved.drive();
  const CheckpointNotes notes{{{"time", {0.1, HUGE_VAL}}}, {{"bytes", std::string("a\0b", 3)}}};
  shared.save(saved, notes);
  shared.load(loaded);
  CHECK(loaded.contents() == saved.contents());
  const Checkpoint<dim> checkpoint(shared.file, MPI_COMM_WORLD);
  CHECK(checkpoint.notes().numbers == notes.numbers);
  CHECK(checkpoint.notes().texts == notes.texts);
}

TEST_CASE_METHOD(SharedFile, "A host's vectors come back under another numbering") {
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
  const dealii::FE_Q<2> fe(2);
  const auto visit_nodes = [&](const Kind kind, const auto &work) {
    Specimen<2> specimen(kind);
    dealii::DoFHandler<2> dofs(*specimen.mesh);
    dofs.distribute_dofs(fe);
    Vector exact(dofs.locally_owned_dofs(), dealii::DoFTools::extract_locally_relevant_dofs(dofs),
                 MPI_COMM_WORLD);
    std::vector<dealii::types::global_dof_index> indices(fe.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators())
      for (unsigned int i = 0; cell->is_locally_owned() && i < indices.size(); ++i) {
        cell->get_dof_indices(indices);
        const dealii::Point<2> x = cell->vertex(0) + fe.unit_support_point(i);
        if (exact.in_local_range(indices[i]))
          exact(indices[i]) = 1 + x[0] + 10 * x[1];
      }
    work(*specimen.history, dofs, exact);
  };
  visit_nodes(Kind::fully_distributed, [&](auto &history, const auto &dofs, Vector &exact) {
    exact.update_ghost_values();
    Checkpoint<2>::save<Vector>(file, history, {}, dofs, {&exact});
  });
  visit_nodes(Kind::forest, [&](auto &history, const auto &dofs, Vector &exact) {
    const Checkpoint<2> checkpoint(file, MPI_COMM_WORLD);
    Vector loaded(exact.get_partitioner());
    CHECK_THROWS_WITH(checkpoint.load<Vector>(history, dofs, {&loaded, &loaded}),
                      CONTAINS("another set of vectors"));
    checkpoint.load<Vector>(history, dofs, {&loaded});
    loaded -= exact;
    CHECK(loaded.linfty_norm() == 0);
  });
}

TEST_CASE_METHOD(SharedFile, "Another mesh, law or quadrature is refused, and changes nothing") {
  const Specimen<2> saved(Kind::forest);
  saved.drive();
  save(saved);
  const auto check_refusal = [&](Specimen<2> &other, const std::string &reason) {
    other.reset_history();
    const auto before = other.contents();
    CHECK_THROWS_WITH(Checkpoint<2>(file, MPI_COMM_WORLD).load(*other.history), CONTAINS(reason));
    CHECK(other.contents() == before);
  };
  Specimen<2> wider(Kind::forest, 3.001), other(Kind::forest);
  check_refusal(wider, "another mesh (it has other vertices");
  SECTION("parameter") {
    other.laws[1] = make_law(with(steel(), {{"k", 1201}}));
    check_refusal(other, "law of material 1, k (1200 there, 1201 here)");
  }
  SECTION("law") {
    other.laws[2] = other.laws[1];
    check_refusal(other, "law of material 2 (hodgdon there, jiles-atherton here)");
  }
  SECTION("quadrature") {
    other.quadrature = dealii::QGauss<2>(3);
    check_refusal(other, "another quadrature");
  }
  SECTION("cells") {
    other.mesh->refine_global(1);
    check_refusal(other, "another mesh (6 cells there, 24 cells here)");
  }
  SECTION("region") {
    other.mesh->begin_active()->set_material_id(1);
    check_refusal(other, "another material");
  }
}

TEST_CASE_METHOD(SharedFile, "A change to any word of the file, or to its length, is noticed") {
  Specimen<2> specimen(Kind::forest);
  specimen.drive();
  save(specimen);
  std::string good(file_size(file), '\0');
  std::ifstream(file, std::ios::binary)
      .read(good.data(), static_cast<std::streamsize>(good.size()));
  const auto check_refusal = [&](const std::string &bytes) {
    on_one_rank([&] { std::ofstream(file, std::ios::binary) << bytes; });
    CHECK_THROWS_WITH(Checkpoint<2>(file, MPI_COMM_WORLD),
                      CONTAINS("is damaged") || CONTAINS("not a checkpoint"));
  };
  for (std::size_t at = 0; at < good.size(); at += 7) {
    std::string bad = good;
    bad[at] = static_cast<char>(bad[at] ^ (1 << at % 5));
    check_refusal(bad);
    check_refusal(good.substr(0, at));
  }
  check_refusal(good + "\n");
}

TEST_CASE_METHOD(SharedFile, "A full disk leaves the last checkpoint") {
  Specimen<2> specimen(Kind::forest), loaded(Kind::forest);
  specimen.drive();
  save(specimen);
  const auto before = specimen.contents();
  REQUIRE(specimen.history->commit_b(specimen.field(-1)));
  on_one_rank([&] { fs::create_symlink("/dev/full", file.string() + ".part"); });
  CHECK_THROWS_WITH(Checkpoint<2>::save(file, *specimen.history), CONTAINS("No space left"));
  load(loaded);
  CHECK(loaded.contents() == before);
}
