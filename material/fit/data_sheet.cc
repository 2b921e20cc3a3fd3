#include "material/fit/data_sheet.h"

#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/core/validation.h"
#include "material/loops/loop.h"

#include <remanence/constants.h>

#include <boost/math/statistics/linear_regression.hpp>

#include <algorithm>

namespace remanence::internal {
namespace {

const std::vector<Column> &entries() {
  static const std::vector<Column> all = {
      {"Bs", "T"},   {"Hm", "A/m"}, {"Bm", "T"},  {"Br", "T"},  {"Hc", "A/m"}, {"Hci", "A/m"},
      {"mu_in", ""}, {"mu_an", ""}, {"mu_m", ""}, {"mu_r", ""}, {"mu_c", ""},  {"mu_cl", ""}};
  return all;
}

/// What standards and makers call the entries.
const std::map<std::string, std::string> &synonyms() {
  static const std::map<std::string, std::string> all = {
      {"hcj", "Hci"}, {"jhc", "Hci"}, {"ihc", "Hci"},   {"hcm", "Hci"},
      {"hcb", "Hc"},  {"bhc", "Hc"},  {"js", "Bs"},     {"jr", "Br"},
      {"hmax", "Hm"}, {"bmax", "Bm"}, {"mu_i", "mu_in"}};
  return all;
}

const Column &entry_named_by(const Setting &setting) {
  const auto synonym = synonyms().find(lower_case(setting.key()));
  std::vector<std::string> names = names_of(entries());
  if (const auto found =
          find_choice(synonym == synonyms().end() ? setting.key() : synonym->second, names))
    return entries()[*found];
  names.insert(names.begin(), {"HcJ", "HcB"});
  setting.fail("unknown key; " + suggest(setting.key(), names));
}

/// The straight line y(x) through the points nearest to x = at, as its value and slope there.
/// It takes the points within `reach`, but at least one on each side. Past the end of the points
/// it goes no further than their last step.
std::optional<std::array<double, 2>> local_line(const std::vector<double> &x,
                                                const std::vector<double> &y, const double at,
                                                const double reach) {
  double below = HUGE_VAL, above = HUGE_VAL;
  for (const double value : x) {
    below = value < at ? std::min(below, at - value) : below;
    above = value >= at ? std::min(above, value - at) : above;
  }
  if (!std::isfinite(below + above)) {
    const double nearest = std::min(below, above);
    double next = HUGE_VAL;
    for (const double value : x)
      next = std::abs(value - at) > nearest ? std::min(next, std::abs(value - at)) : next;
    if (!std::isfinite(next) || 2 * nearest > next)
      return std::nullopt;
    below = above = next;
  }
  std::vector<double> near_x, near_y;
  for (std::size_t i = 0; i < x.size(); ++i)
    if (at - x[i] <= std::max(reach, below) && x[i] - at <= std::max(reach, above)) {
      near_x.push_back((x[i] - at) / (below + above));
      near_y.push_back(y[i]);
    }
  const auto [value, slope] =
      boost::math::statistics::simple_ordinary_least_squares(near_x, near_y);
  return std::array{value, slope / (below + above)};
}

} // namespace

DataSheet read_data_sheet(const Setting &root) {
  DataSheet sheet;
  for (const Setting &setting : root.entries()) {
    const Column &entry = entry_named_by(setting);
    if (!sheet.emplace(entry.name, setting.quantity(entry.unit, Range{0, 1e12, true})).second)
      setting.fail("another key gives " + entry.name + " already; keep one");
  }
  root.locating_errors([&] { check_data_sheet(sheet); });
  return sheet;
}

void check_data_sheet(const DataSheet &sheet) {
  for (const auto &[key, value] : sheet)
    if (std::none_of(entries().begin(), entries().end(),
                     [&, &name = key](const Column &entry) { return entry.name == name; }) ||
        !(value > 0))
      throw InputError("the entry " + quote(key) + " is unknown or not positive; " +
                       suggest(key, names_of(entries())));
  if (sheet.count("Br") == 0 || sheet.count("Hc") + sheet.count("Hci") == 0 ||
      sheet.count("Hm") != sheet.count("Bm") || sheet.count("Bs") + sheet.count("Bm") == 0)
    throw InputError(
        "a data sheet needs Br, Hc or Hci, and Bs or the tip Hm and Bm; add what is missing");
  if (std::max({entry_or(sheet, "Bs", 0), sheet.at("Br"),
                entry_or(sheet, "Bm", 0) - mu0 * entry_or(sheet, "Hm", 0)}) >
      largest_real_polarisation)
    throw InputError(
        "no real material has such a Bs, Bm or Br; a bare number is in tesla, so add the unit");
  if (sheet.at("Br") >= std::min(entry_or(sheet, "Bm", HUGE_VAL), entry_or(sheet, "Bs", HUGE_VAL)))
    throw InputError("Br is not below Bm and Bs; check their units");
  if (std::max(entry_or(sheet, "Hc", 0), entry_or(sheet, "Hci", 0)) >=
      entry_or(sheet, "Hm", HUGE_VAL))
    throw InputError("the coercivity is not below Hm; check their units");
}

DataSheet reference_points(const MeasuredLoop &loop) {
  const auto &[H, B] = loop.falling;
  std::vector<double> J = B;
  for (std::size_t i = 0; i < J.size(); ++i)
    J[i] -= mu0 * H[i];
  // A line is laid through enough points to average noise, and few enough to miss the bend:
  // within these shares of the tip, and of the coercivity.
  constexpr double round_Hc = 0.03, round_Br = 0.1, round_tip = 0.05, short_of_tip = 0.04;
  DataSheet sheet = {{"Hm", loop.amplitude}, {"Bm", B.front()}};
  if (const auto line = local_line(B, H, 0, round_Hc * B.front()))
    sheet["Hc"] = -(*line)[0];
  if (const auto line = local_line(J, H, 0, round_Hc * J.front())) {
    sheet["Hci"] = -(*line)[0];
    sheet["mu_c"] = 1 + 1 / (mu0 * (*line)[1]);
  }
  if (const auto line = local_line(H, B, 0, round_Br * std::abs(entry_or(sheet, "Hci", 0)))) {
    sheet["Br"] = (*line)[0];
    sheet["mu_r"] = (*line)[1] / mu0;
  }
  // The far end of the falling branch, mirrored, is the approach to the tip.
  if (const auto line =
          local_line(H, B, -(1 - short_of_tip) * loop.amplitude, round_tip * loop.amplitude)) {
    sheet["Bm"] = short_of_tip * loop.amplitude * (*line)[1] - (*line)[0];
    sheet["mu_m"] = (*line)[1] / mu0;
  }
  return sheet;
}

double loop_area(const MeasuredLoop &loop) {
  const auto &[H, B] = loop.falling;
  const double high = loop.bias + loop.amplitude, low = loop.bias - loop.amplitude;
  constexpr double longest_gap = 0.1; // over which an end may be carried to its tip
  if (std::max(high - H.front(), H.back() - low) > longest_gap * loop.amplitude)
    return std::numeric_limits<double>::quiet_NaN();
  // Both ends are carried to the tips, or a small difference between them would swamp the area.
  double area = 2 * B.front() * (high - H.front()) + 2 * B.back() * (H.back() - low);
  for (std::size_t i = 1; i < H.size(); ++i)
    area += (B[i] + B[i - 1]) * (H[i - 1] - H[i]);
  return area;
}

DataSheet simulate_data_sheet(const Material &material, const double amplitude,
                              const double angle) {
  const auto law = build_quietly(material);
  const LoopFigures loop = run_loop(law, {amplitude, angle, 2}).figures;
  const auto initial_mu = [&](const std::shared_ptr<const Law> &of) {
    constexpr double first_step = 1e-7; // so small that the curve is still straight
    const double H = first_step * amplitude, x = std::cos(angle), y = std::sin(angle);
    const MaterialPoint::Field B = MaterialPoint(of, angle == 0 ? 1 : 2).apply_h({H * x, H * y});
    return (B[0] * x + B[1] * y) / (mu0 * H);
  };
  DataSheet sheet = {{"Hm", amplitude},
                     {"Bm", loop.initial_tip_B},
                     {"mu_m", 1 + loop.chi_at_initial_tip},
                     {"Br", loop.remanence},
                     {"mu_r", 1 + loop.chi_at_remanence},
                     {"Hc", loop.coercivity},
                     {"Hci", loop.intrinsic_coercivity},
                     {"mu_c", 1 + loop.chi_at_coercivity},
                     {"mu_in", initial_mu(law)}};
  if (const auto &anhysteretic = find_law(material.law).fitting.anhysteretic;
      anhysteretic && angle == 0)
    sheet["mu_an"] = initial_mu(build_quietly({material.law, anhysteretic(material.parameters)}));
  return sheet;
}

} // namespace remanence::internal
