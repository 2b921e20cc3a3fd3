// History among deal.II's own tools: WorkStream, DataOut and ParameterHandler.

#include "tests/plugin/specimen.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>
#include <remanence/parameter_handler.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/work_stream.h>

namespace {

using namespace remanence;

std::shared_ptr<const Law> from_prm(const std::string &text) {
  dealii::ParameterHandler parameters;
  declare_material(parameters);
  parameters.parse_input_from_string(text);
  return parse_material(parameters);
}

double remanence_of(const std::shared_ptr<const Law> &law) {
  MaterialPoint point(law, 2);
  point.apply_h({300, 200});
  return point.apply_h({})[1];
}

} // namespace

TEST_CASE("Threads of a WorkStream get what one thread gets") {
  Specimen<2> specimen(Kind::serial);
  specimen.mesh->refine_global(3);
  specimen.reset_history();
  specimen.drive();
  using Fields = std::vector<dealii::Tensor<1, 2>>;
  const auto work = [&](const History<2>::Cell &cell, Response<2> &response, Fields &H) {
    Fields B(4);
    specimen.field(-1)(cell, B);
    specimen.history->h_from_b(cell, B, response);
    H = response.H;
  };
  std::vector<Fields> alone, together;
  Response<2> response;
  for (const auto &cell : specimen.cells())
    work(cell, response, alone.emplace_back());
  dealii::MultithreadInfo::set_thread_limit(4);
  dealii::WorkStream::run(
      specimen.mesh->begin_active(), specimen.mesh->end(), work,
      [&](const Fields &H) { together.push_back(H); }, Response<2>(), Fields());
  dealii::MultithreadInfo::set_thread_limit(1);
  CHECK(together == alone);
}

TEST_CASE("DataOut gets each cell's mean fields, loss and state") {
  const Specimen<2> specimen(Kind::serial);
  specimen.drive();
  ReadableDataOut data_out;
  data_out.attach_triangulation(*specimen.mesh);
  specimen.history->add_fields_b(data_out, specimen.field(0.4));
  data_out.build_patches();

  double H = 0, loss = 0, W = 0;
  for (unsigned int q = 0; q < 4; ++q) {
    MaterialPoint point(specimen.laws.at(1), 2);
    for (const double size : {1.0, 0.4}) {
      const auto B = Specimen<2>::B_at(specimen.position(specimen.cells()[1], q), size);
      point.apply_b({B[0], B[1]});
    }
    H += point.H()[1] / 4;
    loss += point.loss() / 4;
    W += point.state()[2] / 4;
  }
  CHECK(data_out.value("B_y", 1) == Approx(0.4 * 0.03 * 0.5));
  CHECK(data_out.value("H_y", 1) == Approx(H));
  CHECK(data_out.value("M_y", 1) == Approx(0.4 * 0.03 * 0.5 / mu0 - H));
  CHECK(data_out.value("loss_density", 1) == Approx(loss));
  CHECK(data_out.value("state_W_1", 1) == Approx(W));
  CHECK(data_out.value("state_W_1", 0) == 0);
}

TEST_CASE("DataOut gets exact means from a history that H drives") {
  // With c = 1 and alpha = 0 the first law is M = Ms tanh(|H| / a) along H, and loses nothing.
  constexpr double Ms = 1.2e6, a = 700, mu_r = 40;
  Specimen<2> specimen(Kind::serial);
  specimen.laws = {
      {1, make_law(with(jiles_atherton(Ms, a, 100, 1, 0), {{"anhysteretic", "tanh"}}))},
      {2, make_law({"linear", {{"mu_r", mu_r}}})}};
  specimen.reset_history();
  const auto field = specimen.field(2e4);
  REQUIRE(specimen.history->commit_h(field));
  ReadableDataOut data_out;
  data_out.attach_triangulation(*specimen.mesh);
  specimen.history->add_fields_h(data_out, field);
  data_out.build_patches();

  for (const auto &cell : specimen.cells()) {
    std::vector<dealii::Tensor<1, 2>> at_points(4);
    field(cell, at_points);
    dealii::Tensor<1, 2> H, M;
    for (const auto &value : at_points) {
      const std::array chi = {0.0, Ms * std::tanh(value.norm() / a) / value.norm(), mu_r - 1};
      H += value / 4;
      M += chi.at(cell->material_id()) * value / 4;
    }
    const auto mean = [&](const std::string &name) {
      return data_out.value(name, cell->active_cell_index());
    };
    for (const int i : {0, 1}) {
      CAPTURE(cell->active_cell_index(), i);
      const std::string axis(1, "xy"[i]);
      CHECK(mean("H_" + axis) == Approx(H[i]));
      CHECK(mean("M_" + axis) == Approx(M[i]).margin(1e-6));
      CHECK(mean("B_" + axis) == Approx(mu0 * (H[i] + M[i])));
    }
    CHECK(mean("loss_density") == Approx(0).margin(1e-9));
  }
}

TEST_CASE("DataOut gets the remanence and the loss that H has left") {
  // Hodgdon's (1) with constant g - f' = -d is B = mu H + u, where du = -alpha |dH| u - d dH.
  constexpr double mu = 1e-3, d = 4e-4, alpha = 0.01, peak = 150;
  Specimen<2> specimen(Kind::serial);
  const Value::Columns table = {{0, 500, 1000}, {0, 500 * mu, 1000 * mu}, {mu - d, mu - d, mu - d}};
  specimen.laws = {{1, make_law({"hodgdon-isoperm", {{"table", table}, {"alpha", alpha}}})}};
  specimen.reset_history();
  const auto along_y = [](const double size) {
    return [size](const auto & /*cell*/, auto &H) {
      std::fill(H.begin(), H.end(), dealii::Point<2>(0, size));
    };
  };
  REQUIRE(specimen.history->commit_h(along_y(peak)));
  REQUIRE(specimen.history->commit_h(along_y(0)));
  ReadableDataOut data_out;
  data_out.attach_triangulation(*specimen.mesh);
  specimen.history->add_fields_h(data_out, along_y(0));
  data_out.build_patches();

  const double faded = 1 - std::exp(-alpha * peak), limit = d / alpha;
  const double remanence = limit * faded * faded;
  // The loss is minus the integral of u dH, up and down.
  const double loss = limit * (2 * peak - faded * (2 + faded) / alpha);
  CHECK(data_out.value("H_y", 1) == 0);
  CHECK(data_out.value("B_y", 1) == Approx(remanence));
  CHECK(data_out.value("M_y", 1) == Approx(remanence / mu0));
  CHECK(data_out.value("state_u_2", 1) == Approx(remanence));
  CHECK(data_out.value("loss_density", 1) == Approx(loss));
  CHECK(data_out.value("B_y", 0) == 0);
}

TEST_CASE("A parameter file gives the law that a material gives") {
  const std::string common = "set law = jiles-atherton\nset Ms = 1.6 MA/m\nset c = .1\n"
                             "set alpha = 7e-4\nset k = 1200\n";
  CHECK(remanence_of(from_prm(common + "set a = 560, 0.7 kA/m")) ==
        Approx(remanence_of(make_law(with(steel(), {{"a", {560.0, 700.0}}})))));
  CHECK(remanence_of(from_prm("set material = cmd5005\nset alpha = 12")) ==
        Approx(remanence_of(make_law(with(read_material("cmd5005"), {{"alpha", 12}})))));
  CHECK(MaterialPoint(from_prm("set law = curve\nset table = [[100, 1], [900, 2]]"))
            .apply_b({1.0})[0] == Approx(100));

  CHECK_THROWS_WITH(from_prm(common + "set a = -1"), CONTAINS("parameter file's material: a: "));
  CHECK_THROWS_WITH(from_prm(common + "set a = 560\nset A1 = 3"), CONTAINS("A1"));
  CHECK_THROWS_WITH(from_prm(common + "set a = 5 kg\""), CONTAINS("material: a: "));
  CHECK_THROWS_WITH(from_prm(common + "set a = 560,5"), CONTAINS("a: a comma between digits"));
  CHECK_THROWS_WITH(from_prm("set material = air\nset law = curve"), CONTAINS("is 'linear'"));
  CHECK_THROWS_WITH(from_prm(""), CONTAINS("law"));
}
