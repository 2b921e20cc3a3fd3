// What people write without thinking: another letter case, another spelling, a forgotten unit.

#include "material/catalogue/built_in.h"
#include "material/catalogue/doubts.h"
#include "material/catalogue/registry.h"
#include "material/core/plausibility.h"
#include "material/fit/data_sheet.h"
#include "material/io/instruments.h"
#include "material/io/material_file.h"
#include "tests/material/specimens.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

using namespace remanence;
using namespace remanence::internal;

namespace {

BuiltMaterial built_from(const std::string &text) {
  return build_material(Setting::parse(text, "m.toml"));
}

DataSheet sheet_of(const std::string &text) {
  return read_data_sheet(Setting::parse(text, "sheet.toml"));
}

} // namespace

TEST_CASE("Units are read in their usual spellings") {
  for (const char *text :
       {"1.5 Wb/m2", "1.5 Wb/m^2", "1.5 Vs/m²", "1.5 V·s/m2", "1.5 V s m-2", "15 KG", "15 kGauss",
        "15 kilogauss", "1500 mTesla", "1.5 Teslas", "15000 Mx/cm2", "1.5 weber_per_meter2"}) {
    CAPTURE(text);
    CHECK(parse_quantity(text, "T") == Approx(1.5));
  }
  for (const char *text :
       {"2 KA/m", "2 KA/M", "2000 A_per_meter", "2 kA_per_meter", "2000 amperes per metre",
        "2000 At/m", "2000 A-turns/m", "2 kA m⁻¹", "2 kAm^-1", "2 A/mm", "2 emu/cm³"}) {
    CAPTURE(text);
    CHECK(parse_quantity(text, "A/m") == Approx(2000));
  }
  CHECK(parse_quantity("1 KOe", "A/m") == Approx(1e6 / (4 * pi)));
  CHECK(parse_quantity("3 mm3", "m3") == Approx(3e-9));
  CHECK_THROWS_WITH(parse_quantity("2 ma/m", "A/m"), CONTAINS("unknown unit"));
  CHECK_THROWS_WITH(parse_quantity("2 Wb/m", "T"), CONTAINS("wrong unit"));
}

TEST_CASE("A choice may be in any letter case, and is kept in its own") {
  CHECK(built_from("law = 'LINEAR'\nmu_r = 5").material.law == "linear");
  const Material ferrite = built_from("base = 'CMD5005'\nlaw = 'Hodgdon'\nflux = 'j'").material;
  CHECK(ferrite.law == "hodgdon");
  CHECK(ferrite.parameters.at("flux").word() == "J");
  CHECK(read_material("Air").law == "linear");

  Material loud = with(steel(), {{"anhysteretic", "PLANAR"}, {"alpha", 3e-4}});
  loud.law = "Jiles-Atherton";
  const auto law = make_law(loud);
  CHECK(material_of(law)->law == "jiles-atherton");
  CHECK(material_of(law)->parameters.at("anhysteretic").word() == "planar");

  const Setting word = Setting::parse("key = 'Two'", "case.toml").at("key");
  CHECK(word.choice({"one", "two"}) == 1);
  CHECK_THROWS_WITH(word.one_of({"one", "two"}), CONTAINS("did you mean 'two'?"));
}

TEST_CASE("A value that no material has is doubted, with its likely meaning") {
  const std::vector<std::array<std::string, 3>> slips = {
      {"base = 'jiles-a'", "Ms = 1.6", "tesla, write \"1273 kA/m\""},
      {"base = 'jiles-a'", "Ms = 1600", "\"1600 kA/m\""},
      {"base = 'team32'", "Ms = [1.3e6, 1.3e9]", "no real material"},
      {"base = 'team32'", "k = 3e-4", "\"238.7 A/m\""},
      {"base = 'team32'", "alpha = 0.4", "power of ten"},
      {"base = 'permalloy'", "Bcl = 7000", "\"7000 G\""},
      {"base = 'permalloy'", "mu_cl = 1500", "\"1500 G/Oe\""},
      {"base = 'permalloy'", "A1 = 8.9929e-3", "Oe"},
      {"base = 'permalloy'", "A2 = 0.19736", "/kG"},
      {"base = 'mn-zn'", "A1 = 5000", "\"5000 G\""},
      {"base = 'cocr-1'", "Bcl = 7", "\"7 kG\""},
      {"base = 'air'", "remanence = [0, -1200]", "\"-1200 mT\""},
      {"law = 'linear'", "mu_r = 0.00126", "write 1003"},
      {"law = 'curve'", "table = [[100, 5000], [2500, 15000]]", "in G?"},
      {"law = 'curve'", "table = [[0.5, 100], [1.5, 2500]]", "swapped"},
      {"law = 'curve'", "table = [[0.1, 0.85], [10, 1.78]]", "kA/m"}};
  for (const auto &[start, slip, advice] : slips) {
    CAPTURE(slip);
    const Warnings warnings;
    try {
      built_from(start + "\n" + slip);
    } catch (const InputError &error) {
      CHECK_THAT(error.what(), CONTAINS("A2")); // Bcl lies beyond the pole of f
    }
    CHECK_THAT(warnings.text,
               Catch::Matchers::StartsWith("m.toml:2: " + slip.substr(0, slip.find(' '))) &&
                   CONTAINS(advice));
  }
  const Warnings warnings;
  make_law(with(steel(), {{"Ms", 1.6}}));
  CHECK_THAT(warnings.text, CONTAINS("Ms: 1.6 A/m"));
}

TEST_CASE("Real materials are not doubted") {
  const Warnings ignored;
  std::vector<Material> materials;
  for (const BuiltIn &built_in : built_in_materials())
    materials.push_back(read_material(built_in.name));
  for (const Specimen &specimen : specimens())
    materials.push_back(specimen.material);
  for (const Material &material : materials) {
    const std::vector<Doubt> doubts =
        doubts_about(find_law(material.law).parameters, material.parameters);
    CHECK((doubts.empty() ? "" : doubts[0].text).empty());
  }
}

TEST_CASE("A data sheet may use the standard's names") {
  const DataSheet sheet = sheet_of("Br = 1.3\nHcJ = '1000 kA/m'\nHcB = '950 kA/m'\nJs = 1.4");
  CHECK(sheet == DataSheet{{"Br", 1.3}, {"Hci", 1e6}, {"Hc", 9.5e5}, {"Bs", 1.4}});
  CHECK_THROWS_WITH(sheet_of("Hci = 5\nHCJ = 6"),
                    CONTAINS("sheet.toml:2: HCJ: another key gives Hci"));
}

TEST_CASE("A MicroMag 2900 file is read in Oe and emu, and says so") {
  const std::string text =
      "\"Model 2900 ASCII Data File\",7,-1,+5.0E-01,1,0\n\n+5.0E+00,+3.0E+00\n-5.0E+00,-3.0E+00\n";
  const auto file = parse_instrument_file(text + "\"Model 2900 Data File ends\"\n", "a.agm");
  const Warnings warnings;
  const Value::Columns columns =
      select_columns(file ? file->table : TextTable{}, {{"H", "A/m"}, {"moment", "Am2"}}, {});
  CHECK(columns[0].at(1) == Approx(-5e3 / (4 * pi)));
  CHECK(columns[1].at(0) == Approx(3e-3));
  CHECK_THAT(warnings.text, CONTAINS("read as \"H (Oe), Moment (emu)\""));
  CHECK_THROWS_WITH(parse_instrument_file(text, "a.agm"), CONTAINS("export it again"));
}

TEST_CASE("A curve may be listed from its highest field down") {
  MaterialPoint point(built_from("law = 'curve'\ntable = [[1000, 1.4], [100, 0.8], [0, 0]]").law,
                      1);
  CHECK(point.apply_h({100})[0] == Approx(0.8));
  CHECK_THROWS_WITH(built_from("law = 'curve'\ntable = [[1000, 1.4], [100, 0.8], [50, 0.9]]"),
                    CONTAINS("data row 3"));
}
