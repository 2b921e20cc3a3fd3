// The linear law, with a remanence for permanent magnets on their recoil line:
//
//   B = mu0 mu_r H + remanence            B in T, H in A/m, mu_r diagonal in the material frame

#include "material/core/kernel_law.h"
#include "material/laws/laws.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

struct Linear : MemorylessKernel {
  static constexpr Driver driver = Driver::B;

  Vector<3> mu_r;
  Vector<3> remanence;

  explicit Linear(const Parameters &parameters)
      : mu_r(per_axis(parameters.at("mu_r"))), remanence(components(parameters.at("remanence"))) {}

  template <int n>
  Response<n> advance(const DualVector<n> &B, const Step & /*step*/) const {
    return {make_vector<n>([&](int i) { return (B[i] - remanence[i]) / (mu0 * mu_r[i]); }), B};
  }

  void check_components(const unsigned int n_components) const {
    for (int i = static_cast<int>(n_components); i < 3; ++i)
      if (remanence[i] != 0)
        throw ParameterError("remanence", "the field has no component " + std::to_string(i + 1) +
                                              " here; set that component to 0");
  }
};

} // namespace

LawDescription describe_linear() {
  using Kind = Parameter::Kind;
  return {"linear", "A constant permeability, with a remanence for magnets.",
          Frame::appended_to({
              {"mu_r", Kind::per_axis, "", Range::above(0), "Relative permeability."},
              Parameter{"remanence", Kind::vector, "T", Range::any(),
                        "B at H = 0, in the material's axes. One number points along `axis`."}
                  .optional(0.0),
          }),
          [](const Parameters &parameters) {
            return law_of(Linear(parameters), parameters, Frame(parameters));
          }};
}

} // namespace remanence::internal
