#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <cmath>

using remanence::mu0;
using remanence::pi;

namespace {

constexpr double mil = 25.4e-6, oersted = 1e-4 / mu0;

struct FilmBench : Workbench {
  Path wire = source("benchmarks/thin_film/cases/plated_wire.toml");

  Outcome try_film(const Words &settings) const {
    Words command = {program("remanence-film"), wire, "--output", out};
    for (const std::string &setting : settings)
      command.insert(command.end(), {"--set", setting});
    return run(command);
  }

  /// The last stage's summary.
  nlohmann::json film(const Words &settings) const {
    const Outcome outcome = try_film(settings);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
    return nlohmann::json::parse(read_text(out / "summary.json")).at("stages").back();
  }

  double at(const std::string &column, const double x) const {
    const Table table = read_csv(out / "profile.csv");
    const std::vector<double> &places = table.at("x_mil");
    return table.at(column).at(std::lower_bound(places.begin(), places.end(), x - 1e-6) -
                               places.begin());
  }
};

} // namespace

TEST_CASE_METHOD(FilmBench, "Saturation is solved both ways", "[film]") {
  const double current = film({}).at("current_A");
  const nlohmann::json back = film({"drive={current=" + std::to_string(current) +
                                    ", conductors=[{height='254 um'}, {height=-10, turns=-1}]}"});
  CHECK(back.at("films").at("plating").at("saturated_width_m").get<double>() ==
        Approx(30 * mil).epsilon(1e-4));
  CHECK(at("plating.J_G", 12.5) == Approx(1e4));
}

TEST_CASE_METHOD(FilmBench, "A loop off centre has its elliptic-integral field, and is reciprocal",
                 "[film]") {
  const nlohmann::json forward =
      film({"period=1600", "modes=2048", "drive={current=0.1, conductors={radius=7.5, x=25}}",
            "sense.loop={radius=4}"});
  const double x = 6.25, far = std::hypot(7.5 + 2.6, x), k = std::sqrt(4 * 7.5 * 2.6) / far;
  const double exact = 0.1 / (2 * pi * far * mil) *
                       (std::comp_ellint_1(k) + (7.5 * 7.5 - 2.6 * 2.6 - x * x) /
                                                    (4.9 * 4.9 + x * x) * std::comp_ellint_2(k));
  CHECK(at("plating.applied_H_Oe", 25 - x) == Approx(exact / oersted).epsilon(1e-5));
  const nlohmann::json backward =
      film({"period=1600", "modes=2048", "drive={current=0.02, conductors={radius=4}}",
            "sense.loop={radius=7.5, x=25}"});
  const auto inductance = [](const nlohmann::json &stage) {
    return stage.at("sense").at("loop").at("mutual_inductance_H").get<double>();
  };
  CHECK(inductance(forward) == Approx(inductance(backward)).epsilon(1e-6));
}

TEST_CASE_METHOD(FilmBench, "A uniform field gives the uniform film's exact answers", "[film]") {
  const nlohmann::json stage =
      film({"drive={field_table=[[-200, 1.55], [200, 1.55]]}", "films.plating.reversed=[-50, 50]"});
  CHECK(stage.at("films").at("plating").at("readout_length_m").get<double>() ==
        Approx(200 * mil * (1 - std::sqrt(0.75))));
  CHECK(stage.at("sense").at("loop").at("linkage_Wb").get<double>() ==
        Approx(0.5 * 2 * pi * 2.6 * mil * 0.69e-6));
  film({"drive={uniform_field=2.61}", "films.plating.bias=1"}); // 3.1 * 0.6 + 0.6 / 0.8
  CHECK(at("plating.J_G", 0) == Approx(6000));
}

TEST_CASE_METHOD(FilmBench, "Past the astroid an opposing bias is reported as unstable", "[film]") {
  const double critical = std::pow(std::cbrt(3.1 * 3.1) - 1, 1.5);
  for (const double share : {0.99, 1.01}) {
    const Outcome outcome =
        try_film({"drive={uniform_field=" + std::to_string(share * critical) + "}",
                  "films.plating.bias=-1"});
    CHECK(outcome.status == 0);
    CHECK((outcome.errors.find("unstable") != std::string::npos) == (share > 1));
  }
}

TEST_CASE_METHOD(FilmBench, "A thick, soft tube acts as the cylindrical keeper does", "[film]") {
  const std::string drive = "drive={current=0.1, conductors={radius=7.5}}";
  film({drive, "keeper=10"});
  const double kept = at("plating.J_G", 0);
  film({drive, "films.keeper={level=10, thickness=20, Js=1e4, Hk=0.1}"});
  CHECK(at("plating.J_G", 0) == Approx(kept).epsilon(1e-3));
  film({drive});
  CHECK(at("plating.J_G", 0) < 0.95 * kept);
}

TEST_CASE_METHOD(FilmBench, "A film with a law keeps its remanence", "[film]") {
  film({"films.plating={level=2.6, thickness='1 um', material='jiles-a'}",
        "drive={uniform_field=['10 kA/m', 0], steps=20}", "modes=8"});
  CHECK(read_csv(out / "profile.csv").at("plating.J_G").back() ==
        Approx(1e4 * mu0 * 490.9e3).epsilon(0.003));
}

TEST_CASE_METHOD(FilmBench, "A bad film case is refused, and earlier results stay", "[film]") {
  film({});
  const std::string earlier = read_text(out / "profile.csv");
  check_refusal(try_film({"films.plating.thicknes=1"}),
                {"plated_wire.toml", "did you mean 'thickness'?"});
  check_refusal(try_film({"films.plating.Hk='3 T'"}), {"films.plating.Hk", "wrong unit"});
  check_refusal(try_film({"modes=1000"}), {"power of two"});
  check_refusal(try_film({"keeper=20"}), {"drive.conductors", "only loops"});
  check_refusal(try_film({"drive.saturated_width=500"}),
                {"drive.saturated_width", "smaller width"});
  check_refusal(try_film({"drive.current=1"}), {"either a current or a saturated_width"});
  CHECK(read_text(out / "profile.csv") == earlier);
}
