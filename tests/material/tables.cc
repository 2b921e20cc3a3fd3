#include "material/io/columns.h"
#include "material/io/text_file.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

using namespace remanence;
using namespace remanence::internal;

namespace {

Value::Columns read(const std::string &bytes, const TableOptions &options = {}) {
  return select_columns(parse_table(decode_text(bytes, "bh.csv"), "bh.csv", options.decimal),
                        {{"H", "A/m"}, {"B", "T"}}, options);
}

std::string utf16(const std::string &ascii, const bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii)
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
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
      std::string("H (A/m),B (T),\n100,0.5,\n\"2,500.5\",1.5,\n")};
  for (const std::string &bytes : files) {
    CAPTURE(bytes);
    const Value::Columns columns = read(bytes);
    CHECK_THAT(columns[0], Catch::Matchers::Approx(std::vector<double>{100, 2500.5}));
    CHECK_THAT(columns[1], Catch::Matchers::Approx(std::vector<double>{0.5, 1.5}));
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
