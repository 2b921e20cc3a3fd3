// A user's law: as a kernel, in the registry, in files and in a fit.

#include "tests/material/user_laws.h"

#include "material/catalogue/registry.h"
#include "material/io/columns.h"
#include "material/io/material_file.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/contract.h>
#include <remanence/fit.h>
#include <remanence/material_point.h>

namespace {

using namespace remanence;
using Names = std::vector<std::string>;
constexpr auto number = Parameter::Kind::number;

LawDescription describe_stops(const std::string &name) {
  return {name,
          "Two stops.",
          {{"nu", number, "A/m/T", Range::above(0), "Slope."},
           {"kappa", number, "A/m/T", Range::above(0), "Stiffness."},
           {"r", number, "T", Range::above(0), "The first radius."}},
          [](const Parameters &parameters) {
            return std::make_shared<Opaque>(kernel::law_of(Stops{{},
                                                                 parameters.at("nu").number(),
                                                                 parameters.at("kappa").number(),
                                                                 parameters.at("r").number()}));
          }};
}

Parameters usual() {
  return {{"nu", 200}, {"kappa", 400}, {"r", 0.1}};
}

/// Uses the library before any of the library's own initialisers can have run.
struct BeforeMain {
  BeforeMain() {
    LawDescription law = describe_stops("user-stops");
    law.fitting.unknowns = [](const Parameters & /*fixed*/, const FitDescription::Outline &loop) {
      constexpr auto scale = FitDescription::Unknown::Scale::logarithmic;
      const Range slopes = Range::between(0.1 * loop.H / loop.B, 10 * loop.H / loop.B);
      return std::vector<FitDescription::Unknown>{{"nu", scale, slopes},
                                                  {"kappa", scale, slopes},
                                                  {"r", scale, Range::between(0.01, loop.B / 2)}};
    };
    register_law(law);
    results = work();
  }

  static std::vector<double> work() {
    const Value::Columns table =
        internal::parse_columns("Magnetic field (A/m),Flux density (T)\n100,0.5\n900,1.4\n",
                                "table", {{"H", "A/m"}, {"B", "T"}}, {});
    std::vector<double> B;
    for (const auto &law :
         {load("team32"), load("cocr-1"), load("mn-zn"),
          internal::build_quietly(
              with(read_material("c7d"), {{"rate_table", Value::Columns{{1, 2}, {0, 1}}}})),
          make_law(with(steel(), {{"anhysteretic", "planar"}})),
          make_law({"curve", {{"table", table}}}), make_law({"user-stops", usual()})})
      B.push_back(MaterialPoint(law).apply_h({100})[0]);
    return B;
  }

  std::vector<double> results;
};

const BeforeMain before_main __attribute__((init_priority(101)));

Measurement loop_of(const Material &material, const double amplitude) {
  MaterialPoint point(make_law(material));
  for (const double tip : {1, -1, 1, -1, 1})
    point.apply_h({tip * amplitude});
  Curve falling;
  for (int i = 50; i >= -50; --i) {
    falling.H.push_back(amplitude * i / 50);
    falling.B.push_back(point.apply_h({falling.H.back()})[0]);
  }
  return {"loop", {}, {{amplitude, falling}}};
}

} // namespace

TEST_CASE("A static initialiser can register and use laws", "[user]") {
  CHECK(before_main.results == BeforeMain::work());
  CHECK(before_main.results.back() == Approx(0.1)); // both stops still stick
}

TEST_CASE("A kernel's state has the names of its members", "[user]") {
  CHECK(stops()->state_names(2) == Names{"p1_1", "p1_2", "p2_1", "p2_2", "travel"});
  MaterialPoint point(stops());
  CHECK(point.apply_h({stops_H})[0] == Approx(1));
  CHECK(point.state()[0] == Approx(0.9));
  CHECK(point.state()[1] == Approx(0.8));
  CHECK(point.state()[2] == Approx(1.7));
}

TEST_CASE("Stored states keep their names", "[user]") {
  const auto names = [](const Material &material) {
    return internal::build_quietly(material)->state_names(1);
  };
  CHECK(make_law(steel())->state_names(2) == Names{"He_1", "He_2", "W_1", "W_2"});
  CHECK(names(read_material("jiles-a")) == Names{"He", "M"});
  CHECK(names(read_material("cocr-1")) == Names{"H_1", "J_1"});
  CHECK(names(with(read_material("cmd5005"), {{"stacking_factor", 0.9}})) ==
        Names{"B_1", "u_1", "H_rate", "last_time_step"});
  CHECK(names(with(read_material("mn-zn"), {{"tau1", 1}, {"tau2", 2}})) ==
        Names{"H_1", "u_1", "last_H_1", "J_static_1", "lag1_1", "lag2_1"});
}

TEST_CASE("A kernel gets a material frame", "[user]") {
  const auto law = kernel::law_of(Stops{{}, 200, 400, 0.1, 50}, kernel::Frame({{"axis", {0, 1}}}));
  CHECK(MaterialPoint(law, 2).apply_b({0, 1})[1] == Approx(stops_H));
  CHECK(MaterialPoint(law, 2).apply_b({1, 0})[0] == Approx(stops_H + 50));
  CHECK(contract::check(law, {stops_H, contract::anisotropic | contract::turned, 2}).empty());
}

TEST_CASE("The functions of dual numbers have their derivatives", "[user]") {
  const auto f = [](const auto &x) {
    using std::abs, std::atan, std::cos, std::log, std::pow, std::sin, std::tanh;
    return std::array{abs(-x), log(x), sin(x), cos(x), atan(x), tanh(x), pow(x, 2.5)};
  };
  const double x = 0.7, h = 1e-6;
  const auto duals = f(variable(kernel::Vector<1>{{x}})[0]);
  for (std::size_t i = 0; i < duals.size(); ++i) {
    CHECK(duals[i].value == Approx(f(x)[i]));
    CHECK(duals[i].gradient[0] == Approx((f(x + h)[i] - f(x - h)[i]) / (2 * h)));
  }
}

TEST_CASE("A user's law stays its own type, and knows its material", "[user]") {
  const auto law = std::dynamic_pointer_cast<const Opaque>(make_law({"user-stops", usual()}));
  REQUIRE(law != nullptr);
  CHECK(internal::material_of(law)->law == "user-stops");
  CHECK(internal::material_of(law)->parameters.at("kappa").number() == 400);
  CHECK(internal::material_of(std::make_shared<Opaque>(*law)) == nullptr);
}

TEST_CASE("A user's law takes a stacking factor from a file", "[user]") {
  const auto law =
      internal::build_material(
          internal::Setting::parse(
              "law = 'user-stops'\nnu = 200\nkappa = 400\nr = 0.1\nstacking_factor = 0.9", "file"))
          .law;
  CHECK(MaterialPoint(law).apply_h({stops_H})[0] ==
        Approx(0.9 + 0.1 * mu0 * stops_H).epsilon(1e-10));
  CHECK(internal::material_of(law)->parameters.at("stacking_factor").number() == 0.9);
}

TEST_CASE("No law is stacked twice, and registering moves no description", "[user]") {
  const LawDescription *const linear = &internal::find_law("linear");
  LawDescription own_key = describe_stops("user-own-key"), copy = *linear;
  own_key.parameters.push_back({"stacking_factor", number, "", Range::above(0), "Its own."});
  copy.name = "user-copy";
  register_law(own_key);
  register_law(copy);
  register_law({"user-alias",
                "",
                {{"mu_r", number, "", Range::above(0), ""}},
                [](const Parameters &parameters) {
                  return make_law({"linear", parameters});
                }});
  CHECK(&internal::find_law("linear") == linear);

  CHECK(std::dynamic_pointer_cast<const Opaque>(
            make_law(with({"user-own-key", usual()}, {{"stacking_factor", 2}}))) != nullptr);
  for (const char *name : {"user-copy", "user-alias"})
    CHECK(MaterialPoint(make_law({name, {{"mu_r", 11}, {"stacking_factor", 0.9}}}))
              .apply_h({1 / mu0})[0] == Approx(10));
  CHECK_THROWS_WITH(fit({loop_of(steel(), 5000)}, {{"user-copy", {}}}),
                    CONTAINS("cannot be fitted"));
}

TEST_CASE("A user's law is fitted from its unknowns alone", "[user]") {
  const FitResult result = fit({loop_of({"user-stops", usual()}, stops_H)}, {{"user-stops", {}}});
  for (const auto &[name, value] : usual())
    CHECK(result.material.parameters.at(name).number() == Approx(value.number()).epsilon(1e-4));
}

TEST_CASE("Unknowns that cannot be searched for are refused by name", "[user]") {
  using Unknown = FitDescription::Unknown;
  const auto scale = GENERATE(Unknown::Scale::logarithmic, Unknown::Scale::pole);
  const bool is_repeated = scale == Unknown::Scale::logarithmic;
  LawDescription law = describe_stops(is_repeated ? "user-repeated" : "user-pole");
  law.fitting.unknowns = [=](const Parameters & /*fixed*/,
                             const FitDescription::Outline & /*loop*/) {
    return std::vector<Unknown>(is_repeated ? 2 : 1, {"r", scale, Range::between(0.1, 1)});
  };
  register_law(law);
  CHECK_THROWS_WITH(fit({loop_of({"user-stops", usual()}, stops_H)}, {{law.name, {}}}),
                    CONTAINS("its unknown 'r'"));
}

TEST_CASE("A fit takes names and choices in any letter case", "[user]") {
  const Material tanh = with(steel(), {{"anhysteretic", "tanh"}, {"alpha", 1e-4}});
  Material fixed = with(tanh, {{"anhysteretic", "Tanh"}});
  fixed.law = "Jiles-Atherton";
  fixed.parameters.erase("k");
  Measurement loop = loop_of(tanh, 5000), oblique = loop;
  const Material found = fit({loop}, {fixed}).material;
  CHECK(found.law == "jiles-atherton");
  CHECK(found.parameters.at("anhysteretic").word() == "tanh");
  CHECK(found.parameters.at("k").number() == Approx(1200).epsilon(1e-3));

  oblique.angle = pi / 4;
  CHECK_THROWS_WITH(fit({loop, oblique}, {with(fixed, {{"anhysteretic", "GENERAL"}})}),
                    CONTAINS("0 and 90 only"));
}
