#include "material/fit/branches.h"
#include "material/fit/data_sheet.h"
#include "material/fit/measurement_file.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <sstream>

using namespace remanence;
using namespace remanence::internal;

namespace {

/// B is a sine. H is an odd power of it, which encloses nothing, and a drag that leads it by a
/// quarter of a period, so the area is pi times the drag and the peak.
struct Shape {
  double peak, drag, saturation = 0, bias = 0;

  double B(const double phase) const { return bias + peak * std::sin(phase); }
  double H(const double phase) const {
    return 100 * B(phase) + saturation * std::pow(std::sin(phase), 9) + drag * std::cos(phase);
  }
  double area() const { return pi * drag * peak; }
};

/// `format` takes H, B and the share of a period.
std::string rows_of(const Shape &shape, const std::string &format, const double first_phase = 0.7,
                    const int n_rows = 100) {
  std::string text;
  for (int i = 0; i < n_rows; ++i) {
    const double phase = first_phase + 2 * pi * i / 100;
    text += fmt::format(fmt::runtime(format), shape.H(phase), shape.B(phase), i / 100.0) + "\n";
  }
  return text;
}

double area_in_time(const MeasuredLoop &loop) {
  const auto &[H, B] = loop.in_time;
  double area = 0;
  for (std::size_t i = 0, last = H.size() - 1; i < H.size(); last = i++)
    area += (H[i] + H[last]) * (B[i] - B[last]) / 2;
  return area;
}

void check_loop(const MeasuredLoop &loop, const Shape &shape, const double frequency) {
  CHECK(loop.frequency == Approx(frequency).epsilon(1e-3));
  if (shape.bias == 0) // or the mirrored branch is of another loop
    CHECK(loop_area(loop) == Approx(shape.area()).epsilon(0.01));
  CHECK(largest(loop.falling.B) == Approx(shape.peak + shape.bias).epsilon(0.01));
}

constexpr Shape slow{1, 30}, fast{1, 120}, across{0.8, 50};

/// Two columns of rows beside each other.
std::string beside(const std::string &left, const std::string &right) {
  std::istringstream first(left), second(right);
  std::string text;
  for (std::string b; std::getline(second, b);) {
    std::string a;
    text += (std::getline(first, a) ? a : ",") + "," + b + "\n";
  }
  return text;
}

ReadOptions ring() {
  ReadOptions options;
  options.primary_turns = 100;
  options.secondary_turns = 50;
  options.section = 120e-6;
  options.path_length = 0.31;
  return options;
}

/// Of `ring()` at 47.3 Hz: 8 bits, a noise of one bit, and offsets on both channels.
std::string scope_rows(const Shape &shape, const double n_periods, const double gain = 1) {
  constexpr double omega = 2 * pi * 47.3;
  constexpr int n_samples = 2500;
  const double volts = 50 * 120e-6 * omega * shape.peak, amperes = 0.31 / 100;
  const double current_bit = amperes * (100 * shape.peak + shape.saturation + shape.drag) / 100,
               voltage_bit = volts / 100;
  std::mt19937 generator(1);
  const auto digitised = [&](const double value, const double bit, const double offset) {
    return bit *
           std::round(value / bit + offset + static_cast<double>(generator() % 3001) / 1000 - 1.5);
  };
  std::string text;
  for (int i = 0; i < n_samples; ++i) {
    const double phase = 1 + 2 * pi * n_periods * i / n_samples,
                 current = digitised(amperes * shape.H(phase), current_bit, 9),
                 voltage = digitised(volts * std::cos(phase), voltage_bit, -6);
    text += fmt::format("{:.7g},{:.5g},{:.5g}\n", (phase - 9) / omega, current, gain * voltage);
  }
  return text;
}

std::string all_notes(const Measurement &measurement) {
  return fmt::format("{}", fmt::join(measurement.notes, "\n"));
}

} // namespace

TEST_CASE("A dynamic loop comes through whole, wherever it starts") {
  // An ellipse, one that is nearly a circle, a slim one, one whose H turns in mid-branch, and a
  // bias.
  const Shape shape = GENERATE(Shape{1, 30}, Shape{1, 900}, Shape{1.5, 8, 2000},
                               Shape{1.5, 600, 500}, Shape{0.3, 20, 0, 0.8}, Shape{1, 60, 0, 0.1});
  const double start = GENERATE(0.0, 0.7, pi / 2, 4.0);
  const int n_rows = GENERATE(100, 101);
  CAPTURE(shape.drag, start, n_rows);
  const Measurement measurement =
      parse_measurements("f = 400 Hz\nH (A/m),B (T)\n" + rows_of(shape, "{},{}", start, n_rows),
                         "loop.csv", {})
          .at(0);
  REQUIRE(measurement.loops.size() == 1);
  const MeasuredLoop &loop = measurement.loops[0];
  CHECK(loop.frequency == 400);
  CHECK(loop.recorded.size() == n_rows + 2U); // each tip is on both branches
  CHECK(loop.bias == Approx(100 * shape.bias).margin(0.1));
  CHECK_THAT(all_notes(measurement), !CONTAINS("removed"));
}

TEST_CASE("Loops are sorted by frequency and angle in every layout") {
  const std::string a = rows_of(slow, "{:.6f},{:.6f}"), b = rows_of(fast, "{:.6f},{:.6f}"),
                    c = rows_of(across, "{:.6f},{:.6f}", 2, 101), headings = "H (A/m),B (T)\n";
  const std::string text = GENERATE_COPY(
      as<std::string>(),
      "f (kHz),angle (deg),H (A/m),B (T)\n" + rows_of(slow, "0.05,0,{},{}") +
          rows_of(fast, "0.4,0,{},{}") + rows_of(across, "0.05,90,{},{}"),
      "0 deg\nf = 50 Hz\n" + headings + a + "f = 400 Hz\n" + headings + b + "\n50 Hz, 90°\n" +
          headings + c,
      headings + "# 50 Hz RD\n" + a + "# 400 Hz\n" + b + "# 50 Hz TD\n" + c,
      "50 Hz 0°,,400 Hz 0°,,50 Hz 90°,\nH1 (A/m),B1 (T),H2 (A/m),B2 (T),H3 (A/m),B3 (T)\n" +
          beside(beside(a, b) + ",,,\n", c),
      "H 50Hz (A/m),B 50Hz (T),H 400Hz (A/m),B 400Hz (T)\n0 deg\n" + beside(a, b) +
          "90 deg\nH (A/m),B (T) at 50 Hz\n" + c);
  CAPTURE(text.substr(0, 100));
  const Warnings warnings;
  const std::vector<Measurement> all = parse_measurements(text, "loops.csv", {});
  REQUIRE(all.size() == 2);
  REQUIRE(all[0].loops.size() == 2);
  CHECK(all[0].angle == 0);
  CHECK(all[1].angle == Approx(pi / 2));
  check_loop(all[0].loops[0], slow, 50);
  check_loop(all[0].loops[1], fast, 400);
  check_loop(all[1].loops.at(0), across, 50);
  CHECK(warnings.text.empty());

  ReadOptions options;
  options.where = {"f=400"};
  check_loop(parse_measurements(text, "loops.csv", options).at(0).loops.at(0), fast, 400);
}

TEST_CASE("A file in TEAM 32's layout may hold several directions") {
  const std::string text = "2\nBmax=1 (T) direction=0\n100\n" + rows_of(slow, "{} {}") +
                           "Bmax=0.8 (T) direction=90\n100\n" + rows_of(across, "{} {}");
  const std::vector<Measurement> all = parse_measurements(text, "loops.dat", {});
  REQUIRE(all.size() == 2);
  CHECK(all[1].angle == Approx(pi / 2));
  check_loop(all[1].loops.at(0), across, 0);
  CHECK_THROWS_WITH(parse_measurement(text, "loops.dat", {}), CONTAINS("set `where`"));
}

TEST_CASE("Loops of one frequency need no marks between them, and may follow a curve") {
  ReadOptions options;
  options.frequency = 50;
  const Measurement measurement =
      parse_measurements(
          "Normal curve\nH (A/m),B (T)\n0,0\n20,0.2\n40,0.4\n70,0.7\n100,1\nLoops\n" +
              rows_of(across, "{},{}") + rows_of(fast, "{},{}", 0.7, 201),
          "loops.csv", options)
          .at(0);
  CHECK(measurement.normal_curve.H.size() == 5);
  REQUIRE(measurement.loops.size() == 2);
  check_loop(measurement.loops[0], across, 50);
  check_loop(measurement.loops[1], fast, 50);
}

TEST_CASE("The other laws read loops side by side, if they are of one condition") {
  const std::string rows = "H1 (A/m),B1 (T),H2 (A/m),B2 (T)\n" +
                           beside(rows_of(slow, "{},{}"), rows_of(across, "{},{}", 0.7, 101));
  const Measurement both = parse_measurement(rows, "loops.csv", {});
  REQUIRE(both.loops.size() == 2);
  check_loop(both.loops[1], across, 0);
  const std::string mixed = "50 Hz,,400 Hz,\n" + rows;
  CHECK_THROWS_WITH(parse_measurement(mixed, "loops.csv", {}),
                    CONTAINS("set `where`, as in 'f=50'"));
  ReadOptions options;
  options.where = {"f=400"};
  check_loop(parse_measurement(mixed, "loops.csv", options).loops.at(0), across, 400);
  CHECK_THROWS_WITH(parse_measurement(rows + "1,,2,3\n", "loops.csv", {}),
                    CONTAINS(":103: column 2 is empty"));
}

TEST_CASE("Times give a loop its frequency and one settled period") {
  const Shape shape = GENERATE(Shape{1, 30}, Shape{1.5, 40, 2000}, Shape{0.3, 20, 0, 0.8});
  const int n_rows = GENERATE(100, 101, 130, 437);
  CAPTURE(shape.drag, n_rows);
  std::string rows = rows_of(shape, "{2},{0},{1}", 0.7, n_rows);
  if (n_rows > 400) // a first period that is smaller
    rows = rows_of({shape.peak / 2, 9}, "{2},{0},{1}") + rows.substr(rows.find("\n1,") + 1);
  const MeasuredLoop loop =
      parse_measurements("t (ms),H (A/m),B (T)\n" + rows, "loop.csv", {}).at(0).loops.at(0);
  check_loop(loop, shape, 1000);
  CHECK(area_in_time(loop) == Approx(shape.area()).epsilon(0.005));
  CHECK(loop.in_time.B.size() == 256);

  ReadOptions options;
  options.frequency = 1500;
  CHECK_THROWS_WITH(parse_measurements("t (ms),H (A/m),B (T)\n" + rows, "loop.csv", options),
                    CONTAINS("not at the 1500 Hz"));
}

TEST_CASE("An oscilloscope's record of a ring gives its loop") {
  const Shape shape = GENERATE(Shape{1, 60}, Shape{1.5, 150, 600});
  const double n_periods = GENERATE(1.3, 3.7, 21.4);
  CAPTURE(shape.drag, n_periods);
  const Warnings warnings;
  const MeasuredLoop loop =
      parse_measurements("Time (s),CH1 (A),CH2 (V)\n" + scope_rows(shape, n_periods), "ring.csv",
                         ring())
          .at(0)
          .loops.at(0);
  check_loop(loop, shape, 47.3);
  CHECK(area_in_time(loop) == Approx(shape.area()).epsilon(0.01));
  CHECK(std::abs(loop.bias) < 0.02 * loop.amplitude);
  CHECK(warnings.text.empty());
}

TEST_CASE("A ring's record says what it lacks") {
  const auto read = [](const std::string &text, const ReadOptions &options) {
    return parse_measurement(text, "ring.csv", options);
  };
  const std::string in_volts = "Source,CH1,CH2\nSecond,Volt,Volt\n" + scope_rows(fast, 2.5, -1);
  CHECK_THROWS_WITH(read(in_volts, {}), CONTAINS("give --turns N1,N2, and --section"));
  ReadOptions options = ring();
  CHECK_THROWS_WITH(read(in_volts, options), CONTAINS("give the --shunt"));
  options.shunt = 2;
  const Measurement reversed = read(in_volts, options);
  CHECK(loop_area(reversed.loops.at(0)) == Approx(fast.area() / 2).epsilon(0.01));
  CHECK_THAT(all_notes(reversed), CONTAINS("reversed"));

  options = ring();
  options.columns = "t (s), I (A), U (V)";
  check_loop(read(in_volts, options).loops.at(0), fast, 47.3);
  for (const double n_periods : {0.4, 0.9})
    CHECK_THROWS_WITH(read(scope_rows(fast, n_periods), options), CONTAINS("less than one period"));
  options.section = 1.2e-6;
  CHECK_THROWS_WITH(read(in_volts, options), CONTAINS("check --turns"));
}

TEST_CASE("TEAM 32's loops are the same with their frequency", "[data]") {
  const char *folder = std::getenv("REMANENCE_DATA");
  REQUIRE(folder != nullptr);
  ReadOptions options;
  options.frequency = 10;
  const std::string file = folder + std::string("/team32/material/fimet90.dat");
  const Measurement plain = read_measurement(file), timed = read_measurements(file, options).at(0);
  CHECK(timed.angle == Approx(pi / 2));
  REQUIRE(timed.loops.size() == 10);
  for (std::size_t i = 0; i < timed.loops.size(); ++i) {
    CHECK(timed.loops[i].frequency == 10);
    CHECK(loop_area(timed.loops[i]) == Approx(loop_area(plain.loops.at(i))).epsilon(0.002));
  }
}
