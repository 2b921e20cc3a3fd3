#include "material/fit/paper_methods.h"
#include "material/loops/loop.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/fit.h>

using namespace remanence;

namespace {

constexpr double oersted = 1e-4 / mu0;

Measurement measured(const Material &material, const double amplitude) {
  Curve recording;
  for (const internal::TracePoint &point :
       internal::run_loop(make_law(material), {amplitude, 0, 4}).trace)
    if (point.time >= 3.25) {
      recording.H.push_back(point.H[0]);
      recording.B.push_back(point.B[0]);
    }
  return {"loop", {}, find_loops(recording)};
}

} // namespace

TEST_CASE("Equations (7) give the constants of Hodgdon's Table 1") {
  const Parameters constants = internal::hodgdon_constants({{"Bm", 0.758},
                                                            {"Hm", 0.12 * oersted},
                                                            {"Br", 0.62},
                                                            {"Hc", 0.03 * oersted},
                                                            {"mu_r", 38660},
                                                            {"mu_c", 686245},
                                                            {"mu_m", 3146.6}})
                                   .value();
  CHECK(constants.at("A1").number() / oersted == Approx(8.9929e-3).epsilon(0.005));
  CHECK(constants.at("A2").number() / 10 == Approx(0.19736).epsilon(0.005));
  CHECK(constants.at("A3").number() == Approx(-16.724).epsilon(0.005));
  CHECK(constants.at("A4").number() == Approx(0.56187).epsilon(0.005));
}

TEST_CASE("A fit keeps to fixed values and bounds, and repeats itself") {
  const FitRequest request{{"jiles-atherton", {{"Ms", 1.6e6}, {"alpha", 7e-4}}},
                           {{"c", Range::between(0.2, 0.5)}}};
  const Measurement loop = measured(steel(), 5000);
  const FitResult result = fit({loop}, request);
  CHECK(result.material.parameters.at("Ms").number() == 1.6e6);
  CHECK(result.material.parameters.at("c").number() == Approx(0.2));
  CHECK_THAT(result.warnings.at(0), CONTAINS("c ended on its bound"));
  CHECK(fit({loop}, request).material.parameters.at("k").number() ==
        result.material.parameters.at("k").number());
  CHECK_THROWS_WITH(fit({loop}, {request.fixed, {{"Ms", Range::above(1)}}}),
                    CONTAINS("not being fitted"));
  CHECK_THROWS_WITH(fit({loop}, {{"hodgdon-uniaxial", {}}}), CONTAINS("two directions"));
}

TEST_CASE("A loop far below saturation leaves Ms undetermined") {
  const FitResult result = fit({measured(steel(), 40)}, {{"jiles-atherton", {}}});
  CHECK(result.rms_error < 1e-3 * result.largest_B);
  CHECK_THAT(result.warnings.back(), CONTAINS("leave Ms") && CONTAINS("undetermined"));
}
