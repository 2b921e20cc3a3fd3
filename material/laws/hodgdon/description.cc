#include "material/laws/hodgdon/description.h"

#include "material/laws/hodgdon/fitting.h"
#include "material/laws/hodgdon/isotropic.h"
#include "material/laws/hodgdon/pulse.h"

#include <remanence/internal/kernel_law.h>
#include <remanence/material.h>

namespace remanence::internal {
namespace {

using Kind = Parameter::Kind;

std::shared_ptr<const Law> build(const HodgdonFunctions &functions, const Driver X_is,
                                 const Parameters &parameters) {
  std::vector<RelaxationTime> times = relaxation_times(parameters);
  IsotropicHodgdon law(functions, X_is, parameters);
  return times.empty() ? kernel_law(std::move(law))
                       : kernel_law(Pulsed(std::move(law), std::move(times)));
}

void append_pulse_parameters(std::vector<Parameter> &table) {
  table.push_back(Parameter{"tau1", Kind::number, "s", Range::above(0),
                            "The shortest relaxation time of the pulse response."}
                      .optional());
  table.push_back(
      Parameter{"tau2", Kind::number, "s", Range::above(0), "The longest one."}.optional());
}

} // namespace

std::vector<Parameter> square_loop_parameters(const Kind kind, const bool constants_are_required) {
  std::vector<Parameter> table = {
      {"A1", kind, "A/m", Range::above(0), "Scale of f = A1 tan(A2 B)."},
      {"A2", kind, "1/T", Range::above(0), "Curvature of f."},
      {"A3", kind, "", Range{-1e6, 0.99}, "Sets g / f' = 1 - A3 at B = 0; negative for a loop."},
      {"A4", kind, "", Range::at_least(0), "How fast g falls to f' towards closure."},
      {"mu_cl", kind, "H/m", Range::above(0), "The slope dB/dH beyond closure."},
      {"Bcl", Kind::number, "T", Range::above(0), "Where the major loop closes."}};
  for (Parameter &constant : table)
    constant.required = constants_are_required;
  table.push_back(Parameter{"r", Kind::number, "", Range::between(1, 100),
                            "Moves the pole of g's exponent to r Bcl."}
                      .optional(1.05));
  table.push_back(Parameter{"alpha", Kind::number, "1/T", Range::above(0),
                            "The rate at which memory fades; the paper's 1 per kG."}
                      .optional(10.0));
  return table;
}

LawDescription describe_hodgdon() {
  std::vector<Parameter> table = square_loop_parameters(Kind::number, false);
  table.push_back(
      Parameter::table("table", square_loop_columns(),
                       "f and g from B = 0 to closure, in place of A1 to A4, mu_cl and Bcl.")
          .optional());
  table.push_back(
      Parameter::choice("flux", {"B", "J"},
                        "Whether the B of the equations is the flux density or the polarisation."));
  for (const Parameter &parameter : RateEffect::parameters())
    table.push_back(parameter);
  append_pulse_parameters(table);
  return {"hodgdon", "Hodgdon's law (3), driven by B, with its rate and pulse effects.", table,
          [](const Parameters &parameters) {
            const Driver X_is = parameters.at("flux").word() == "J" ? Driver::inner : Driver::B;
            return build(HodgdonFunctions::square_loop(parameters), X_is, parameters);
          },
          square_loop_fitting()};
}

LawDescription describe_hodgdon_isoperm() {
  std::vector<Parameter> table = {
      Parameter{"A1", Kind::number, "T", Range::above(0), "Scale of f = A1 atan(A2 H) + mu0 H."}
          .optional(),
      Parameter{"A2", Kind::number, "m/A", Range::above(0), "Curvature of f."}.optional(),
      Parameter{"A3", Kind::number, "", Range{-1e6, 0.99},
                "Depth of g = f' (1 - A3 exp(-A4 H)); positive for a loop."}
          .optional(),
      Parameter{"A4", Kind::number, "m/A", Range::above(0), "How fast g rises to f'."}.optional(),
      {"alpha", Kind::number, "m/A", Range::above(0), "The rate at which memory fades."},
      Parameter::table("table", isoperm_columns(),
                       "f and g from H = 0 to closure, in place of A1 to A4.")
          .optional()};
  append_pulse_parameters(table);
  return {"hodgdon-isoperm", "Hodgdon's law (1), driven by H, for soft materials with slim loops.",
          table,
          [](const Parameters &parameters) {
            return build(HodgdonFunctions::isoperm(parameters), Driver::H, parameters);
          },
          isoperm_fitting()};
}

} // namespace remanence::internal
