#include "material/io/columns.h"
#include "material/io/text_file.h"
#include "material/loops/path.h"
#include "tests/support/catch.h"
#include "tests/support/utf16.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

#include <cstdlib>

using namespace remanence;
using namespace remanence::internal;

namespace {

Value::Columns read(const std::string &bytes, const TableOptions &options = {}) {
  return parse_columns(decode_text(bytes, "bh.csv"), "bh.csv", {{"H", "A/m"}, {"B", "T"}}, options);
}

void check_columns(const Value::Columns &columns, const std::vector<double> &first,
                   const std::vector<double> &second) {
  CHECK_THAT(columns[0], Catch::Matchers::Approx(first));
  CHECK_THAT(columns[1], Catch::Matchers::Approx(second));
}

FieldPath path_of(const std::string &text) {
  return parse_path(text, "path.csv", {});
}

Value::Columns current_of(const std::string &text) {
  return parse_columns(text, "i.csv", {{"t", "s"}, {"current", "A"}}, {"", "", true});
}

const std::string clean = "H (A/m),B (T)\n100,0.5\n2500.5,1.5\n";

} // namespace

TEST_CASE("An ordinary table reads as the clean one does") {
  const std::vector<std::string> files = {
      clean,
      "\xEF\xBB\xBF" + clean,
      utf16(clean, true),
      utf16(clean, false),
      std::string("H_A_per_m,B_T\r\n100,0.5\r\n2500.5,1.5"),
      std::string("H [A/m];B [T]\r100;0,5\r2.500,5;1,5\r"),
      std::string("Steel at 20 \xB0 C, 2024\n\nB / mT\tH / (kA/m)\n500\t0.1\n\n1500\t2.5005\nEnd "
                  "of data\n"),
      std::string("# Flux Density [T], Field Strength [A/m]\n0.5, 1e2\n# knee\n1.5, 2500.5\n"),
      std::string("  H (A/m)   B (kG)\n  100   5\n  2500.5  15 # tip\n"),
      std::string("H,B\nA/m,T\n100,0.5\n,\n2500.5,1.5\n"),
      std::string("no,\"H, A/m\",\"B in T\",note\n1,\"100\",\"0,5\",\n2,\"2500,5\",\"1,5\",tip\n"),
      "H (A/m),B (T),\n100,0.5,\n\"2,500.5\",1.5,\n",
      "\"H (A_per_meter)\" \t\"B (tesla)\"\n100 \t0.5\n2500.5 \t1.5\n",
      "H (KA/m),B (KG)\n0.1,5\n2.5005,15\n",
      "H (A m⁻¹),B (Wb/m²)\n100,0.5\n2500.5,1.5\n",
      "FIELD (A/M),BPEAK (MT)\n100,500\n2500.5,1500\n",
      "H (10^3 A/m),B [×10⁻³ Vs/m2]\n0.1,500\n2.5005,1500\n",
      "H/1000 (A/m),B / 1e-4 T\n0.1,5000\n2.5005,15000\n",
      "H,B\n10^3 A/m,mT\n0.1,500\n2.5005,1500\n",
      "Magnetic,Flux\nfield,density\n(A/m),(T)\n100,0.5\n2500.5,1.5\n",
      "Magnetic field (A/m) Flux density (T)\n100 0.5\n2500.5 1.5\n",
      "H (A/m)*,B (T) at 50 Hz\n100,0.5\n2500.5,1.5\n* peak values\n",
      "H,B\n100 A/m,500 mT\n2.5005 kA/m,1.5T\n",
      "H(t) [A/m],B(H) [T]\n100,0.5\n2500.5,1.5\n",
      "H [A/m]  B [T]\n100\t0.5\n2500.5\t1.5\n",
      "100 A/m 0.5 T\n2.5005 kA/m 15 kG\n",
      "H (A/m);B (T)\n100;0,5\n2,5005 kA/m;1,5 T\n",
      "H (A/m)\tB (T)\n\t100\t0.5\n\t\t2500.5\t1.5\n",
      ",H (A/m),B (T)\n,100,0.5\n,2500.5,1.5\n",
      "Density:,7600,kg/m3\nSize,30 x 100 mm\n" + clean,
      "H (A/m),B (T)\n# first, the knee\n100,0.5\n# then, the tip\n2500.5,1.5\n",
      "H (A/m),H (Oe),J (T),B (T),mu_r\n100,1.257,0.4999,0.5,3979\n2500.5,31.42,1.497,1.5,477\n"};
  for (const std::string &bytes : files) {
    CAPTURE(bytes);
    const Warnings warnings;
    check_columns(read(bytes), {100, 2500.5}, {0.5, 1.5});
    CHECK(warnings.text.empty());
  }
}

TEST_CASE("J, M and mu0 H become B and H") {
  CHECK(read("H (A/m),J (T)\n0,0\n1e5,2\n")[1][1] == Approx(2 + mu0 * 1e5));
  CHECK(read("Magnetization (kA/m),H (Oe)\n0,0\n1000,10\n")[1][1] == Approx(mu0 * 1e6 + 1e-3));
  CHECK(read("mu0H (mT),B (T)\n0,0\n1,2\n")[0][1] == Approx(1e-3 / mu0));
}

TEST_CASE("An ambiguous table names the option that settles it") {
  CHECK_THROWS_WITH(read("0.5,100\n1.5,2500\n"), CONTAINS("set `columns`"));
  CHECK_THROWS_WITH(read("H,B\n100,0.5\n2500,1.5\n"), CONTAINS("set `columns`"));
  CHECK(read("0.5,100\n1.5,2500\n", {"B (T), H (A/m)", ""})[0][1] == 2500);
  const std::string grouped = "H (A/m)\tB (mT)\n100\t500\n2,500\t1,500\n";
  CHECK_THROWS_WITH(read(grouped), CONTAINS("bh.csv:3") && CONTAINS("`decimal`"));
  CHECK(read(grouped, {"", "."})[0][1] == 2500);
  CHECK(read(grouped, {"", ","})[0][1] == 2.5);
  const Warnings warnings;
  CHECK(read("100,0.5\n2500,1.5\n", {"", "", true})[0][1] == 2500);
  CHECK_THAT(warnings.text, CONTAINS("read as \"H (A/m), B (T)\""));
}

TEST_CASE("A damaged table is refused at its line") {
  CHECK_THROWS_WITH(read(clean + "3000,n/a\n"), CONTAINS("bh.csv:4: column 2 holds 'n/a'"));
  CHECK_THROWS_WITH(read(clean + "3000,\n4000,1.7\n"), CONTAINS("bh.csv:4: column 2 is empty"));
  CHECK_THROWS_WITH(read(clean + "#N/A,1.6\n"), CONTAINS("bh.csv:4: column 1"));
  CHECK_THROWS_WITH(read("H (A/m),B (T)\n100,\n200,1\n300,2\n"), CONTAINS("bh.csv:2: column 2"));
  CHECK_THROWS_WITH(read(clean + "3000,1,6\n"), CONTAINS("bh.csv:4: this row has 3 cells"));
  CHECK_THROWS_WITH(read("PK\x03\x04 sheet"), CONTAINS("save the sheet as CSV"));
  CHECK_THROWS_WITH(read(""), CONTAINS("no rows"));
}

TEST_CASE("No row is dropped for having lost its numbers") {
  const std::string row =
      GENERATE("3000*,1.6*", "(3000),(1.6)", "~3000,~1.6", "n/a,n/a", "#N/A,#N/A", "3000",
               "3000 A/m,", "3000;1.6", "about 3000,about 1.6");
  CAPTURE(row);
  CHECK_THROWS_WITH(read(clean + row + "\n"), CONTAINS("bh.csv:4: column"));
  CHECK_THROWS_WITH(read(clean + row + "\n4000,1.7\n"), CONTAINS("bh.csv:4: column"));
  CHECK_THROWS_WITH(read("H (A/m),B (T)\n" + row + "\n" + row + "\n4000,1.7\n5000,1.8\n6000,1.9\n"),
                    CONTAINS("bh.csv:2: column"));
}

TEST_CASE("A damaged row is no title of the next table") {
  const Warnings ignored;
  CHECK_THROWS_WITH(read(clean + "\n3000*,1.6*\n\nB (T),P (W/kg)\n1,1\n2,2\n"),
                    CONTAINS("bh.csv:5: column 1"));
}

TEST_CASE("An empty column is named") {
  const std::string text = GENERATE("H (A/m),B (T)\n100,\n200,\n", "H (A/m)\tB (T)\n100\t\n200\t\n",
                                    "H (A/m);B (T)\n100\n200\n", "B (T);H (A/m)\n;100,5\n;200\n");
  CAPTURE(text);
  CHECK_THROWS_WITH(read(text), CONTAINS("'B (T)', is empty in every row"));
}

TEST_CASE("An indent is no column, though `columns` may count it") {
  for (const char *columns : {"B (T), H (A/m)", "-, B (T), H (A/m)"})
    check_columns(read("\t0.5\t100\n\t1.5\t2500\n", {columns, ""}), {100, 2500}, {0.5, 1.5});
}

TEST_CASE("A heading that only starts like B is the polarisation") {
  for (const std::string name :
       {"B-H", "B - H", "B−H", "Bi", "B_i", "B-mu0H", "B - µ₀·H", "Intrinsic B", "B (intrinsic)",
        "Ferric induction", "4πM", "J = B - mu0 H", "Jpeak"}) {
    CAPTURE(name);
    CHECK(read("H (Oe)," + name + " (kG)\n0,0\n500,19.6\n")[1][1] == Approx(2.01));
  }
  for (const std::string headings :
       {"H (Oe),B (kG)\n,intrinsic", "Applied,Intrinsic\nH (Oe),B (kG)"})
    CHECK(read(headings + "\n0,0\n500,19.6\n")[1][1] == Approx(2.01));
}

TEST_CASE("A heading that is not understood is not guessed") {
  for (const std::string heading :
       {"Br (T)", "B_r (T)", "B/H (T)", "B+H (T)", "dB (T)", "B error (T)", "B rms (T)", "BH (T)",
        "B² (T)", "Signal (T)", "B (furlong)", "B (A/m)", "B (T) (mT)", "B x 2 (T)", "B (10e3 T)",
        "B 1000 (T)", "B 1000x (T)", "B at remanence (T)", "B in thousands (T)"}) {
    CAPTURE(heading);
    CHECK_THROWS_WITH(read("H (A/m)," + heading + "\n100,0.5\n200,1\n"),
                      CONTAINS("bh.csv:1: ") && CONTAINS(heading) && CONTAINS("set `columns`"));
  }
  CHECK_THROWS_WITH(read("Hc (A/m),B (T)\n100,0.5\n200,1\n"), CONTAINS("'Hc (A/m)'"));
  CHECK_THROWS_WITH(read("H,B\n100 A/m,0.5 T\n200,1 T\n"), CONTAINS("bh.csv:3: column 1"));
  CHECK_THROWS_WITH(read(clean + "3000 Oe,1.6 Oe\n"), CONTAINS("bh.csv:4: column 2"));
}

TEST_CASE("A factor that goes both ways is used only where one way gives a real material") {
  for (const std::string heading :
       {"H x 10^3 (A/m)", "H ×10³ (A/m)", "H*1e-3 (A/m)", "Hx1000 (A/m)", "10^-3 H (A/m)",
        "H (A/m) x 1000", "H (A/m x 10^3)", "H (x1000) [A/m]"}) {
    CAPTURE(heading);
    const Warnings warnings;
    check_columns(read(heading + ",B (T)\n0.1,0.85\n10,1.78\n"), {100, 1e4}, {0.85, 1.78});
    CHECK_THAT(warnings.text, CONTAINS("multiplied by 1000"));
  }
  const Warnings ignored;
  check_columns(read("H (A/m),B (T)\n,x 10^4\n100,8500\n1e4,17800\n"), {100, 1e4}, {0.85, 1.78});
  CHECK_THROWS_WITH(read("H x 10 (A/m),B (T)\n10,0.85\n1000,1.78\n"), CONTAINS("before the unit"));
  CHECK_THROWS_WITH(read("All fields x 1000\n" + clean),
                    CONTAINS("bh.csv:1: ") && CONTAINS("factor"));
  CHECK_THROWS_WITH(current_of("t (s),I x 1000 (A)\n0,0\n1,1\n"), CONTAINS("before the unit"));
  CHECK_THROWS_WITH(current_of("t,I x 1000\n0,0\n1,1\n"), CONTAINS("set `columns`"));
}

TEST_CASE("A column that is not used is mentioned") {
  const Warnings warnings;
  read("H (A/m),B (T),P (W/kg)\n100,0.5,1\n200,1,2\n", {"H (A/m), B (T), -", ""});
  CHECK(warnings.text.empty());
  read("H (A/m),B (T),P (W/kg),J (T)\n100,0.5,1,0.3\n200,1,2,0.6\n");
  CHECK_THAT(warnings.text, CONTAINS("'P (W/kg)', 'J (T)' are not used"));
  CHECK_THROWS_WITH(read("H (A/m)\tB (T)\n1\t100\t0.5\n2\t200\t1\n"),
                    CONTAINS("bh.csv:2: this row has 3 cells"));
  CHECK_THROWS_WITH(read("H (A/m),B1 (T),B2 (T)\n100,0.5,0.5\n200,1,1.001\n"),
                    CONTAINS("several columns"));
}

TEST_CASE("A file yields its tables with their titles, and the one that serves is read") {
  const std::string text = "Name:\tSheet\nH[A/m]\tB[T]\n100\t0,5\n2500\t1,5\n\nf=50 "
                           "Hz\nB[T]\tP[W/kg]\n1\t1,1\n1,5\t2,6\n"
                           "100 Hz\n1\t2,8\n";
  const std::vector<TextTable> tables = parse_tables(text, "bh.csv");
  REQUIRE(tables.size() == 3);
  CHECK(tables[1].titles.at(0).text == "f=50 Hz");
  CHECK(tables[1].numbers(1) == std::vector<double>{1.1, 2.6});
  CHECK(tables[2].titles.at(0).text == "100 Hz");
  CHECK(tables[2].headings == Cells{"B[T]", "P[W/kg]"});
  const Warnings warnings;
  check_columns(read(text), {100, 2500}, {0.5, 1.5});
  CHECK_THAT(warnings.text, CONTAINS("lines 7 ('f=50 Hz'), 10 ('100 Hz') are not used"));
  check_columns(read(text, {"H (kA/m), B (T)", ""}), {1e5, 2.5e6}, {0.5, 1.5});
  check_columns(read("B (T),P (W/kg)\n1,1.1\n1.5,2.6\n" + clean), {100, 2500.5}, {0.5, 1.5});
}

TEST_CASE("Two tables that could serve are joined aloud, or refused") {
  const Warnings warnings;
  check_columns(read(clean + "H (kA/m),B (mT)\n10,1800\n"), {100, 2500.5, 1e4}, {0.5, 1.5, 1.8});
  CHECK_THAT(warnings.text, CONTAINS("lines 1, 4 are read as one"));
  for (const std::string &second :
       {clean, std::string("At 100 °C\n100,0.4\n"), std::string("H (A/m),J (T)\n5000,1.7\n"),
        std::string("H (foo),B (T)\n5000,1.7\n")}) {
    CAPTURE(second);
    CHECK_THROWS_WITH(read(clean + second), CONTAINS("bh.csv:4: a second table starts here"));
  }
  CHECK_THROWS_WITH(read(clean + "Oe,T\n5000,1.8\n"), CONTAINS("bh.csv:4: column 1 holds 'Oe'"));
}

TEST_CASE("Loops may stand under one another, each in its own units") {
  const Warnings warnings;
  const std::string first = "First loop\nH (A/m),B (T)\n10,1\n-10,-1\n";
  const TextTable table =
      parse_table(first + "\nSecond loop\nH (kA/m),B (T)\n0.02,1.2\n", "loops.csv");
  check_columns(select_columns(table, {{"H", "A/m"}, {"B", "T"}}, {}), {10, -10, 20}, {1, -1, 1.2});
  CHECK(warnings.text.empty());
  parse_table("25 °C\n" + first + "100 °C\n" + first, "loops.csv");
  CHECK_THAT(warnings.text, CONTAINS("read as one"));
}

TEST_CASE("Every column of a path or a waveform is used or refused") {
  const FieldPath path =
      path_of("time (ms),Hx (A/m),Hy applied (kA_per_meter)\n0,0,0\n2,400,0.3\n");
  CHECK(path.n_components == 2);
  CHECK(path.times.at(1) == Approx(2e-3));
  CHECK(path.fields[1][0] == 400);
  CHECK(path.fields[1][1] == Approx(300));
  CHECK(path_of("B\n0 T\n500 mT\n").fields.at(1)[0] == Approx(0.5));
  for (const std::string heading :
       {"Hy", "Hy (furlong)", "H2 (foo)", "Hy x 1000 (A/m)", "Hc (A/m)", "t (fortnights)"}) {
    CAPTURE(heading);
    CHECK_THROWS_WITH(path_of("Hx (A/m)," + heading + "\n0,0\n400,300\n"), CONTAINS(heading));
  }
  CHECK_THROWS_WITH(path_of("B-H (T)\n0\n1\n"), CONTAINS("not clear"));
  CHECK_THROWS_WITH(path_of("H (A/m)\n0\n5*\n1\n"), CONTAINS("path.csv:3"));
  check_columns(current_of("t (10^-3 s),coil 1 (kA)\n0,0\n2,3\n"), {0, 2e-3}, {0, 3e3});
  check_columns(current_of("t,I\n0,0\n2 ms,3 mA\n"), {0, 2e-3}, {0, 3e-3});
  CHECK_THROWS_WITH(current_of("I,t\n0,0\n2,3\n"), CONTAINS("has no unit"));
}

TEST_CASE("Makers' sheets serve as curves, as saved", "[data]") {
  const char *const folder = std::getenv("REMANENCE_DATA");
  if (folder == nullptr) {
    WARN("skipped: REMANENCE_DATA is not set");
    return;
  }
  const Warnings warnings;
  for (const auto &[file, n_rows, last_B] :
       {std::tuple{"TKS_M270-50_A.txt", 25U, 1.98376}, {"TKS_M_330-35_A.txt", 27U, 2.04925}}) {
    const Value::Columns columns = read(read_text(folder + std::string("/sheets/") + file));
    CHECK(columns[1].size() == n_rows);
    CHECK(columns[1].back() == last_B);
  }
  CHECK_THAT(warnings.text, CONTAINS("f=50 Hz") && !CONTAINS("column"));
}

TEST_CASE("Points that seem to mark thousands are asked about") {
  for (const char *text : {"H (A/m);B (mT)\n1.000;1.450\n2.500;1.570\n",
                           "H (A/m)\tB (G)\n1.000\t14.500\n2.500\t15.700\n",
                           "H (A/m)\tB (mT)\n500\t400\n1.000\t450\n2.500\t470\n"}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read(text), CONTAINS("thousands") && CONTAINS("set `decimal`"));
    CHECK(read(text, {"", ","})[0].back() == 2500);
    CHECK(read(text, {"", "."})[0].back() == 2.5);
  }
  CHECK_THROWS_WITH(path_of("H (A/m)\n500\n1.000\n2.000\n"), CONTAINS("thousands"));
}

TEST_CASE("Three decimals, Fortran's exponents and plain words are read in silence") {
  const Warnings warnings;
  for (const char *text :
       {"H (kA/m);B (T)\n1.000;1.450\n2.500;1.570\n", "H (kA/m),B (T)\n1.000,1.450\n2.500,1.570\n",
        "H (kA/m);B (mT)\n1.000;1450.000\n2.500;1570.000\n",
        "# H[A/m] B[T]\n1.0D+03 1.45D+00\n2.5d3 157D-2\n",
        "B-H curve\nH coil (A/m),B search coil (T)\n1000,1.45\n2500,1.57\n"}) {
    CAPTURE(text);
    check_columns(read(text), {1000, 2500}, {1.45, 1.57});
  }
  check_columns(read("-H (kA/m),J (T),B (T)\n0,1.25,1.25\n100,1.24,1.114\n"), {0, -1e5},
                {1.25, 1.114});
  CHECK(warnings.text.empty());
}

TEST_CASE("A row of factors and a title are heeded") {
  const Warnings warnings;
  check_columns(read("H,B\nA/m,T\nx1000,x1\n0.05,0.4\n50,2\n"), {50, 5e4}, {0.4, 2});
  CHECK_THROWS_WITH(read("H,B\nA/m,T\n50,0.4\nx1000,x1\n50,2\n"),
                    CONTAINS("bh.csv:4") && !CONTAINS("remove"));
  read("Intrinsic induction curve\n" + clean);
  CHECK_THAT(warnings.text, CONTAINS("bh.csv:1: the title"));
}
