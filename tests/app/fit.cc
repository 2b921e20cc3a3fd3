#include "tests/app/fixture.h"

#include <remanence/constants.h>

namespace {

struct FitBench : Workbench {
  Path material = scratch / "material.toml";

  Outcome try_fit(Words arguments) const {
    arguments.insert(arguments.begin(), {program("remanence"), "fit", "--output", material,
                                         "--plot", scratch / "fit.svg", "--json"});
    return run(arguments);
  }

  /// Fits, and gives the figures of the written material's own loop.
  nlohmann::json loop_after_fit(const Words &arguments, const std::string &amplitude) const {
    const Outcome outcome = try_fit(arguments);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
    CHECK(nlohmann::json::parse(outcome.output).at("rms_error_T").get<double>() < 0.2);
    return nlohmann::json::parse(
        run({program("remanence"), "loop", material, "--amplitude", amplitude, "--json"}).output);
  }
};

const std::string normal_curve =
    "H (A/m);B (T)\n20;0,05\n40;0,2\n60;0,55\n80;0,8\n120;1,05\n200;1,25\n500;1,45\n2000;1,6\n";

} // namespace

TEST_CASE_METHOD(FitBench, "Four numbers from a data sheet give a material that solves", "[fit]") {
  const Path sheet =
      scratch.write("sheet.toml", "Hm = '1.2 kA/m'\nBm = '470 mT'\nBr = '130 mT'\nHc = 13\n");
  const nlohmann::json loop =
      loop_after_fit({sheet, "--law", GENERATE("jiles-atherton", "hodgdon")}, "1200");
  CHECK(loop.at("coercivity_A_per_m").get<double>() == Approx(13).epsilon(0.005));
  CHECK(loop.at("remanence_T").get<double>() == Approx(0.13).epsilon(0.005));
  CHECK(loop.at("tip_B_T").get<double>() == Approx(0.47).epsilon(0.005));
  CHECK(solve(ring, out,
              {"regions.ring='" + material.string() + "'",
               "coils.wire.current='sin(2 * pi * t)'"})["ring.loss_J"]
            .back() > 0);
}

TEST_CASE_METHOD(FitBench, "A normal curve and a coercivity give loops and a material", "[fit]") {
  const Path curve = scratch.write("curve.csv", normal_curve);
  check_refusal(try_fit({curve, "--law", "jiles-atherton"}), {"curve.csv", "--coercivity"});
  CHECK(loop_after_fit({curve, "--law", "jiles-atherton", "--coercivity", "55"}, "2000")
            .at("coercivity_A_per_m")
            .get<double>() == Approx(55).epsilon(0.01));
  REQUIRE(run({program("remanence"), "construct", curve, "--coercivity", "55", "--amplitudes",
               "80,2kA/m", "--output", scratch / "loops.csv"})
              .status == 0);
  CHECK(peak(read_csv(scratch / "loops.csv").at("B_T")) == Approx(1.6));
}

TEST_CASE_METHOD(FitBench, "A 1992 material converts to the standard form", "[fit]") {
  const nlohmann::json loop = loop_after_fit({"jiles-a", "--law", "jiles-atherton"}, "1e4");
  CHECK(loop.at("intrinsic_coercivity_A_per_m").get<double>() == Approx(451.2).epsilon(0.01));
  CHECK_THAT(read_text(material), !CONTAINS("1992"));
}

TEST_CASE_METHOD(FitBench, "A fit refuses what is ambiguous, and keeps the earlier material",
                 "[fit]") {
  scratch.write("material.toml", "earlier");
  const auto refuses = [&](const std::string &name, const std::string &content,
                           const Words &phrases) {
    check_refusal(try_fit({scratch.write(name, content), "--law", "jiles-atherton"}), phrases);
  };
  refuses("bare.csv", "1,1\n0,0.5\n-1,-1\n", {"bare.csv", "--columns"});
  refuses("book.xlsx", "PK\x03\x04", {"save the sheet as CSV"});
  refuses("vsm.csv", "H (Oe),Moment (emu)\n1,1\n-1,-1\n", {"--volume"});
  refuses("sheet.toml", "Br = 1\nHcc = 5\n", {"sheet.toml:2", "did you mean 'Hc"});
  refuses("sheet.toml", "Br = 1.3\nHc = 5\nBs = 0.5\n", {"Br is not below"});
  refuses("sheet.toml", "Br = 130\nHc = 5\nBs = 470\n", {"add the unit"});
  refuses("sorted.csv",
          "H (A/m),B (T)\n-2,-1\n-1,-0.9\n-1,0.1\n0,-0.7\n0,0.7\n1,-0.1\n1,0.9\n2,1\n",
          {"order of their recording"});
  resize_file(scratch.write("huge.csv", ""), std::uintmax_t{1} << 30U);
  check_refusal(try_fit({scratch / "huge.csv", "--law", "hodgdon"}), {"limit of 64 MiB"});
  check_refusal(try_fit({"jiles-a", "--law", "jiles-atherton", "--set", "c=2"}),
                {"--set c", "from 0 to 1"});
  CHECK(read_text(material) == "earlier");
}

TEST_CASE_METHOD(FitBench, "A magnet's second quadrant fits, and solves as a curve", "[fit]") {
  // This is zero at 130 kA/m.
  const auto B_at = [](double H) { return 0.28 + 1.4 * remanence::mu0 * H - 3.038e-12 * H * H; };
  std::string table = "H (A/m),B (T)\n";
  for (int i = 0; i <= 13; ++i)
    table += std::to_string(-1e4 * i) + "," + std::to_string(B_at(-1e4 * i)) + "\n";
  const Path curve = scratch.write("magnet.csv", table);
  const nlohmann::json loop = loop_after_fit({curve, "--law", "jiles-atherton"}, "1.3e6");
  CHECK(loop.at("coercivity_A_per_m").get<double>() == Approx(1.3e5).epsilon(0.005));
  CHECK(loop.at("remanence_T").get<double>() == Approx(0.28).epsilon(0.005));
  CHECK_THAT(read_text(material), CONTAINS("second-quadrant"));

  // A sphere in a flux-parallel shell of three times its radius has B = 2/3 (1 - 1/27) J.
  const double B = solve(
      ball, out,
      {"mesh.geometry=axisymmetric", "mesh.order=2", "boundaries.outer='flux-parallel'",
       "probes.p=[0.3, 0.2]",
       "materials.iron={law='curve', axis=[0, 1], table='" + curve.string() + "'}"})["p.By_T"][0];
  CHECK(B == Approx(B_at((B - B / (2.0 / 3 * (1 - 1.0 / 27))) / remanence::mu0)).epsilon(2e-3));
}

TEST_CASE_METHOD(FitBench, "A bad fit says so first, and a hopeless one fails", "[fit]") {
  // The loops have a coercivity of 451 A/m, which so little pinning cannot give.
  const auto with_pinning = [&](const std::string &k) {
    return try_fit({"jiles-a", "--law", "jiles-atherton", "--set", "c=0", "--set", "k=" + k});
  };
  const Outcome bad = with_pinning("270");
  CHECK(bad.status == 0);
  CHECK_THAT(bad.errors,
             Catch::Matchers::StartsWith("warning: Bad fit") && CONTAINS("fixed values"));
  CHECK(nlohmann::json::parse(bad.output).at("quality") == "bad");
  const std::string written = read_text(material);
  CHECK_THAT(written, Catch::Matchers::StartsWith("# Bad fit"));

  const Outcome hopeless = with_pinning("30");
  CHECK(hopeless.status == 1);
  CHECK(nlohmann::json::parse(hopeless.output).at("quality") == "hopeless");
  CHECK(read_text(material) == written);
}

TEST_CASE_METHOD(FitBench, "The transformer page's commands run as written", "[fit]") {
  const std::string page = read_text(source("docs/transformer.md"));
  const std::size_t first = page.find("remanence fit ");
  for (const char *folder : {"examples", "meshes"})
    create_directory_symlink(source(folder), scratch / folder);
  const Outcome outcome = run(
      {"env", "--chdir", scratch / ".", "OMPI_ALLOW_RUN_AS_ROOT=1",
       "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_rmaps_base_oversubscribe=1", "sh", "-ec",
       "PATH='" + program("") + "':$PATH\n" + page.substr(first, page.find("```", first) - first)});
  CAPTURE(outcome.errors);
  REQUIRE(outcome.status == 0);
  CHECK_THAT(read_text(scratch / "fit.svg"), CONTAINS("400 Hz") && CONTAINS("P (W/kg)"));
  CHECK_THAT(outcome.errors, !CONTAINS("settled") && !CONTAINS("beyond"));

  // Both the fitted and the shipped material have the data sheet's loss.
  for (const Path &steel : {scratch / "steel.toml", source("examples/iron_loss/steel.toml")}) {
    const Outcome loop = run(
        {program("remanence"), "loop", steel, "--peak-b", "1.5T", "--frequency", "50", "--json"});
    CHECK(nlohmann::json::parse(loop.output).at("loss_W_per_kg").get<double>() ==
          Approx(2.4).epsilon(0.01));
  }
}
