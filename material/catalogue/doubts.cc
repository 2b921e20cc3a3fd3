// Most values that no material has are a right number in the wrong unit, so each doubt names the
// unit in which the number would be ordinary.

#include "material/catalogue/doubts.h"

#include "material/core/plausibility.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Relative. The softest alloys reach a million.
constexpr double largest_real_permeability = 1e7;

/// In A/m. No magnet has so large a coercivity, and no alloy so small a one.
constexpr double largest_real_field = 1e7, smallest_real_field = 1e-2;

double largest(const Value::Numbers &numbers) {
  double result = 0;
  for (const double number : numbers)
    result = std::max(result, std::abs(number));
  return result;
}

/// The unit in which so large a number would be a real flux density.
const char *likely_unit_of_B(const double number) {
  return number <= 10 * largest_real_polarisation    ? "kG"
         : number <= 1e3 * largest_real_polarisation ? "mT"
                                                     : "G";
}

std::string if_it_is(const double number, const std::string &unit) {
  return fmt::format("if it is in {1}, write \"{0:g} {1}\"", number, unit);
}

/// Judges the numbers of one material axis.
class Judge {
public:
  Judge(const Parameters &parameters, const std::size_t axis)
      : parameters(parameters), axis(axis) {}

  /// Empty if there is no doubt.
  std::string operator()(const Parameter &parameter) const {
    const double number = get(parameter.name);
    const std::string &name = parameter.name, &unit = parameter.unit;
    if (unit == "T")
      return of_flux_density(name, number);
    if (unit == "A/m")
      return name == "Ms" ? of_saturation(number) : of_field(name, number);
    if (unit == "H/m" && number > 0.5)
      return fmt::format("{0:g} H/m is a relative permeability of {1:.2g}; if the number is itself "
                         "relative, write \"{0:g} G/Oe\"",
                         number, number / mu0);
    if ((name == "mu_r" || name == "skin_mu_r") && unit.empty())
      return of_relative_permeability(number);
    if (name == "thickness" && unit == "m") // a ferrite core may be as wide as it likes
      return get("resistivity") > most_resistive_metal && number < 0.1 ? "" : of_thickness(number);
    if (name == "resistivity" && unit == "ohm m")
      return of_resistivity(number, get("thickness"));
    if (name == "density" && unit == "kg/m3")
      return of_density(number);
    if (name == "A2" && unit == "1/T" &&
        number * get("Bcl") < pi / 20) // a tenth of the way to the pole
      return fmt::format("with {:g} 1/T, f is all but straight up to Bcl; {}", number,
                         if_it_is(number, "/kG"));
    if (name == "A2" && unit == "m/A" &&
        number * std::min(get("A1"), 1.0) > largest_real_permeability * mu0)
      return too_permeable(number, unit, number * get("A1") / mu0) + "; check its unit";
    // Above 1 the anhysteretic curve folds; published sets stay below 2.
    if (const double coupling = number * get("Ms") / (3 * get("a"));
        name == "alpha" && coupling > 50 && of_saturation(get("Ms")).empty() &&
        of_field("a", get("a")).empty())
      return fmt::format(
          "{:g} makes alpha Ms / 3a = {:.3g}, where real materials have about 1 or less; check its "
          "power of ten, and the unit of a",
          number, coupling);
    return "";
  }

private:
  /// NaN if it is absent, which passes every comparison below.
  double get(const std::string &name) const {
    const auto found = parameters.find(name);
    if (found == parameters.end() || !found->second.holds<Value::Numbers>() ||
        found->second.numbers().empty())
      return std::nan("");
    return found->second.numbers()[std::min(axis, found->second.numbers().size() - 1)];
  }

  static std::string too_permeable(const double number, const std::string &unit,
                                   const double mu_r) {
    return fmt::format(
        "{:g} {} gives a relative permeability of {:.2g}, which no real material has", number, unit,
        mu_r);
  }

  std::string of_flux_density(const std::string &name, const double number) const {
    double polarisation = std::abs(number);
    if (const double angle = get("A2") * number; name == "Bcl" && angle < pi / 2)
      polarisation -= mu0 * get("A1") * std::tan(angle);
    if (!(polarisation > largest_real_polarisation))
      return "";
    const std::string unit = likely_unit_of_B(std::abs(number));
    return fmt::format("no real material has {:g} T; {}{}", number, if_it_is(number, unit),
                       unit == "mT" ? ", and likewise for G" : "");
  }

  static std::string of_saturation(const double number) {
    const double most = largest_real_polarisation / mu0;
    if (number > most)
      return fmt::format(
          "{:g} A/m is a polarisation of {:.3g} T, which no real material has; check its unit",
          number, mu0 * number);
    if (number <= largest_real_polarisation)
      return fmt::format(
          "{0:g} A/m is all but non-magnetic; if it is {0:g} tesla, write \"{1:.4g} kA/m\"", number,
          1e-3 * number / mu0);
    if (number <= 10 * largest_real_polarisation)
      return fmt::format(
          "{0:g} A/m is all but non-magnetic; if it is {0:g} kG, write \"{1:.4g} kA/m\"", number,
          1e-4 * number / mu0);
    if (number <= 1e-3 * most)
      return fmt::format(
          "{0:g} A/m is all but non-magnetic; if it is in kA/m or emu/cm3, write \"{0:g} kA/m\"",
          number);
    return "";
  }

  std::string of_field(const std::string &name, const double number) const {
    if (const double mu_r = 1 / (mu0 * number * get("A2"));
        name == "A1" && mu_r > largest_real_permeability)
      return too_permeable(number, "A/m", mu_r) + "; " + if_it_is(number, "Oe");
    if (name != "a" && name != "k")
      return "";
    if (number > largest_real_field)
      return fmt::format("{:g} A/m is beyond the hardest magnet; check its unit", number);
    if (number > 0 && number < smallest_real_field)
      return fmt::format(
          "{:g} A/m is below the softest alloy; if it is mu0 {} in tesla, write \"{:.4g} A/m\"",
          number, name, number / mu0);
    return "";
  }

  static std::string of_relative_permeability(const double number) {
    constexpr double least = 0.9; // the strongest diamagnets have 0.9996
    if (number > largest_real_permeability)
      return fmt::format("no real material has {:g}; 1e5 serves for ideal iron", number);
    if (number < least)
      return fmt::format(
          "{:g} is less than vacuum's 1; if it is the permeability in H/m, write {:.4g}", number,
          number / mu0);
    return "";
  }

  static std::string of_thickness(const double number) {
    constexpr double thickest = 0.01, thickest_in_mm = 10;
    if (!(number > thickest))
      return "";
    return fmt::format("{:g} m is no sheet; {}", number,
                       if_it_is(number, number > thickest_in_mm ? "um" : "mm"));
  }

  static std::string of_resistivity(const double number, const double thickness) {
    constexpr double least = 1e-8;            // silver has 1.6e-8
    constexpr double thickest_sheet = 1.5e-3; // beyond it, this may be a ferrite or a powder core
    if (number < least)
      return fmt::format("no metal has as little as {:g} ohm m; check its power of ten", number);
    if (!(number > most_resistive_metal) || thickness > thickest_sheet)
      return "";
    const auto [unit, meant] = number > 1e4    ? std::pair("a conductivity in S/m", 1 / number)
                               : number > 5    ? std::pair("in micro-ohm cm", 1e-8 * number)
                               : number > 1e-2 ? std::pair("in micro-ohm m", 1e-6 * number)
                                               : std::pair("in ohm cm", 1e-2 * number);
    return fmt::format("no metal has {:g} ohm m; if it is {}, write {:.4g}", number, unit, meant);
  }

  static std::string of_density(const double number) {
    constexpr double least = 500, most = 23000; // osmium's
    if (number > most)
      return fmt::format("no material has {:g} kg/m3; check its unit", number);
    if (number < least)
      return fmt::format("no core is as light as {:g} kg/m3; if it is in g/cm3, write {:g}", number,
                         1e3 * number);
    return "";
  }

  const Parameters &parameters;
  std::size_t axis;
};

std::string judge_curve(const Value::Numbers &H, const Value::Numbers &B) {
  const double top_H = largest(H), top_B = largest(B);
  const std::string reach =
      fmt::format("it reaches {:g} T at {:g} A/m, which no real material does; ", top_B, top_H);
  if (top_B - mu0 * top_H > largest_real_polarisation)
    return reach +
           (top_H - mu0 * top_B < largest_real_polarisation
                ? "are its columns swapped?"
                : fmt::format("is that column in {}?", likely_unit_of_B(top_B) == std::string("mT")
                                                           ? "mT or G"
                                                           : likely_unit_of_B(top_B)));
  // The best grain-oriented sheet needs more than this field for this flux density.
  constexpr double high_B = 1.7, low_H = 20;
  if (top_B > largest_real_permeability * mu0 * top_H || (top_B > high_B && top_H <= low_H))
    return reach + "is the field in kA/m or Oe?";
  return "";
}

std::string judge_table(const std::vector<Column> &columns, const Value::Columns &table) {
  const Value::Numbers *H = nullptr, *B = nullptr;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto &[name, unit] = columns[i];
    const double top = largest(table[i]);
    H = unit == "A/m" ? &table[i] : H;
    B = unit == "T" && name != "r" ? &table[i] : B; // a stop's radius is no flux density
    if (unit == "rad" && top > 2 * pi)
      return fmt::format("{} reaches {:g} rad; is it in degrees?", name, top);
    if (name == "mu" && unit.empty() && top < 1)
      return fmt::format("mu is at most {:g}, less than vacuum's 1; is it in H/m?", top);
    if (name == "m" && unit.empty() && top > 10)
      return fmt::format("m reaches {:g}, but is a share of Ms; is it in A/m or per cent?", top);
  }
  return H != nullptr && B != nullptr ? judge_curve(*H, *B) : "";
}

} // namespace

std::vector<Doubt> doubts_about(const std::vector<Parameter> &table, const Parameters &parameters) {
  constexpr std::size_t n_axes = 3;
  std::vector<Doubt> doubts;
  for (const Parameter &parameter : table) {
    const auto found = parameters.find(parameter.name);
    if (found == parameters.end() || parameter.kind == Parameter::Kind::choice)
      continue;
    std::string text;
    if (parameter.kind == Parameter::Kind::table)
      text = judge_table(parameter.columns, found->second.columns());
    else
      for (std::size_t axis = 0; axis < n_axes && text.empty(); ++axis)
        text = Judge(parameters, axis)(parameter);
    if (!text.empty())
      doubts.push_back({parameter.name, text});
  }
  return doubts;
}

} // namespace remanence::internal
