// A magnet that is fitted to its data sheet gives the sheet back, whatever saturated it.

#include "material/fit/measurement_file.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/fit.h>
#include <remanence/material_point.h>

#include <fmt/format.h>

using namespace remanence;

namespace {

template <typename Polarisation>
FitResult fit_to(const Polarisation &J, const double farthest, const std::string &law) {
  std::string text = "-H (kA/m),J (T)\n";
  for (int i = 0; i <= 20; ++i)
    text += fmt::format("{},{}\n", farthest * i / 20e3, J(-farthest * i / 20));
  return fit({internal::parse_measurement(text, "magnet.csv", {})}, {{law, {}}, {}});
}

} // namespace

TEST_CASE("A magnet's straight line comes back after any saturating field") {
  const double Br = GENERATE(0.4, 1.25);
  const auto J = [Br](double H) { return Br + 0.05 * mu0 * H; };
  const double farthest = 0.95 * Br / (1.05 * mu0);
  const FitResult result = fit_to(J, farthest, "jiles-atherton");
  CHECK(result.quality == FitQuality::acceptable);
  const double saturation = mu0 * result.material.parameters.at("Ms").number();
  CHECK((saturation > Br && saturation < 1.25 * Br));
  for (const double field : {1e7, 3e7, 1e9}) {
    CAPTURE(Br, field);
    MaterialPoint point(make_law(result.material), 1);
    point.apply_h({field});
    for (const double H : {0.0, -farthest / 2})
      CHECK(point.apply_h({H})[0] - mu0 * H == Approx(J(H)).epsilon(0.02));
  }
}

TEST_CASE("A magnet that the law cannot follow is sent to the curve law") {
  // Jiles-Atherton has no knee at a negative B.
  const auto J = [](double H) { return 1.2 * (1 - std::pow(H / 2e6, 20)); };
  const FitResult result = fit_to(J, 2e6, "jiles-atherton");
  CHECK(result.quality != FitQuality::acceptable);
  CHECK_THAT(result.verdict, CONTAINS("once saturated") && CONTAINS("law = \"curve\""));
}
