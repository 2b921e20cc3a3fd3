// The tutorials, as built against the installed package in the folder REMANENCE_TUTORIALS. Their
// sources are today's, or those in REMANENCE_TUTORIAL_SOURCES.

#include "tests/app/fixture.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

namespace {

struct Tutorial : Workbench {
  Path folder;

  static Path sources() {
    const char *const other = std::getenv("REMANENCE_TUTORIAL_SOURCES");
    return other != nullptr ? other : source("examples/tutorials");
  }

  /// Copies the tutorial's input files into the scratch folder.
  void open(const std::string &name) {
    folder = sources() / name;
    copy(folder, scratch / "");
  }

  Table output_of(const std::string &name, const unsigned int n_ranks = 1) const {
    const char *const programs = std::getenv("REMANENCE_TUTORIALS");
    REQUIRE(programs != nullptr);
    const Outcome outcome = run({"env", "-C", scratch / "", Path(programs) / name}, n_ranks);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
    return read_csv(scratch.write("output.csv", outcome.output));
  }

  /// The flux of the first tutorial's frame by `remanence solve`, on 6 n by 6 n cells.
  std::vector<double> frame_flux(const int n) const {
    return solve(sources() / "1_two_dimensions/case.toml", out,
                 {"mesh.parameters.n=" + std::to_string(n)})["all.flux_Wb"];
  }
};

} // namespace

TEST_CASE_METHOD(Tutorial, "At most 20 lines give a solver memory, and the README shows them",
                 "[readme]") {
  open("1_two_dimensions");
  const std::string changes =
      run({"diff", "--old-line-format=-%L", "--new-line-format=+%L",
           "--unchanged-line-format=", folder / "nonlinear.cc", folder / "hysteretic.cc"})
          .output;
  CHECK(std::count(changes.begin(), changes.end(), '\n') <= 20);
  CHECK_THAT(read_text(source("README.md")), CONTAINS("```diff\n" + changes + "```"));
}

TEST_CASE_METHOD(Tutorial, "The 2D solver forgets with a curve, and remembers as ours does",
                 "[debug]") {
  open("1_two_dimensions");
  const std::vector<double> forgetful = output_of("nonlinear").at("flux_Wb_per_m");
  CHECK(std::abs(forgetful.back()) < 1e-6 * peak(forgetful));
  CHECK(worst_error(output_of("hysteretic").at("flux_Wb_per_m"), frame_flux(4)) < 0.005);
}

TEST_CASE_METHOD(Tutorial, "Edge elements agree with the scalar potential") {
  open("2_edge_elements");
  const std::vector<double> B = output_of("edge_elements").at("Bz_T");
  const std::vector<double> reference = solve(folder / "case.toml", out)["middle.Bz_T"];
  WARN("Worst step " << 100 * worst_error(B, reference) << " % of the peak; remanence "
                     << 100 * (B.back() / reference.back() - 1) << " %");
  CHECK(worst_error(B, reference) < 0.02);
  CHECK(B.back() == Approx(reference.back()).epsilon(0.02));
}

TEST_CASE_METHOD(Tutorial, "The adaptive solver agrees with a fine mesh, across a restart",
                 "[debug]") {
  open("3_adaptive_mpi");
  const std::string whole = read_text(folder / "adaptive.prm");
  scratch.write("adaptive.prm", whole + "set Last step = 23\n");
  std::vector<double> flux = output_of("adaptive", 2).at("flux_Wb_per_m");
  scratch.write("adaptive.prm", whole);
  const Table rest = output_of("adaptive");
  flux.insert(flux.end(), rest.at("flux_Wb_per_m").begin(), rest.at("flux_Wb_per_m").end());

  const std::vector<double> reference = frame_flux(8);
  CHECK(worst_error(flux, reference) < 0.01);
  CHECK(flux.back() == Approx(reference.back()).epsilon(0.01));
  CHECK(peak(rest.at("unknowns")) < 49 * 49 / 2.0);
  CHECK_THAT(read_text(scratch / "fields_0.pvtu"), CONTAINS("loss_density"));
}

TEST_CASE_METHOD(Tutorial, "A user's play law has its exact loop", "[debug]") {
  open("4_own_law");
  const Table result = output_of("own_law");
  const double nu = 200, kappa = 900, r = 0.1;
  CHECK(result.at("tip_H_A_per_m")[0] == Approx(nu + kappa * r));
  CHECK(result.at("remanence_T")[0] == Approx(kappa * r / nu));
  CHECK(result.at("loss_J_per_m3")[0] == Approx(4 * kappa * r * (1 - r)));
}

TEST_CASE_METHOD(Tutorial, "One point has the command's loop, and can be demagnetised", "[debug]") {
  open("5_one_point");
  const Table result = output_of("one_point");
  const auto loop = nlohmann::json::parse(
      run({program("remanence"), "loop", folder / "../1_two_dimensions/steel.toml", "--amplitude",
           "50e3", "--json"})
          .output);
  // The tutorial takes single steps, which the law keeps within 0.2 % of mu0 Ms of many small ones.
  for (const char *figure : {"remanence_T", "coercivity_A_per_m"})
    CHECK(result.at(figure)[0] == Approx(loop.at(figure).get<double>()).epsilon(3e-3));
  CHECK(std::abs(result.at("after_demagnetising_T")[0]) < 1e-3);
}

TEST_CASE_METHOD(Tutorial, "KINSOL finds the flux that Ampere's law gives in a tube", "[debug]") {
  if (REMANENCE_HAS_KINSOL == 0 ||
      (sources() != source("examples/tutorials") && !exists(sources() / "6_kinsol"))) {
    WARN("Tutorial 6 is skipped: deal.II lacks SUNDIALS or UMFPACK, or this release lacks it");
    return;
  }
  open("6_kinsol");
  const Table result = output_of("kinsol");
  const std::vector<double> &current = result.at("current_A"), &flux = result.at("flux_Wb_per_m");
  REQUIRE(current.size() == 60);

  // H is I / (2 pi r) whatever the material, so each radius is a point on its own.
  constexpr int n_radii = 200;
  constexpr double inner_radius = 0.01, width = 0.01 / n_radii;
  const auto law = remanence::load(folder / "steel.toml");
  std::vector<double> exact(current.size());
  for (int i = 0; i < n_radii; ++i) {
    remanence::MaterialPoint point(law, 2);
    const double circumference = 2 * remanence::pi * (inner_radius + (i + 0.5) * width);
    for (std::size_t step = 0; step < current.size(); ++step)
      exact[step] += width * point.apply_h({current[step] / circumference})[0];
  }
  WARN("Worst step " << 100 * worst_error(flux, exact) << " % of the peak; remanence "
                     << 100 * (flux.back() / exact.back() - 1) << " %");
  CHECK(worst_error(flux, exact) < 1e-3);
  CHECK(flux.back() == Approx(exact.back()).epsilon(1e-3));
}
