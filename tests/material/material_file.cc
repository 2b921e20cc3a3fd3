#include "material/io/material_file.h"
#include "tests/support/catch.h"

#include <remanence/constants.h>

using namespace remanence;
using namespace remanence::internal;

namespace {

Parameters parameters_of(const std::string &text, const std::vector<std::string> &overrides = {}) {
  return build_material(Setting::parse(text, "steel.toml", overrides)).material.parameters;
}

const std::string steel =
    "law = 'jiles-atherton'\nMs = '1.6 MA/m'\na = '7 Oe'\nk = 1200\nc = 0.1\n";

} // namespace

TEST_CASE("Units convert to SI") {
  CHECK(parse_quantity("1.6 MA/m", "A/m") == Approx(1.6e6));
  CHECK(parse_quantity("0.23 Oe", "A/m") == Approx(0.23e3 / (4 * pi)));
  CHECK(parse_quantity("7.58kG", "T") == Approx(0.758));
  CHECK(parse_quantity("2 A/cm", "A/m") == Approx(200));
  CHECK(parse_quantity("1 emu/cm3", "A/m") == Approx(1000));
  CHECK(parse_quantity("1 1/kG", "1/T") == Approx(10));
  CHECK(parse_quantity("1 G/Oe", "H/m") == Approx(mu0));
  CHECK(parse_quantity("3 mil", "m") == Approx(76.2e-6));
  CHECK(parse_quantity("\u22125 µm", "m") == Approx(-5e-6));
  CHECK(parse_quantity("12", "T") == 12);
  for (const char *text :
       {"55e-8 ohm m", "55 micro-ohm cm", "55 µΩ·cm", "55 uOhm-cm", "0.55 µΩm", "0.55 ohm mm2/m"})
    CHECK(1e8 * parse_quantity(text, "ohm m") == Approx(55));
  for (const char *text : {"7650 kg/m^3", "7.65 g/cm³", "7.65 kg/dm3"})
    CHECK(parse_quantity(text, "kg/m3") == Approx(7650));
  CHECK(parse_quantity("1 W/lb", "W/kg") == Approx(2.204623));
  CHECK(parse_quantity("1 mW/cm3", "V A/m3") == Approx(1000));
  CHECK(parse_quantity("1 mJ/g", "m2/s2") == Approx(1));
  CHECK_FALSE(parse_unit("J/T"));
  CHECK_THROWS_WITH(parse_quantity("1,6 T", "T"), CONTAINS("not a number"));
  CHECK_THROWS_WITH(parse_quantity("nan T", "T"), CONTAINS("not a number"));
  CHECK_THROWS_WITH(parse_quantity("1 Tessla", "T"), CONTAINS("unknown unit"));
}

TEST_CASE("A material file gives SI parameters and defaults") {
  const Parameters parameters = parameters_of(steel + "alpha = [7e-4, 5e-4]", {"k='2 kA/m'"});
  CHECK(parameters.at("Ms").number() == Approx(1.6e6));
  CHECK(parameters.at("a").number() == Approx(557.042));
  CHECK(parameters.at("k").number() == Approx(2000));
  CHECK(parameters.at("alpha").numbers() == Value::Numbers{7e-4, 5e-4});
  CHECK(parameters.at("axis").numbers() == Value::Numbers{1, 0, 0});
  CHECK(
      parameters_of("law = 'curve'\ntable = [[0, 0], ['1 kA/m', '15 kG']]").at("table").columns() ==
      Value::Columns{{0, 1000}, {0, 1.5}});
}

TEST_CASE("A bad material file is refused with place, cause and remedy") {
  const auto refusal = [](const std::string &text, const std::string &start,
                          const std::string &remedy) {
    CHECK_THROWS_WITH(parameters_of(text), Catch::Matchers::StartsWith(start) && CONTAINS(remedy));
  };
  refusal(steel + "alhpa = 1e-3", "steel.toml:6: alhpa: unknown key", "did you mean 'alpha'?");
  refusal(steel, "steel.toml: alpha: missing", "add it");
  refusal(steel + "alpha = 2", "steel.toml:6: alpha: 2 is out of range", "from -10 to 1");
  refusal(steel + "alpha = nan", "steel.toml:6: alpha: nan is out of range", "finite");
  refusal(steel + "alpha = '1 T'", "steel.toml:6: alpha: wrong unit 'T'", "plain number");
  refusal(steel + "alpha = [0, 0, 0, 0]", "steel.toml:6: alpha", "three numbers");
  refusal(steel + "alpha = 0\naxis = [0, 0]", "steel.toml:7: axis", "such as [0, 1, 0]");
  refusal(steel + "alpha = 1 mT", "steel.toml:6: ", "quotes");
  refusal("law = 'jiles-atherthon'", "steel.toml:1: law: unknown law", "'jiles-atherton'?");
  refusal("format = 2\nlaw = 'future'", "steel.toml:1: format", "upgrade");
  CHECK_THROWS_WITH(load("aire"), CONTAINS("did you mean 'air'?"));
  CHECK_THROWS_WITH(load("absent.toml"), CONTAINS("absent.toml: cannot read"));
}

TEST_CASE("A law's name cannot be registered twice") {
  CHECK_THROWS_WITH(register_law(registered_laws().front()), CONTAINS("is taken"));
}
