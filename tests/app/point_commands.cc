#include "tests/app/fixture.h"

#include <remanence/constants.h>

using remanence::mu0;

namespace {

Outcome remanence_run(Words arguments) {
  arguments.insert(arguments.begin(), program("remanence"));
  return run(arguments);
}

} // namespace

TEST_CASE_METHOD(Workbench, "A loop gives its figures, table and plot", "[point]") {
  const Outcome outcome = remanence_run({"loop", "cocr-2", "--amplitude", "10 kOe", "--angle", "20",
                                         "--json", "--units", "gaussian", "--output",
                                         scratch / "loop.csv", "--plot", scratch / "loop.svg"});
  const auto json = nlohmann::json::parse(outcome.output);
  CHECK(json.at("intrinsic_coercivity_A_per_m").get<double>() * mu0 * 10 ==
        Approx(1.460).epsilon(0.003));
  for (const char *key : {"coercivity_A_per_m", "remanence_T", "tip_B_T", "loss_J_per_m3"})
    CHECK(json.at(key).get<double>() > 0);
  CHECK(peak(read_csv(scratch / "loop.csv").at("H_Oe")) == Approx(1e4));
  CHECK_THAT(read_text(scratch / "loop.svg"), CONTAINS("H (Oe)"));
}

TEST_CASE_METHOD(Workbench,
                 "Past closure a loop's loss stays the same, and doubtful loops are warned of",
                 "[point]") {
  const Outcome near = remanence_run({"loop", "permalloy", "--amplitude", "800", "--json"}),
                far = remanence_run({"loop", "permalloy", "--amplitude", "1e6", "--json"});
  CHECK(nlohmann::json::parse(far.output).at("loss_J_per_m3").get<double>() ==
        Approx(nlohmann::json::parse(near.output).at("loss_J_per_m3").get<double>()).epsilon(1e-3));
  CHECK_THAT(far.errors, CONTAINS("no real material"));
  CHECK_THAT(remanence_run({"loop", "team32", "--amplitude", "30"}).errors, CONTAINS("--cycles"));
}

TEST_CASE_METHOD(Workbench, "A loop at a peak B gives each kind of loss, for each kg of steel",
                 "[point]") {
  const Path material = scratch.write(
      "m.toml", "law = 'linear'\nmu_r = 1000\nthickness = '0.5 mm'\nresistivity = 5e-7\n"
                "density = '7.6 g/cm3'\nstacking_factor = 0.9\n");
  const auto loop = [&](Words words) {
    words.insert(words.begin(), {"loop", material, "--json"});
    const Outcome outcome = remanence_run(words);
    CHECK(outcome.errors.empty());
    return nlohmann::json::parse(outcome.output);
  };
  // 1.35 T in the stack is 1.5 T in the steel.
  const double classical = std::pow(remanence::pi * 0.5e-3 * 1.5 * 50, 2) / (6 * 5e-7);
  const auto sine = loop({"--peak-b", "1350mT", "--frequency", "50"});
  CHECK(sine.at("loss_W_per_kg").get<double>() == Approx(classical / 7600).epsilon(1e-3));
  CHECK(sine.at("loss_W_per_m3").get<double>() == Approx(0.9 * classical).epsilon(1e-3));
  CHECK(sine.at("tip_H_A_per_m").get<double>() == Approx(1.5 / (1000 * mu0)).epsilon(2e-3));
  CHECK(sine.at("eddy_loss_W_per_kg") == sine.at("loss_W_per_kg"));
  CHECK(sine.at("hysteresis_loss_J_per_m3") == 0);

  const auto circle = loop({"--peak-b", "1.35", "--frequency", "50", "--rotating", "--output",
                            scratch / "loop.csv", "--plot", scratch / "loop.svg"});
  CHECK(circle.at("loss_W_per_kg").get<double>() == Approx(2 * classical / 7600).epsilon(1e-3));
  CHECK(circle.at("remanence_T").is_null());
  CHECK(peak(read_csv(scratch / "loop.csv").at("By_T")) == Approx(1.35));
  CHECK_THAT(read_text(scratch / "loop.svg"), CONTAINS("Locus of H"));

  // The angle counts from the first axis, which here is the normal.
  const auto across = loop(
      {"--peak-b", "1", "--frequency", "50", "--set", "axis=[0,1]", "--set", "stack_normal=[0,1]"});
  CHECK(across.at("tip_H_A_per_m").get<double>() == Approx((0.9 / 1000 + 0.1) / mu0));
  CHECK(across.at("loss_J_per_m3") == 0);

  const auto ramp = loop({"--path", scratch.write("ramp.csv", "t (s),B (T)\n0,0\n1,0.9\n")});
  CHECK(ramp.at("eddy_loss_J_per_m3").get<double>() ==
        Approx(0.9 * 0.5e-3 * 0.5e-3 / (12 * 5e-7)).epsilon(1e-3));

  const Outcome slow = remanence_run({"loop", material, "--peak-b", "1"});
  CHECK_THAT(slow.errors, CONTAINS("give --frequency"));
  CHECK_THAT(slow.output, CONTAINS("  eddy "));
  CHECK_THAT(remanence_run({"loop", material, "--peak-b", "1500"}).errors, CONTAINS("1500mT"));
  check_refusal(remanence_run({"loop", material, "--peak-b", "1", "--amplitude", "1"}),
                {"--peak-b"});
  check_refusal(remanence_run({"loop", material, "--peak-b", "1", "--rate", "1"}), {"--rate"});
  check_refusal(remanence_run({"loop", material, "--amplitude", "1", "--rate", "1", "--rotating"}),
                {"--rotating"});
}

TEST_CASE_METHOD(Workbench, "A path may be of H or of B, with any components", "[point]") {
  const Path material = scratch.write("m.toml", "law = 'linear'\nmu_r = [100, 10]\n"),
             result = scratch / "result.csv";
  const auto follow = [&](const std::string &table) {
    REQUIRE(remanence_run(
                {"loop", material, "--path", scratch.write("path.csv", table), "--output", result})
                .status == 0);
    return read_csv(result);
  };
  const Table turning = follow("t (ms);Hy (kA/m);Hx (Oe)\n0;0;1\n1;2,5;0\n");
  CHECK(turning.at("Bx_T")[0] == Approx(0.01));
  CHECK(turning.at("By_T")[1] == Approx(25e3 * mu0));
  CHECK(turning.at("t_s")[1] == Approx(1e-3));
  CHECK(follow("B (mT)\n0\n1,5\n").at("H_A_per_m")[1] == Approx(1.5e-5 / mu0));
}

TEST_CASE_METHOD(Workbench, "--set replaces a value that the file has wrong", "[point]") {
  const Path file = scratch.write("m.toml", "law = 'LINEAR'\nmu_r = -1\n");
  const Outcome outcome =
      remanence_run({"LOOP", file, "--Amplitude", "10", "--set", "mu_r=100", "--json"});
  CHECK(nlohmann::json::parse(outcome.output).at("tip_B_T").get<double>() == Approx(1000 * mu0));
}

TEST_CASE_METHOD(Workbench, "A printed built-in is a material file", "[point]") {
  const Path file = scratch.write("copy.toml", remanence_run({"materials", "permalloy"}).output);
  CHECK_THAT(read_text(file), CONTAINS("# Source: ") && CONTAINS("# Valid: "));
  const auto json = nlohmann::json::parse(
      remanence_run({"loop", file, "--amplitude", "0.12Oe", "--json"}).output);
  CHECK(json.at("remanence_T").get<double>() == Approx(0.5795).epsilon(0.003));
  CHECK(remanence_run({"materials", "--laws"}).output == read_text(source("docs/parameters.md")));
}

TEST_CASE_METHOD(Workbench, "Bad input to the point commands is refused", "[point]") {
  const Path path = scratch.write("both.csv", "H (A/m),B (T)\n1,1\n");
  check_refusal(remanence_run({"loop", "permaloy", "--amplitude", "1"}),
                {"did you mean 'permalloy'?"});
  check_refusal(remanence_run({"loop", "permalloy", "--amplitude", "1 T"}),
                {"--amplitude", "wrong unit"});
  check_refusal(remanence_run({"loop", "permalloy", "--path", path}),
                {"both H and B", "--columns"});
  check_refusal(remanence_run({"loop", "permalloy", "--path", path, "--output", path}),
                {"also reads"});
  check_refusal(ring, {"regions.ring='jiles-a'"},
                {"regions.ring", "1992 form is a scalar law", "remanence fit"});
  check_refusal(ring, {"regions.air={material='air', magnetised=[0, 1]}"}, {"no memory"});
  check_refusal(ring,
                {"materials.magnet={law='curve', table=[[-9e5, 0], [0, 1.2]]}",
                 "regions.air={material='magnet', magnetised=[0, 1]}"},
                {"`axis`"});
}

TEST_CASE_METHOD(Workbench, "A magnetised cylinder settles on its load line", "[point]") {
  const Solution solution =
      solve(ball, out,
            {"boundaries.outer='flux-parallel'", "mesh.order=2", "probes.p=[0.2, 0.1]",
             "regions.ball={material='cocr-1', axis=[0, 1], magnetised=[0, 2]}"});
  const double H = solution["p.Hy_A_per_m"][0], B = solution["p.By_T"][0];
  CHECK(
      H ==
      Approx(-(1 + 1.0 / 9) / 2 * (B / mu0 - H)).epsilon(1e-3)); // the shield at radius 3 adds 1/9
  const Path path = scratch.write("path.csv", "H (A/m)\n1e7\n" + std::to_string(H) + "\n");
  remanence_run({"loop", "cocr-1", "--path", path, "--output", scratch / "point.csv"});
  CHECK(B > 0.02);
  CHECK(B == Approx(read_csv(scratch / "point.csv").at("B_T")[1]).epsilon(1e-3));
}

TEST_CASE_METHOD(Workbench, "Every kind of law runs in a solve", "[point]") {
  for (const char *material : {"{base='mn-zn', tau1='1 ms', tau2='0.1 s'}",
                               "{base='team32', axis=[1, 1]}", "{base='c7d', flux='J'}",
                               "{base='jiles-a', form='standard', anhysteretic='general', "
                               "kappa=-2, kappa_axis=[0, 0, 1]}"}) {
    CAPTURE(material);
    const Solution solution = solve(
        ring, out,
        {std::string("materials.steel=") + material, "coils.wire.current='4 * sin(2 * pi * t)'"});
    CHECK(solution.mean_iterations() < 8);
    CHECK(solution["ring.loss_J"].back() > 0);
  }
}
