#include "material/laws/jiles_atherton/anhysteretic.h"
#include "material/laws/jiles_atherton/fitting.h"
#include "material/laws/jiles_atherton/forms.h"

#include <remanence/material.h>

namespace remanence::internal {

LawDescription describe_jiles_atherton() {
  using Kind = Parameter::Kind;
  std::vector<Parameter> table = {
      {"Ms", Kind::per_axis, "A/m", Range::above(0), "Saturation magnetisation."},
      {"a", Kind::per_axis, "A/m", Range::above(0), "Width of the anhysteretic curve."},
      {"k", Kind::per_axis, "A/m", Range::above(0), "Pinning; close to the coercivity."},
      {"c", Kind::per_axis, "", Range::between(0, 1), "Reversible share."},
      {"alpha", Kind::per_axis, "", Range::between(-10, 1), "Coupling between domains."},
      Parameter::choice("form", {"standard", "1992"},
                        "Which of the 1992 paper's two laws is meant.")};
  for (const Parameter &parameter : Anhysteretic::parameters())
    table.push_back(parameter);
  return {"jiles-atherton", "The Jiles-Atherton law of hysteresis, isotropic or by axis.",
          Frame::appended_to(table),
          [](const Parameters &parameters) {
            return parameters.at("form").word() == "1992" ? jiles_atherton_of_1992(parameters)
                                                          : standard_jiles_atherton(parameters);
          },
          jiles_atherton_fitting()};
}

} // namespace remanence::internal
