// What the fitter must know of Hodgdon's laws. The ranges are wide enough for any real material of
// the measured size. The guesses are spread over the ratios of ordinary ones, and only choose where
// a search starts.

#include "material/laws/hodgdon/fitting.h"

#include "material/core/fitting.h"
#include "material/laws/hodgdon/memory_integral.h"
#include "material/laws/hodgdon/paper_method.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

using Scale = Unknown::Scale;

std::vector<Unknown> square_loop_unknowns(const Outline &outline, const bool on_polarisation) {
  return {{"Bcl", Scale::logarithmic, Range::between(outline.B / 30, 3 * outline.B), false},
          {"A2", Scale::pole, Range::between(0.002, 1.5), true, 1, "Bcl"},
          {"A1", Scale::logarithmic, within_factor(outline.knee, 1e3)},
          {"A3", Scale::logarithmic, Range::between(-1e4, -1e-3)},
          {"A4", Scale::logarithmic, Range::between(1e-4, 30)},
          {"mu_cl", Scale::logarithmic,
           Range::between(on_polarisation ? 1e-4 * mu0 : mu0, 2 * outline.B / outline.H)},
          {"alpha", Scale::logarithmic, within_factor(5 / outline.B, 50), false}};
}

Parameters draw_square_loop(const Outline &outline, const bool on_polarisation, Dice &dice) {
  const double top =
      on_polarisation ? std::max(outline.B - mu0 * outline.H, 1e-3 * outline.B) : outline.B;
  const double Bcl = top * dice.between(0.93, 1.1), A2 = (pi / 2 - dice.scale(0.02, 0.6)) / Bcl;
  const double A1 = outline.knee * dice.scale(0.5, 1.5) / std::tan(A2 * top / 2),
               alpha = dice.scale(2, 15) / top;
  return {
      {"Bcl", Bcl},
      {"A2", A2},
      {"A1", A1},
      {"alpha", alpha},
      {"A4", dice.scale(0.02, 1)},
      {"A3", -alpha * outline.coercivity * dice.scale(0.7, 1.5) / (A1 * A2)},
      {"mu_cl", std::max(on_polarisation ? 0.0 : mu0, top / outline.H * dice.scale(0.003, 0.2))}};
}

/// The square loop on B, or on the polarisation.
FitDescription fitting_on(const bool polarisation) {
  return {
      [=](const Parameters & /*fixed*/, const Outline &outline) {
        return square_loop_unknowns(outline, polarisation);
      },
      [=](const Parameters & /*fixed*/, const Outline &outline, const bool is_first, Dice &dice) {
        return preferring(is_first ? hodgdon_constants(outline.sheet) : std::nullopt,
                          draw_square_loop(outline, polarisation, dice));
      }};
}

std::vector<Unknown> isoperm_unknowns(const Parameters & /*fixed*/, const Outline &outline) {
  return {{"A1", Scale::logarithmic, within_factor(outline.B, 30)},
          {"A2", Scale::logarithmic, within_factor(1 / outline.knee, 100)},
          {"A3", Scale::linear, Range::between(0, 0.99), true, 0.3},
          {"A4", Scale::logarithmic, within_factor(1 / outline.knee, 300)},
          {"alpha", Scale::logarithmic, within_factor(1 / outline.coercivity, 300)}};
}

Parameters guess_isoperm(const Parameters & /*fixed*/, const Outline &outline, bool /*is_first*/,
                         Dice &dice) {
  const double A2 = dice.scale(0.5, 2) / outline.knee;
  return {{"A1", outline.B / std::atan(A2 * outline.H)},
          {"A2", A2},
          {"A3", dice.between(0.1, 0.9)},
          {"A4", A2 * dice.scale(0.2, 3)},
          {"alpha", dice.scale(0.1, 1) / outline.coercivity}};
}

/// How far the material is from keeping restriction vi, as a share of g.
double restriction_deficit(const Parameters &parameters) {
  constexpr double allowed = 0.96; // short of 1, so that the guard stays idle
  const HodgdonFunctions functions = HodgdonFunctions::square_loop(parameters);
  const double alpha = parameters.at("alpha").number();
  const MemoryIntegral memory([&](double B) { return functions.excess(B); }, functions, alpha);
  double deficit = 0;
  for (const double B : MemoryIntegral::nodes(functions))
    deficit = std::max(deficit, alpha * std::max(memory(B).value, memory(-B).value) /
                                        (functions.f(B).slope + functions.excess(B)) -
                                    allowed);
  return deficit;
}

/// On a line the film is the scalar law on J, with the constants of equations (16) and (17).
std::pair<Material, double> film_on_a_line(const Material &material, const double angle) {
  if (material.parameters.count("scaling_table") != 0)
    return {material, angle};
  const double across = std::abs(std::sin(angle));
  Material scalar =
      blended(material, std::expm1(-4 * std::pow(std::asin(across), 2)) / std::expm1(-pi * pi));
  scalar.law = "hodgdon";
  scalar.parameters["flux"] = "J";
  for (const char *const name : {"axis", "demagnetised_at", "turning"})
    scalar.parameters.erase(name);
  return {scalar, 0};
}

} // namespace

FitDescription square_loop_fitting() {
  FitDescription fitting = fitting_on(false);
  fitting.stated_by = [](const DataSheet &sheet) {
    return Parameters{{"mu_cl", mu0 * entry_or(sheet, "mu_cl", 1)}};
  };
  fitting.restriction_deficit = restriction_deficit;
  return fitting;
}

FitDescription isoperm_fitting() {
  return {isoperm_unknowns, guess_isoperm};
}

FitDescription uniaxial_fitting() {
  FitDescription fitting = fitting_on(true);
  fitting.directions = FitDescription::Directions::two;
  fitting.stated_by = [](const DataSheet &sheet) {
    constexpr double least_susceptibility = 0.01; // a law that J drives needs some slope
    return Parameters{
        {"mu_cl", mu0 * std::max(entry_or(sheet, "mu_cl", 1) - 1, least_susceptibility)}};
  };
  fitting.equivalent = film_on_a_line;
  return fitting;
}

} // namespace remanence::internal
