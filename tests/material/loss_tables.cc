#include "material/fit/loss_table.h"
#include "material/fit/measurement_file.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cstdlib>

using namespace remanence;
using namespace remanence::internal;

namespace {

using Entries = std::vector<std::array<double, 3>>;

Measurement read(const std::string &text, const ReadOptions &options = {}) {
  const std::vector<Measurement> all = parse_measurements(text, "loss.csv", options);
  REQUIRE(all.size() == 1);
  return all[0];
}

void check_entries(const Measurement &measurement, const Entries &expected) {
  Entries entries;
  for (const MeasuredLoss &loss : measurement.losses)
    entries.push_back({loss.frequency, loss.peak, loss.loss});
  std::sort(entries.begin(), entries.end());
  REQUIRE(entries.size() == expected.size());
  for (std::size_t i = 0; i < entries.size(); ++i)
    for (std::size_t k = 0; k < 3; ++k)
      CHECK(entries[i][k] == Approx(expected[i][k]));
}

bool has_note(const Measurement &measurement, const std::string &part) {
  return std::any_of(measurement.notes.begin(), measurement.notes.end(),
                     [&](const std::string &note) { return note.find(part) != std::string::npos; });
}

/// Every layout below holds these, and lacks 0.5 T at 50 Hz and 1.5 T at 1 kHz.
const Entries &entries() {
  static const Entries all = {{50, 1, 1.1},   {50, 1.5, 2.7},  {400, 0.5, 5.2}, {400, 1, 19},
                              {400, 1.5, 48}, {1000, 0.5, 21}, {1000, 1, 83}};
  return all;
}

constexpr const char *by_columns = "0.5,,5.2,21\n1.0,1.1,19,83\n1.5,2.7,48\n";
constexpr const char *by_rows = "50,-,1.1,2.7\n400,5.2,19,48\n1000,21,83,-\n";

} // namespace

TEST_CASE("A loss table is the same in every layout") {
  const std::string columns = by_columns, rows = by_rows;
  const std::string text = GENERATE_COPY(
      as<std::string>(),
      "f (Hz),B (T),P "
      "(W/kg)\n50,1,1.1\n50,1.5,2.7\n400,0.5,5.2\n400,1,19\n400,1.5,48\n1000,0.5,21\n1000,1,83\n",
      "Core loss [W/kg];Bpk [mT];Frequency "
      "[kHz]\n1,1;1000;0,05\n2,7;1500;\n5,2;500;0,4\n19;1000;\n48;1500;\n21;500;1\n83;1000;\n",
      "# f_Hz B_kG Ps_W_per_kg\n50 10 1.1\n50 15 2.7\n400 5 5.2\n# again\n400 10 19\n400 15 "
      "48\n1000 5 21\n1000 10 83\n",
      "50 Hz,1 T,1.1 W/kg\n50 Hz,1.5 T,2.7 W/kg\n400 Hz,0.5 T,5.2 W/kg\n400 Hz,1 T,19 W/kg\n400 "
      "Hz,1.5 T,48 W/kg\n1 kHz,0.5 T,21 W/kg\n1 kHz,1 T,83 W/kg\n",
      "f=50 Hz\nB[T]\tP[W/kg]\n1\t1,1\n1,5\t2,7\n\nf=400 "
      "Hz\nB[T]\tP[W/kg]\n0,5\t5,2\n1\t19\n1,5\t48\n\nf=1 kHz\nB[T]\tP[W/kg]\n0,5\t21\n1\t83\n",
      "B (T),P (W/kg)\n50Hz\n1,1.1\n1.5,2.7\n400 Hz,\n0.5,5.2\n1,19\n1.5,48\n# 1 000 "
      "Hz\n0.5,21\n1,83\n",
      "B (T) P (W/kg)\nf = 50 Hz\n1 1.1\n1.5 2.7\n400 Hz\n0.5 5.2\n1 19\n1.5 48\nLoss at 1 "
      "kHz\n0.5 21\n1 83\n",
      "Frequency (Hz),50\nB (T),P (W/kg)\n1,1.1\n1.5,2.7\nFrequency,400,Hz\nB (T),P "
      "(W/kg)\n0.5,5.2\n1,19\n1.5,48\nFrequency,1 kHz\nB (T),P (W/kg)\n0.5,21\n1,83\n",
      "B (T),P 50 Hz (W/kg),P 400 Hz (W/kg),P 1 kHz (W/kg)\n" + columns,
      "B_T,P_50Hz_W_per_kg,P400Hz [W/kg],Loss (W/kg) @ 1000 Hz\n" + columns,
      "T,W/kg at 50 Hz,W/kg at 400 Hz,W/kg at 1000 Hz\n" + columns,
      "Specific loss in W/kg\nB (T),50 Hz,400 Hz,1 kHz\n" + columns,
      "B,50 Hz,400 Hz,1 kHz\nT,W/kg,W/kg,W/kg\n" + columns,
      "B (T),Core loss (W/kg),,\n,50 Hz,400 Hz,1000 Hz\n" + columns,
      "Loss (W/kg)\n,Frequency (kHz),,\nB (T),0.05,0.4,1\n" + columns,
      "Loss (W/kg)\nB (T),Frequency (Hz),,\n,50,400,1000\n" + columns,
      "f (Hz),50,400,1000\nB (T),W/kg,W/kg,W/kg\n" + columns,
      "B (T) \\ f (Hz),50,400,1000\n" + columns + "All losses are in W/kg.\n",
      "Loss (W/kg)\nf (Hz),0.5 T,1.0 T,1.5 T\n" + rows,
      "f (Hz),P 0.5 T (W/kg),P at 1 T (W/kg),P (W/kg) B=1.5T\n" + rows,
      "Loss (W/kg)\nf (Hz) / B (mT),500,1000,1500\n" + rows,
      "50 Hz,,400 Hz,,1 kHz,\nB (T),P (W/kg),B (T),P (W/kg),B (T),P "
      "(W/kg)\n1,1.1,0.5,5.2,0.5,21\n1.5,2.7,1,19,1,83\n,,1.5,48,,\n",
      "| B (T) | 50 Hz | 400 Hz | 1 kHz |\n|---|---|---|---|\n| 0.5 | | 5.2 | 21 |\n| 1.0 | 1.1 | "
      "19 | 83 |\n| 1.5 | 2.7 | 48 | n/a |\nW/kg\n",
      "Loss in W/kg\n"
      "B (T)   50 Hz   400 Hz   1 kHz\n"
      " 0.5               5.2      21\n"
      " 1.0      1.1       19      83\n"
      " 1.5      2.7       48\n",
      "       50 Hz          400 Hz           1 kHz\n"
      "B (T)  P (W/kg)  B (T)  P (W/kg)  B (T)  P (W/kg)\n"
      "1.0    1.1       0.5    5.2       0.5    21\n"
      "1.5    2.7       1.0    19        1.0    83\n"
      "                 1.5    48\n",
      "Grade,f (Hz),B (T),P "
      "(W/"
      "kg)\nM19,50,1,1.1\nM19,50,1.5,2.7\nM19,400,0.5,5.2\nM19,400,1,19\nM19,400,1.5,48\nM19,1000,"
      "0.5,21\nM19,1000,1,83\n",
      "Loss in W/kg\nB (T) 50 Hz 400 Hz 1 kHz\n0.5 - 5.2 21\n1.0 1.1 19 83\n1.5 2.7 48 -\n");
  CAPTURE(text);
  const Warnings warnings;
  const Measurement measurement = read(text);
  check_entries(measurement, entries());
  CHECK(measurement.losses[0].is_per_mass);
  CHECK_FALSE(measurement.losses[0].is_polarisation);
  CHECK(warnings.text.empty());
}

TEST_CASE("Losses are turned into W/kg or W/m3") {
  const auto loss_in = [](const std::string &unit, const std::string &frequency = "50") {
    return read("f (Hz),Jm (T),P (" + unit + ")\n" + frequency + ",1.5,2\n").losses.at(0);
  };
  CHECK(loss_in("W/lb").loss == Approx(4.409245));
  CHECK(loss_in("mJ/kg").loss == Approx(0.1));
  CHECK(loss_in("J/kg per cycle").loss == Approx(100));
  CHECK(loss_in("J/kg", "0").loss == Approx(2));
  CHECK(loss_in("w/kg").is_per_mass);
  CHECK(loss_in("W/KG").loss == 2);
  CHECK(loss_in("W/kg").is_polarisation);
  for (const auto &[unit, loss] :
       {std::pair{"W/m3", 2}, {"kW/m³", 2000}, {"mW/cm^3", 2000}, {"J/m3", 100}}) {
    CHECK(loss_in(unit).loss == Approx(loss));
    CHECK_FALSE(loss_in(unit).is_per_mass);
  }
}

TEST_CASE("Curves by frequency may name J in their title alone") {
  const Warnings warnings;
  const Measurement measurement =
      read("Peak magnetic polarisation J (T)\nHpeak (A/m),50 Hz,400 Hz\n"
           "50,0.59,0.42\n100,1.04,1\n400,1.36,1.36\n5000,1.64,\n");
  CHECK(measurement.normal_curve.H == std::vector<double>{50, 100, 400, 5000});
  CHECK(measurement.normal_curve.B.at(0) == Approx(0.59 + mu0 * 50));
}

TEST_CASE("A maker's sheet gives its curve, its losses and its sample") {
  const std::string sheet =
      "Typical data for M270-50A\nThickness,0.50 mm\nDensity (kg/dm3),7.60\nResistivity 55 µΩcm\n"
      "J (T),W/kg at 50 Hz,VA/kg at 50 Hz,A/m at 50 Hz,W/kg at 400 Hz,W/kg at 1000 Hz\n"
      "0.5,,0.7,50,5.2,21\n1.0,1.1,2,110,19,83\n1.5,2.7,30,1600,48,\n";
  const Warnings warnings;
  const Measurement measurement = read(sheet);
  check_entries(measurement, entries());
  CHECK(measurement.normal_curve.H == std::vector<double>{50, 110, 1600});
  CHECK(measurement.normal_curve.B.back() == Approx(1.5 + mu0 * 1600));
  CHECK(measurement.density == Approx(7600));
  CHECK(measurement.thickness == Approx(0.5e-3));
  CHECK(measurement.resistivity == Approx(55e-8));
  CHECK(has_note(measurement, "2 of the loss table's cells are empty"));
  CHECK_THAT(warnings.text, CONTAINS("'VA/kg at 50 Hz' is not used"));

  ReadOptions options;
  options.where = {"f=400"};
  const Measurement chosen = read(sheet, options);
  CHECK(chosen.losses.size() == 3);
  CHECK(chosen.normal_curve.H.size() == 3);
}

TEST_CASE("Loss tables are sorted by direction, and chosen by condition") {
  const auto all =
      parse_measurements("B (T),P 50 Hz RD (W/kg),P 50 Hz TD (W/kg)\n1,1.1,1.4\n", "loss.csv", {});
  REQUIRE(all.size() == 2);
  CHECK(all[1].angle == Approx(pi / 2));
  check_entries(all[1], {{50, 1, 1.4}});

  const std::string warm = "T (degC),f (kHz),B (mT),Pv (kW/m3)\n25,100,100,90\n100,100,100,50\n";
  CHECK_THROWS_WITH(read(warm), CONTAINS("several temperatures; split the file, or set `where`"));
  ReadOptions options;
  options.where = {"T=100"};
  check_entries(read(warm, options), {{1e5, 0.1, 5e4}});

  options = {};
  options.columns = "B (T), -, P (W/lb)";
  options.frequency = 60;
  check_entries(read("1.5,7,1\n1.7,8,2\n", options), {{60, 1.5, 2.204623}, {60, 1.7, 4.409245}});
  CHECK(read("H (A/m),B (T)\n0,0\n50,0.5\n100,1\n", options).normal_curve.H.size() == 3);
}

TEST_CASE("A doubtful loss is refused with its line") {
  const std::string top = "f (Hz),B (T),P (W/kg)\n50,1,1.1\n";
  for (const auto &[text, message] : std::vector<std::pair<std::string, std::string>>{
           {top + "50,1.5,-2.7\n", ":3: the loss is -2.7"},
           {top + "50,1.5,0\n", ":3: the loss is 0"},
           {top + "-50,1.5,2.7\n", ":3: the frequency is negative"},
           {top + "50,1500,2.7\n", ":3: the peak is 1500 T"},
           {top + "50,1.5,2.7e9\n", ":3: this loss at 1.5 T and 50 Hz"},
           {top + "50,1,1.3\n", "1.3 at 1 T here, but 1.1 at 1 T on line 2"},
           {"W/kg\nB(T),50Hz,400Hz,1kHz\n0.5,5.2,21\n1.0,1.1,19,83\n",
            ":4: the loss at 50 Hz is 1.1"},
           {"50 Hz\nB (T),P (W/kg)\n1,1.1\n400\n1.5,48\n", ":4: this row has no loss"},
           {top + "50,,2.7\n", ":3: the loss in column 3 has no peak"},
           {top + "50,1.5,2.7*\n", ":3: column 3 holds '2.7*'"},
           {top + "fifty,1.5,2.7\n", ":3: column 1 holds 'fifty'"},
           {top + "50,1,5,2,7\n", ":3: column 4 has a number but no heading"},
           {"B (T),P (W/kg)\n1,1.1\n", ":2: this loss has no single frequency"},
           {"50/60 Hz\nB (T),P (W/kg)\n1,1.1\n", ":3: this loss has no single frequency"},
           {"B (T),P (W/kg)\n50 Hz\n1,1.1\nf = 400\n1.5,48\n",
            ":5: this loss has no single frequency"},
           {"B (T),50 Hz,400 Hz\n1,1.1,19\n", "no unit of loss"},
           {"f (Hz),B,P (W/kg)\n50,1,1.1\n", "'B' has no unit"},
           {"Density: 7.65 kg/m3\n" + top, ":1: a density of 7.65"},
           {"W/kg\nB(T) 50Hz 400Hz 1kHz\n0.5 5.2 21\n1.0 1.1 19 83\n",
            ":3: this row has 3 of 4 cells"}}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read(text), CONTAINS(message));
  }
}

TEST_CASE("The other laws pass a loss table over, or refuse it") {
  const std::string losses = std::string("Loss (W/kg)\nB (T),50 Hz,400 Hz,1 kHz\n") + by_columns;
  CHECK_THROWS_WITH(parse_measurement(losses, "loss.csv", {}), CONTAINS("use --law stop"));
  const Warnings warnings;
  const Measurement curve =
      parse_measurement("H (A/m),B (T)\n0,0\n50,0.5\n100,1\n\n" + losses, "both.csv", {});
  CHECK(curve.normal_curve.H.size() == 3);
  CHECK(curve.losses.empty());
  CHECK_THAT(warnings.text, CONTAINS("not used"));
}

TEST_CASE("A figure of loss is told apart by its units") {
  for (const char *text : {"2.7 W/kg at 1.5 T and 50 Hz", "2.7W/kg,1.5T,50Hz", "50Hz,15kG,2,7 W/kg",
                           "f=50 Hz, B=1500 mT: 54 mJ/kg"}) {
    CAPTURE(text);
    Measurement measurement;
    measurement.losses = {parse_loss_figure(text)};
    check_entries(measurement, {{50, 1.5, 2.7}});
  }
  const MeasuredLoss ferrite = parse_loss_figure("300mW/cm3,200mT,100kHz");
  CHECK(ferrite.loss == Approx(3e5));
  CHECK(ferrite.peak == Approx(0.2));
  CHECK_FALSE(ferrite.is_per_mass);
  CHECK_THROWS_WITH(parse_loss_figure("2.7 W/kg at 1.5 T"), CONTAINS("one frequency"));
  CHECK_THROWS_WITH(parse_loss_figure("2.7 W/kg at 1.5 T and 50/60 Hz"), CONTAINS("several"));
  CHECK_THROWS_WITH(parse_loss_figure("-2.7 W/kg at 1.5 T and 50 Hz"), CONTAINS("positive"));
}

TEST_CASE("The makers' sheets are read as saved", "[data]") {
  const char *folder = std::getenv("REMANENCE_DATA");
  REQUIRE(folder != nullptr);
  const Warnings warnings;
  const auto thick = read_measurements(folder + std::string("/sheets/TKS_M270-50_A.txt")),
             thin = read_measurements(folder + std::string("/sheets/TKS_M_330-35_A.txt"));
  REQUIRE(thick.size() + thin.size() == 2);
  CHECK(thick[0].density == Approx(7600));
  CHECK(thin[0].density == Approx(7650));
  CHECK_FALSE(thick[0].thickness);
  CHECK(thick[0].normal_curve.H.size() == 25);
  CHECK(thick[0].losses.size() == 150);
  CHECK(thin[0].losses.size() == 95);
  CHECK(thin[0].losses.front().frequency == 50);
  CHECK(thin[0].losses.back().frequency == 2000);
  CHECK(has_note(thin[0], "0 Hz are left out"));
  CHECK_THAT(warnings.text, CONTAINS("0 Hz are left out"));
}
