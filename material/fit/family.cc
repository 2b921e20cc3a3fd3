#include "material/fit/family.h"

#include "material/core/names.h"
#include "material/core/registry.h"
#include "material/core/validation.h"
#include "material/fit/paper_methods.h"
#include "material/laws/hodgdon/memory_integral.h"
#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

using Scale = Unknown::Scale;

bool is_general(const Material &material) {
  const auto curve = material.parameters.find("anhysteretic");
  return curve != material.parameters.end() && curve->second.holds<std::string>() &&
         curve->second.word() == "general";
}

/// The M and h at which a user's anhysteretic table is half way up; 1 for the built-in curves.
std::array<double, 2> table_scales(const Material &fixed) {
  const auto table = fixed.parameters.find("anhysteretic_table");
  if (table == fixed.parameters.end())
    return {1, 1};
  const std::vector<double> &h = table->second.columns().at(0), &m = table->second.columns().at(1);
  return {m.back(), h.at(std::lower_bound(m.begin(), m.end() - 1, m.back() / 2) - m.begin()) / 1.8};
}

Parameters guess_jiles_atherton(const Material &fixed, const Outline &outline, Dice &dice) {
  const auto [m_scale, h_scale] = table_scales(fixed);
  const double M = std::max(outline.B / mu0 - outline.H, 1e-3 * outline.B / mu0);
  const double coupling = 1.2 - dice.scale(0.1, 10), Ms = M * dice.scale(1, 1.5);
  const double a = outline.knee * dice.scale(0.3, 1.2) / (1.2 - coupling);
  return {{"Ms", Ms / m_scale},
          {"a", a / h_scale},
          {"k", outline.coercivity * dice.scale(0.7, 3)},
          {"c", dice.between(0.02, 0.8)},
          {"alpha", std::min(0.9, coupling * 3 * a / Ms)},
          {"kappa", dice.between(-1, 3)}};
}

Parameters guess_square_loop(const Outline &outline, const bool on_polarisation, Dice &dice) {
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

Parameters guess_isoperm(const Outline &outline, Dice &dice) {
  const double A2 = dice.scale(0.5, 2) / outline.knee;
  return {{"A1", outline.B / std::atan(A2 * outline.H)},
          {"A2", A2},
          {"A3", dice.between(0.1, 0.9)},
          {"A4", A2 * dice.scale(0.2, 3)},
          {"alpha", dice.scale(0.1, 1) / outline.coercivity}};
}

/// Building the general function's table would take most of a fit's time.
Material along_principal_axis(Material material, const bool is_across) {
  const double kappa = material.parameters.at("kappa").number();
  Value::Columns table(2);
  for (int i = 1; i <= 120; ++i) {
    const double h = 0.5 * std::sinh(0.07 * i);
    table[0].push_back(h);
    table[1].push_back(is_across ? mean_moment(kappa, 0, h)[1] : mean_moment(kappa, h, 0)[0]);
  }
  material.parameters.erase("kappa");
  material.parameters["anhysteretic"] = "table";
  material.parameters["anhysteretic_table"] = table;
  return material;
}

/// Each list of per-axis values becomes the blend (1 - h) first + h last.
Material blended(Material material, const double h) {
  for (auto &[name, value] : material.parameters)
    if (value.holds<Value::Numbers>() && name.find("axis") == std::string::npos)
      value = (1 - h) * value.numbers().front() +
              h * value.numbers().at(std::min<std::size_t>(1, value.numbers().size() - 1));
  return material;
}

} // namespace

std::vector<Unknown> unknowns_of(const Material &fixed, const Outline &outline) {
  const auto near = [](double size, double factor) {
    return Range::between(size / factor, size * factor);
  };
  const double M = outline.B / mu0;
  if (fixed.law == "jiles-atherton") {
    const auto [m_scale, h_scale] = table_scales(fixed);
    const bool is_shared = is_general(fixed);
    std::vector<Unknown> unknowns = {
        {"Ms", Scale::logarithmic,
         Range::between(1e-4 * M / m_scale, std::max(2.5e6, 3 * M) / m_scale), !is_shared},
        {"a", Scale::logarithmic, near(outline.knee / h_scale, 300), !is_shared},
        {"k", Scale::logarithmic, near(outline.coercivity, 100)},
        {"c", Scale::linear, Range::between(0, 0.99), true, 0.3},
        {"alpha", Scale::linear, Range::between(-10, 1), true,
         3 * (outline.knee + outline.coercivity) / M}};
    if (is_shared)
      unknowns.push_back({"kappa", Scale::linear, Range::between(-50, 50), false, 3});
    return unknowns;
  }
  if (fixed.law == "hodgdon" || fixed.law == "hodgdon-uniaxial")
    return {{"Bcl", Scale::logarithmic, Range::between(outline.B / 30, 3 * outline.B), false},
            {"A2", Scale::pole, Range::between(0.002, 1.5)},
            {"A1", Scale::logarithmic, near(outline.knee, 1e3)},
            {"A3", Scale::logarithmic, Range::between(-1e4, -1e-3)},
            {"A4", Scale::logarithmic, Range::between(1e-4, 30)},
            {"mu_cl", Scale::logarithmic,
             Range::between(fixed.law == "hodgdon" ? mu0 : 1e-4 * mu0, 2 * outline.B / outline.H)},
            {"alpha", Scale::logarithmic, near(5 / outline.B, 50), false}};
  if (fixed.law == "hodgdon-isoperm")
    return {{"A1", Scale::logarithmic, near(outline.B, 30)},
            {"A2", Scale::logarithmic, near(1 / outline.knee, 100)},
            {"A3", Scale::linear, Range::between(0, 0.99), true, 0.3},
            {"A4", Scale::logarithmic, near(1 / outline.knee, 300)},
            {"alpha", Scale::logarithmic, near(1 / outline.coercivity, 300)}};
  throw InputError(
      "the law " + quote(fixed.law) + " cannot be fitted; " +
      suggest(fixed.law, {"jiles-atherton", "hodgdon", "hodgdon-isoperm", "hodgdon-uniaxial"}));
}

Parameters guess(const Material &fixed, const Outline &outline, const bool is_first, Dice &dice) {
  if (fixed.law == "hodgdon-isoperm")
    return guess_isoperm(outline, dice);
  const bool is_jiles = fixed.law == "jiles-atherton";
  Parameters parameters = is_jiles ? guess_jiles_atherton(fixed, outline, dice)
                                   : guess_square_loop(outline, fixed.law != "hodgdon", dice);
  if (is_first)
    for (const auto &[name, value] :
         (is_jiles ? jiles_iteration(outline.sheet, 1e-3) : hodgdon_constants(outline.sheet))
             .value_or(Parameters()))
      parameters[name] = value;
  return parameters;
}

Parameters stated_by(const DataSheet &sheet, const std::string &law) {
  if (law == "jiles-atherton" && sheet.count("Bs") != 0)
    return {{"Ms", sheet.at("Bs") / mu0}};
  if (law == "hodgdon")
    return {{"mu_cl", mu0 * entry_or(sheet, "mu_cl", 1)}};
  if (law == "hodgdon-uniaxial")
    return {{"mu_cl", mu0 * std::max(entry_or(sheet, "mu_cl", 1) - 1, 0.01)}};
  return {};
}

std::pair<Material, double> equivalent(const Material &material, const double angle) {
  const double across = std::abs(std::sin(angle));
  if (material.law == "hodgdon-uniaxial" && material.parameters.count("scaling_table") == 0) {
    Material scalar =
        blended(material, std::expm1(-4 * std::pow(std::asin(across), 2)) / std::expm1(-pi * pi));
    scalar.law = "hodgdon";
    scalar.parameters["flux"] = "J";
    scalar.parameters.erase("axis");
    scalar.parameters.erase("demagnetised_at");
    return {scalar, 0};
  }
  if (material.law != "jiles-atherton" || (across > 1e-6 && across < 1 - 1e-12))
    return {material, angle};
  const Material scalar = blended(material, std::round(across));
  return {is_general(scalar) ? along_principal_axis(scalar, across > 0.5) : scalar, 0};
}

double restriction_deficit(const Material &material) {
  if (material.law != "hodgdon")
    return 0;
  const Parameters parameters = validated(find_law(material.law).parameters, material.parameters);
  const HodgdonFunctions functions = HodgdonFunctions::square_loop(parameters);
  const double alpha = parameters.at("alpha").number();
  const MemoryIntegral memory([&](double B) { return functions.excess(B); }, functions, alpha);
  double deficit = 0;
  for (const double B : MemoryIntegral::nodes(functions))
    deficit = std::max(deficit, alpha * std::max(memory(B).value, memory(-B).value) /
                                        (functions.f(B).slope + functions.excess(B)) -
                                    0.96);
  return deficit;
}

} // namespace remanence::internal
