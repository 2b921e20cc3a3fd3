#include "material/fit/data_sheet.h"
#include "material/fit/measurement_file.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <cstdlib>
#include <random>

using namespace remanence;
using namespace remanence::internal;

namespace {

/// An ellipse, whose figures are known: B lags H by 0.3 radians.
Curve ellipse(const double first_phase, const double n_cycles, const double size = 1,
              const int n_per_cycle = 400) {
  Curve curve;
  for (int i = 0; i <= n_cycles * n_per_cycle; ++i) {
    const double phase = first_phase + 2 * pi * i / n_per_cycle;
    curve.H.push_back(100 * size * std::cos(phase));
    curve.B.push_back(size * std::cos(phase - 0.3));
  }
  return curve;
}

void check_ellipse(const MeasuredLoop &loop, const double size, const double tolerance) {
  const DataSheet points = reference_points(loop);
  CHECK(loop.amplitude == Approx(100 * size).epsilon(tolerance));
  CHECK(points.at("Hc") == Approx(100 * size * std::sin(0.3)).epsilon(tolerance));
  CHECK(points.at("Br") == Approx(size * std::sin(0.3)).epsilon(tolerance));
  CHECK(points.at("mu_r") * mu0 == Approx(std::cos(0.3) / 100).epsilon(10 * tolerance));
  CHECK(loop_area(loop) == Approx(100 * pi * size * size * std::sin(0.3)).epsilon(tolerance));
}

/// The ellipse as rows of a field and the moment of one cubic millimetre.
std::string rows(const char *format, const double H_unit, const double moment_unit,
                 const double demagnetising = 0) {
  const Curve curve = ellipse(0, 1, 1, 200);
  std::string text;
  for (std::size_t i = 0; i < curve.H.size(); ++i) {
    const double M = curve.B[i] / mu0 - curve.H[i];
    text += fmt::format(fmt::runtime(format), (curve.H[i] + demagnetising * M) / H_unit,
                        M * 1e-9 / moment_unit);
  }
  return text;
}

std::vector<std::string> instrument_files() {
  return {"[Header]\nINFO,3,SAMPLE_MASS\n[Data]\nComment,Magnetic Field (Oe),Moment (emu),Signal\" "
          "(mV),Range\nstart,0,,1,1\n" +
              rows(",{},{},1,\n", 1e-4 / mu0, 1e-3, 0.2),
          "MicroMag 2900/3900 Data File (Series 0016.002)\nUnits of measure      Hybrid "
          "SI\n0000001,+1.0E+00,+2.0E+00\n  Field   Moment\n" +
              rows("{0:+e},{1:+e},{0:+e},+0.0E+00\n", 1 / mu0, 1) +
              "\nMicroMag 2900/3900 Data File ends\n",
          "MicroMag 2900/3900 Data File (Series 0015)\nUnits of measure:  cgs\nNData = 201\n" +
              rows("{:+e},{:+e}\n", 1e-4 / mu0, 1e-3) + "MicroMag 2900/3900 Data File ends\n",
          "  1\nBmax=1 (T)  direction=30°\n  201\n" + rows("  {}  {}\n", 1, 1e-9 / mu0),
          "H (Oe);Moment (emu)\n" + rows("{};{}\n", 1e-4 / mu0, 1e-3)};
}

} // namespace

TEST_CASE(
    "A loop is found from any starting point, in either direction, through drift and offset") {
  const double phase = GENERATE(0.0, 0.7, pi / 2, 2.5, pi, 4.0, 5.9), n_cycles = GENERATE(1.0, 2.3);
  const bool backwards = GENERATE(false, true);
  CAPTURE(phase, n_cycles, backwards);
  Curve curve = ellipse(phase, n_cycles);
  for (std::size_t i = 0; i < curve.H.size(); ++i) {
    curve.H[i] += 3;
    curve.B[i] += 0.4 + 0.1 * static_cast<double>(i) / 400;
  }
  if (backwards) {
    std::reverse(curve.H.begin(), curve.H.end());
    std::reverse(curve.B.begin(), curve.B.end());
  }
  const std::vector<MeasuredLoop> loops = find_loops(curve);
  REQUIRE(loops.size() == 1);
  check_ellipse(loops[0], 1, 0.01);
}

TEST_CASE("Noise does not split a loop or move it") {
  std::mt19937 random(GENERATE(1, 2, 3, 4));
  std::normal_distribution<double> noise(0, 0.005);
  Curve curve = ellipse(GENERATE(0.0, 1.0), GENERATE(1.0, 3.0), 1, 2000);
  for (std::size_t i = 0; i < curve.H.size(); ++i) {
    curve.H[i] += 100 * noise(random);
    curve.B[i] += noise(random);
  }
  const std::vector<MeasuredLoop> loops = find_loops(curve);
  REQUIRE(loops.size() == 1);
  check_ellipse(loops[0], 1, 0.03);
}

TEST_CASE("One branch, or several loops in one run, are found") {
  check_ellipse(find_loops(ellipse(GENERATE(0.0, pi), 0.5)).at(0), 1, 0.01);
  const std::vector<double> sizes =
      GENERATE(std::vector<double>{0.1, 0.5, 1}, std::vector<double>{1, 0.9, 0.1});
  Curve all;
  for (const double size : sizes) {
    const Curve one = ellipse(0, 1, size);
    all.H.insert(all.H.end(), one.H.begin(), one.H.end());
    all.B.insert(all.B.end(), one.B.begin(), one.B.end());
  }
  const std::vector<MeasuredLoop> loops = find_loops(all);
  REQUIRE(loops.size() == 3);
  for (std::size_t i = 0; i < 3; ++i)
    check_ellipse(loops[i], sizes[i], 0.01);
}

TEST_CASE("Instruments' files give the loop that was measured") {
  const std::vector<std::string> files = instrument_files();
  for (std::size_t i = 0; i < files.size(); ++i) {
    CAPTURE(i);
    const Measurement measurement =
        parse_measurement(files[i], "file", {"", "", 1e-9, i == 0 ? 0.2 : 0});
    check_ellipse(measurement.loops.at(0), 1, 0.01);
    CHECK(measurement.angle.value_or(0) == Approx(i == 3 ? pi / 6 : 0));
  }
  CHECK_THROWS_WITH(parse_measurement(files[0], "file", {}), CONTAINS("set `volume`"));
  CHECK_THROWS_WITH(parse_measurement(files[1].substr(0, 900), "file", {}),
                    CONTAINS("export it again"));
  CHECK_THROWS_WITH(parse_measurement(files[3].substr(0, 900), "file", {}),
                    CONTAINS("ends before"));
  const Warnings warnings;
  parse_measurement(files[1], "file", {"", "", 1e-9, {}});
  CHECK_THAT(warnings.text, CONTAINS("set `demagnetising`"));
}

TEST_CASE("A column that tells recordings apart is never merged in silence") {
  const auto file = [](const std::string &heading, const std::string &first,
                       const std::string &second) {
    return "H (A/m),Moment (Am2)," + heading + "\n" +
           rows(("{},{}," + first + "\n").c_str(), 1, 1) +
           rows(("{},{}," + second + "\n").c_str(), 1, 2);
  };
  const Warnings warnings;
  ReadOptions options{"", "", 1e-9, 0};
  for (const std::string heading :
       {"T (degC)", "Temperature", "f (Hz)", "Angle (deg)", "stress_MPa", "Sample"})
    CHECK_THROWS_WITH(parse_measurement(file(heading, "25", "100"), "file", options),
                      CONTAINS(heading) && CONTAINS("'25', '100'"));
  CHECK_THROWS_WITH(
      parse_measurement("[Header]\n[Data]\nTemperature (K),Magnetic Field (Oe),Moment (emu)\n" +
                            rows("5.001,{},{}\n", 1, 1) + rows("10,{},{}\n", 1, 2),
                        "file", options),
      CONTAINS("several temperatures"));
  CHECK(parse_measurement(file("T (degC)", "24.8", "25.2"), "file", options).temperature.value() ==
        Approx(298.15));
  CHECK(warnings.text.empty());
  parse_measurement(file("Dose", "1", "2"), "file", options);
  CHECK_THAT(warnings.text, CONTAINS("'Dose'"));
  options.where = {"t=25"};
  check_ellipse(parse_measurement(file("T (degC)", "25", "100"), "file", options).loops.at(0), 1,
                0.01);
}

TEST_CASE("Real instruments' files agree with what their makers say of them", "[data]") {
  const char *const folder = std::getenv("REMANENCE_DATA");
  if (folder == nullptr) {
    WARN("skipped: REMANENCE_DATA is not set");
    return;
  }
  const auto points = [&](const std::string &file, double volume) {
    return reference_points(
        read_measurement(folder + ("/loops/" + file), {"", "", volume, 0}).loops.at(0));
  };
  CHECK(points("quantum-design/VSM_MH.DAT", 10.6e-9).at("Hci") * mu0 ==
        Approx(0.309).epsilon(0.01)); // its rows cross at 3081 and 3107 Oe
  CHECK(points("micromag/H11.hys", 1e-11).at("Br") ==
        Approx(mu0 * 3.207275e-6 / 1e-11).epsilon(0.02));
  CHECK(read_measurement(folder + std::string("/team32/material/fimet90.dat")).loops.size() == 10);
}

TEST_CASE("Mutated files are read or refused, and never crash") {
  const Warnings ignored;
  std::vector<std::string> samples = instrument_files();
  samples.insert(
      samples.end(),
      {"# title\nloop,H [kA/m],J (mT)\n1,1,\"2,5\"\n1,0,1\n1,-0.5,0\n1,-0.7,-1\n1,-1,-2\n",
       "B (T)\n1\n2,5\n", "\xFF\xFEH",
       "law = 'linear'\nmu_r = [1, 2]\nremanence = ['1 T', '-2e3 kG']\naxis = [1, 1]\n"});
  const std::string alphabet = std::string("0123456789,.;\t\n\r \"'#-+eE()[]/=HBT_\xC2\xFF") + '\0';
  std::mt19937 random(7);
  int n_read = 0, n_refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = samples[trial % samples.size()];
    const bool is_toml = bytes.rfind("law", 0) == 0;
    for (auto edits = 1 + random() % 5; edits > 0 && !bytes.empty(); --edits) {
      // Half of the edits fall in the header, where the structure is.
      const std::size_t at =
          random() % (random() % 2 == 0 ? std::min<std::size_t>(bytes.size(), 150) : bytes.size());
      bytes.replace(at, random() % 20 == 0 ? random() % 20000 : random() % 3, random() % 3,
                    alphabet[random() % alphabet.size()]);
    }
    try {
      const std::string text = decode_text(bytes, "file");
      if (is_toml)
        build_material(Setting::parse(text, "file"));
      else
        for (const MeasuredLoop &loop : parse_measurement(text, "file", {"", "", 1e-9, 0}).loops)
          reference_points(loop);
      ++n_read;
    } catch (const InputError &) {
      ++n_refused;
    }
  }
  CHECK(n_read > 300);
  CHECK(n_refused > 300);
}

TEST_CASE("A count of cycles with fractions does not divide a loop") {
  const int n_decimals = GENERATE(1, 6);
  const Curve curve = ellipse(0, 2);
  std::string text = "cycle,H_A_per_m,B_T\n";
  for (std::size_t i = 0; i < curve.H.size(); ++i)
    text += fmt::format("{:.{}f},{},{}\n", static_cast<double>(i) / 400, n_decimals, curve.H[i],
                        curve.B[i]);
  const Warnings warnings;
  check_ellipse(parse_measurement(text, "loop.csv", {}).loops.at(0), 1, 0.01);
  CHECK(warnings.text.empty());
}
