// Wraps any law in the eddy and excess fields of sheet.h. They are explicit in B, and the other
// direction is a solve round the inner law.

#include "material/effects/sheet_law.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <algorithm>

namespace remanence::internal {
namespace {

SheetStep::Place place_after(const std::shared_ptr<const Law> &law, const unsigned int n_components,
                             const Vector<3> &normal) {
  SheetStep::Place place{0, law->loss_names().size(), {}, normal};
  try {
    law->check_components(n_components);
    place.first_entry = law->state_names(n_components).size();
    place.B_at_rest = {MaterialPoint(law, n_components).apply_h({})};
  } catch (const std::runtime_error &) { // it does not work in so many, and says so when asked
  }
  return place;
}

bool has_valid_components(const Batch &batch) {
  if (batch.n_components >= 1 && batch.n_components <= 3)
    return true;
  std::fill_n(batch.status, batch.n_points, Status::failed);
  return false;
}

/// From the old B, at the last trial's B if there is one, or else going on at the last rate.
Start start_in_time(const SheetStep::Place &place, const Batch &run, const std::size_t point) {
  // The order of SheetStep::State.
  const std::size_t n = run.n_components, B = place.first_entry, fast_rate = B + 2 * n,
                    last_time_step = B + 4 * n;
  const Vector<3> old_B = vector_at(run.old_state, B, run, point) + place.B_at_rest;
  if (run.nearby_state.data != nullptr)
    if (const Vector<3> hint = vector_at(run.nearby_state, B, run, point);
        isfinite(dot(hint, hint)))
      return {hint + place.B_at_rest, old_B};
  const double time = std::min(run.time_step, run.old_state(last_time_step, point));
  return {old_B + time * vector_at(run.old_state, fast_rate, run, point), old_B};
}

std::shared_ptr<const Law> with_sheets(std::shared_ptr<const Law> law,
                                       const Parameters &parameters) {
  const auto has = [&](const char *name) { return parameters.count(name) != 0; };
  const auto number = [&](const char *name) { return parameters.at(name).number(); };
  Sheet sheet;
  sheet.eddy_rise = number("eddy_rise");
  sheet.excess = number("excess");
  sheet.excess_rise = number("excess_rise");
  sheet.viscosity = number("viscosity");
  if (has("thickness") != has("resistivity"))
    throw ParameterError(has("thickness") ? "thickness" : "resistivity",
                         std::string("eddy currents need `") +
                             (has("thickness") ? "resistivity" : "thickness") +
                             "` too; give both, or neither");
  if (has("thickness")) {
    sheet.classical_drag = classical_drag(number("thickness"), number("resistivity"));
    const Skin usual = has("skin_mu_r") && has("skin_share") ? Skin{} : usual_skin(law);
    sheet.skin_mu_r = has("skin_mu_r") ? number("skin_mu_r") : usual.mu_r;
    sheet.skin_share = has("skin_share") ? number("skin_share") : usual.share;
    if (!(sheet.skin_mu_r > 0))
      throw ParameterError("skin_mu_r", "the law has no initial curve to take it from; add it");
    if (!std::isfinite(sheet.classical_drag * sheet.skin_mu_r))
      throw ParameterError("thickness", "its eddy currents overflow; check it, and `resistivity`");
  } else if (sheet.eddy_rise > 0 || has("skin_mu_r") || has("skin_share")) {
    throw ParameterError(sheet.eddy_rise > 0 ? "eddy_rise"
                         : has("skin_mu_r")  ? "skin_mu_r"
                                             : "skin_share",
                         "it shapes the eddy currents of a sheet; add `thickness` and "
                         "`resistivity`, or remove it");
  } else if (sheet.excess + sheet.excess_rise + sheet.viscosity == 0) {
    return law;
  }
  return std::make_shared<const SheetLaw>(std::move(law), sheet);
}

} // namespace

SheetLaw::SheetLaw(std::shared_ptr<const Law> law, const Sheet &sheet, const Vector<3> &normal)
    : Effect(std::move(law)), sheet(sheet),
      places(make_array<3>([&](int i) { return place_after(inner, i + 1, normal); })) {}

std::shared_ptr<const SheetLaw> SheetLaw::with_normal(const Vector<3> &normal) const {
  return std::make_shared<const SheetLaw>(inner, sheet, normal);
}

void SheetLaw::evaluate(const Driver given, const Batch &batch, const InstructionSet widest) const {
  if (!has_valid_components(batch))
    return;
  if (given == Driver::H && batch.time_step != quasi_static)
    return solve(given, {Mixture::of(0, 1), Mixture::of(1, 0)}, batch, widest);
  evaluate_inner(given, batch, widest);
  Batch by_B = batch;
  if (given == Driver::H) // the sheets then add no field, and only note B
    by_B.field = {batch.conjugate.data, batch.conjugate.stride};
  SheetStep(sheet, places[batch.n_components - 1], batch.time_step).add_to(by_B, widest);
}

void SheetLaw::solve(const Driver given, const Exchange &exchange, const Batch &batch,
                     const InstructionSet widest) const {
  if (!has_valid_components(batch))
    return;
  const SheetStep::Place &place = places[batch.n_components - 1];
  const SheetStep step(sheet, place, batch.time_step);
  // The material's B is near the stack's, unless the step is too short for it to follow.
  const bool follows_field = given == Driver::B && mu0 * step.stiffness() < 1;
  const Matrix<3> B_of_field = follows_field ? inverse(exchange.given.of_B) : Matrix<3>{};
  MixedLaw law = mixed_law(given, widest);
  law.add_field = [&](const Batch &trial) { step.add_to(trial, widest); };
  solve_exchange(
      exchange, batch,
      [&](const Batch &run, const std::size_t point) {
        Start start = start_in_time(place, run, point);
        if (follows_field)
          start.guess = apply(B_of_field, vector_at(run.field, 0, run, point));
        start.least_distance = 1e-3; // dB/dt needs the change in B, down to rounding error
        return start;
      },
      law);
}

std::vector<std::string> SheetLaw::state_names(const unsigned int n_components) const {
  std::vector<std::string> names = inner->state_names(n_components);
  for (const std::string &name : state_names_of<SheetStep>(n_components))
    names.push_back(name);
  return names;
}

std::vector<std::string> SheetLaw::loss_names() const {
  std::vector<std::string> names = inner->loss_names();
  names.insert(names.end(), {"eddy", "excess"});
  return names;
}

bool SheetLaw::has_symmetric_tangent() const {
  return inner->has_symmetric_tangent() && sheet.eddy_rise == 0 && sheet.excess_rise == 0;
}

double SheetLaw::cost() const {
  constexpr double own_cost = 0.1;
  return inner->cost() + own_cost;
}

EffectDescription describe_sheets() {
  const auto number = [](const char *name, const char *unit, const Range &range,
                         const char *meaning) {
    return Parameter{name, Parameter::Kind::number, unit, range, meaning}.optional();
  };
  return {
      {number("thickness", "m", Range::above(0),
              "Of one sheet of a laminated core. With `resistivity`, it adds eddy currents."),
       number("resistivity", "ohm m", Range::above(0), "Of the sheets."),
       number("excess", "", Range::at_least(0),
              "The excess field over the root of dB/dt, in A/m and T/s. It needs no thickness.")
           .optional(0.0),
       number("excess_rise", "", Range::at_least(0), "What `excess` gains for each T^2 of B^2.")
           .optional(0.0),
       number("viscosity", "", Range::at_least(0),
              "A further excess field over dB/dt, in A/m and T/s: a ferrite's residual loss.")
           .optional(0.0),
       number("eddy_rise", "", Range::at_least(0),
              "The share of the classical eddy field that is added for each T^2 of B^2.")
           .optional(0.0),
       number("skin_mu_r", "", Range::above(0),
              "The relative permeability that sets the skin depth. By default, the largest on the "
              "law's initial curve."),
       number("skin_share", "", Range::between(0, 1),
              "The share of the eddy field that has a skin effect. By default 0.7, or 1 if the law "
              "does not saturate."),
       number("density", "kg/m3", Range::above(0), "With it, losses are also given in W/kg.")},
      with_sheets};
}

} // namespace remanence::internal
