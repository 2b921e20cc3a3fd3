#include "benchmarks/robustness/materials.h"

#include <remanence/constants.h>
#include <remanence/material.h>

#include <algorithm>

namespace remanence::benchmarks {
namespace {

/// What a material is drawn for.
struct Use {
  unsigned int dim;
  double frequency;
};

/// A third of them lie along an axis of the mesh, where fields are often exactly parallel.
Value::Numbers draw_direction(const Dice &dice, const unsigned int dim) {
  Value::Numbers direction(dim);
  if (dice["is aligned"].chance(1.0 / 3))
    direction[dice["axis"].count(0, dim - 1)] = 1;
  else
    for (unsigned int i = 0; i < dim; ++i)
      direction[i] = dice[i].between(-1, 1);
  return direction;
}

void draw_frame(const Dice &dice, const unsigned int dim, Parameters &parameters) {
  parameters["axis"] = draw_direction(dice["axis"], dim);
  if (const Dice second = dice["second_axis"]; dim == 3 && second.chance(0.5))
    parameters["second_axis"] = {second["x"].between(-1, 1), second["y"].between(-1, 1),
                                 second["z"].between(-1, 1)};
}

Value::Numbers by_axis(const Dice &dice, const double value, const double spread) {
  return {value * dice["x"].factor(spread), value * dice["y"].factor(spread),
          value * dice["z"].factor(spread)};
}

void multiply(Value &value, const double factor) {
  Value::Numbers numbers = value.numbers();
  for (double &number : numbers)
    number *= factor;
  value = numbers;
}

/// Reading one builds its tables, so that is done once.
const Material &published(const std::string &name) {
  static std::map<std::string, Material> materials;
  if (materials.count(name) == 0) {
    const WarningHandler previous = set_warning_handler([](const std::string &) {});
    materials[name] = read_material(name);
    set_warning_handler(previous);
  }
  return materials[name];
}

/// A published material. A quarter stay as they are; in the rest these constants vary.
Material draw_around(const Dice &dice, const std::vector<std::string> &names,
                     const std::map<std::string, double> &spreads) {
  Material material = published(dice["base"].one_of(names));
  if (!dice["is published"].chance(0.25))
    for (const auto &[key, spread] : spreads)
      multiply(material.parameters.at(key), dice[key].factor(spread));
  return material;
}

DrawnMaterial draw_linear(const Dice &dice, const Use &use) {
  const double mu_r = dice["mu_r"].scale(1, 1e5);
  Parameters parameters = {{"mu_r", by_axis(dice["mu_r"], mu_r, 10)}};
  if (dice["is magnet"].chance(0.5))
    parameters["remanence"] = dice["remanence"].between(0.1, 1.4);
  draw_frame(dice, use.dim, parameters);
  return {{"linear", parameters}, 1 / (mu0 * mu_r), 1};
}

DrawnMaterial draw_curve(const Dice &dice, const Use &use) {
  const double Js = dice["Js"].scale(0.3, 2.3);
  Value::Columns table(2);
  if (dice["is magnet"].chance(0.2)) {
    const double Hc = dice["Hc"].scale(0.1, 1) * Js / mu0, square = dice["square"].scale(3, 20);
    for (const double share : {0.0, 0.3, 0.6, 0.8, 0.9, 0.95, 1.0}) {
      table[0].push_back(-share * Hc);
      table[1].push_back(Js * (1 - std::pow(share, square)) - 1.05 * mu0 * share * Hc);
    }
    return {{"curve", {{"table", table}, {"axis", draw_direction(dice["axis"], use.dim)}}}, Hc, Js};
  }
  // A foot, a knee that is round or sharp, and the approach to saturation.
  const double knee = dice["knee"].scale(2, 5000), foot = dice["foot"].between(0, 1),
               sharpness = dice["sharpness"].scale(0.8, 4);
  const unsigned int n_rows = dice["rows"].count(6, 30);
  for (unsigned int row = 0; row < n_rows; ++row) {
    const double h = 0.1 * std::pow(300, row / (n_rows - 1.0)), x = h * h / (h + foot);
    table[0].push_back(h * knee);
    table[1].push_back(Js * x / std::pow(1 + std::pow(x, sharpness), 1 / sharpness) +
                       (mu0 * knee + 1e-4 * Js) * h);
  }
  return {{"curve", {{"table", table}}}, 10 * knee, Js};
}

/// Returns the curve's slope at zero, where it is steepest.
double draw_anhysteretic(const Dice &dice, Parameters &parameters) {
  if (dice["is general"].chance(0.03)) { // rarely, since its table takes half a second
    parameters["anhysteretic"] = "general";
    parameters["kappa"] = (dice["is easy"].chance(0.5) ? 1 : -1) * dice["kappa"].scale(0.1, 1000);
    parameters["kappa_axis"] = draw_direction(dice["kappa_axis"], 3);
    return 1;
  }
  const std::map<std::string, double> slopes = {
      {"langevin", 1.0 / 3}, {"tanh", 1}, {"planar", 0.5}, {"table", 0.4}};
  const auto curve = dice["curve"].one_of<std::string>(
      {"langevin", "langevin", "langevin", "tanh", "planar", "table"});
  parameters["anhysteretic"] = curve;
  if (curve == "table")
    parameters["anhysteretic_table"] = Value::Columns{
        {1, 2, 5}, {0.35, dice["knee"].between(0.5, 0.65), dice["top"].between(0.75, 0.9)}};
  return slopes.at(curve);
}

DrawnMaterial draw_jiles_atherton(const Dice &dice, const Use &use) {
  Parameters parameters;
  if (dice["is from a paper"].chance(0.2)) {
    parameters = draw_around(dice, {"team32", "3c8", "jiles-a", "jiles-b", "carbon-steel-0.2"},
                             {{"k", 2}, {"c", 1.3}})
                     .parameters;
  } else {
    const double slope = draw_anhysteretic(dice["anhysteretic"], parameters);
    const double Ms = dice["Ms"].scale(2e5, 2e6), a = dice["a"].scale(5, 1e5);
    parameters["Ms"] = Ms;
    parameters["a"] = a;
    parameters["k"] = a * dice["k"].scale(0.03, 6);
    parameters["c"] = std::clamp(dice["c"].between(-0.1, 1.1), 0.0, 1.0);
    if (parameters.count("kappa") == 0 && dice["is by axis"].chance(0.35))
      for (const char *key : {"Ms", "a", "k"})
        parameters[key] = by_axis(dice[key], parameters[key].number(), 1.3);
    // Beyond 1, H folds back as B rises, and a field problem has no one answer.
    Value::Numbers alpha;
    for (std::size_t i = 0; i < parameters["a"].numbers().size(); ++i)
      alpha.push_back(
          std::min(0.9, dice["coupling"].between(-0.3, 1) * parameters["a"].numbers()[i] /
                            (slope * parameters["Ms"].numbers()[i])));
    parameters["alpha"] = alpha;
  }
  parameters["form"] = "standard"; // the other is scalar
  draw_frame(dice, use.dim, parameters);
  const double H_sat = 10 * parameters["a"].number() + 3 * parameters["k"].number();
  return {{"jiles-atherton", parameters}, H_sat, mu0 * (parameters["Ms"].number() + H_sat)};
}

void draw_pulse(const Dice &dice, const Use &use, Parameters &parameters) {
  if (!dice["has pulse"].chance(0.15))
    return;
  parameters["tau2"] = dice["tau2"].scale(0.01, 10) / use.frequency;
  parameters["tau1"] = parameters["tau2"].number() / dice["tau1"].scale(3, 1e4);
}

/// It sets in near the rate at which the field reaches `H`.
void draw_rate(const Dice &dice, const Use &use, const double H, Parameters &parameters) {
  parameters.erase("rate_table");
  if (!dice["has rate"].chance(0.25))
    return;
  const double onset = use.frequency * dice["onset"].scale(0.03, 3), c = dice["c"].scale(1, 12);
  if (dice["is by permeability"].chance(0.3)) {
    const double mu = 1 / (mu0 * parameters["A1"].number() * parameters["A2"].number() *
                           (1 - parameters["A3"].number()));
    parameters["permeability_table"] =
        Value::Columns{{onset, 4.5 * onset, 45 * onset}, {mu, mu / (1 + c / 5), mu / (1 + c)}};
    parameters["permeability_amplitude"] = H;
  } else {
    const double rate = 2 * pi * onset * H;
    parameters["rate_table"] = Value::Columns{{rate, 4.5 * rate, 45 * rate}, {0, c / 5, c}};
  }
  parameters["rate_smoothing"] =
      std::max(0.0, dice["smoothing"].between(-0.05, 0.2)) / use.frequency;
}

/// Replaces the constants by a table of f, and of g = f' (1 - A3 fading).
template <typename Function, typename Fading>
void tabulate(const Function &f, const Fading &fading, const double end, Parameters &parameters) {
  constexpr int n_rows = 25;
  Value::Columns table(3);
  for (int row = 0; row < n_rows; ++row) {
    const double X = end * row / (n_rows - 1), nudge = 1e-4 * end;
    table[0].push_back(X);
    table[1].push_back(f(X));
    table[2].push_back((f(X + nudge) - f(X - nudge)) / (2 * nudge) *
                       (1 - parameters["A3"].number() * fading(X)));
  }
  for (const char *key : {"A1", "A2", "A3", "A4", "mu_cl", "Bcl"})
    parameters.erase(key);
  parameters["table"] = table;
}

DrawnMaterial draw_hodgdon(const Dice &dice, const Use &use) {
  Material material =
      draw_around(dice, {"permalloy", "cmd5005", "c7d"},
                  {{"A1", 5}, {"A2", 1.03}, {"A3", 1.5}, {"A4", 1.5}, {"alpha", 1.5}, {"r", 1.04}});
  Parameters &parameters = material.parameters;
  const double A1 = parameters["A1"].number(), A2 = parameters["A2"].number(),
               A4 = parameters["A4"].number(), Bcl = parameters["Bcl"].number(),
               pole = parameters["r"].number() * Bcl;
  const auto f = [&](double B) { return A1 * std::tan(A2 * B); };
  parameters["flux"] = dice["flux"].one_of<std::string>({"B", "B", "J"});
  draw_rate(dice["rate"], use, f(Bcl), parameters);
  draw_pulse(dice["pulse"], use, parameters);
  if (dice["is table"].chance(0.15))
    tabulate(
        f, [&](double B) { return std::exp(-A4 * B / (pole - B)); }, Bcl, parameters);
  return {material, f(Bcl), Bcl};
}

DrawnMaterial draw_isoperm(const Dice &dice, const Use &use) {
  Material material = draw_around(
      dice, {"mn-zn"}, {{"A1", 2.5}, {"A2", 1.5}, {"A3", 1.5}, {"A4", 1.5}, {"alpha", 1.5}});
  Parameters &parameters = material.parameters;
  for (const char *key : {"A2", "A4", "alpha"})
    multiply(parameters[key], dice["softness"].factor(20));
  const double A1 = parameters["A1"].number(), A2 = parameters["A2"].number(),
               A4 = parameters["A4"].number(), H_sat = 6 / A2;
  const auto f = [&](double H) { return A1 * std::atan(A2 * H) + mu0 * H; };
  draw_pulse(dice["pulse"], use, parameters);
  if (dice["is table"].chance(0.15))
    tabulate(
        f, [&](double H) { return std::exp(-A4 * H); }, H_sat, parameters);
  return {material, H_sat, f(H_sat)};
}

DrawnMaterial draw_uniaxial(const Dice &dice, const Use &use) {
  Material material =
      draw_around(dice, {"cocr-1", "cocr-2"},
                  {{"A1", 2}, {"A2", 1.03}, {"A3", 1.5}, {"A4", 1.5}, {"alpha", 1.5}, {"r", 1.04}});
  Parameters &parameters = material.parameters;
  parameters["turning"] = "smooth"; // the paper's rule is known to stall
  parameters["axis"] = draw_direction(dice["axis"], use.dim);
  if (dice["has scaling"].chance(0.15))
    parameters["scaling_table"] = Value::Columns{
        {0, 0.5, 1, 1.5708}, {0, dice["h1"].between(0.2, 0.7), dice["h2"].between(0.75, 0.98), 1}};
  const double Bcl = parameters["Bcl"].number(),
               H_sat = parameters["A1"].number() * std::tan(parameters["A2"].number() * Bcl);
  return {material, H_sat, Bcl + mu0 * H_sat};
}

Value::Columns draw_stop_curve(const Dice &dice, const double Bs, const double scale) {
  Value::Columns curve(2);
  double H = 0;
  for (const auto &[rise, share] : std::vector<std::pair<double, double>>{
           {8, 0.2}, {17, 0.4}, {85, 0.6}, {800, 0.725}, {3600, 0.82}, {7500, 0.89}}) {
    H += scale * rise * dice[curve[0].size()].factor(1.5);
    curve[0].push_back(H);
    curve[1].push_back(share * Bs + mu0 * H);
  }
  return curve;
}

/// The radii are geometric, and the strengths wander from band to band. A fit leaves some at zero.
Value::Columns draw_stops(const Dice &dice, const double Bs, const double Hc) {
  constexpr std::size_t n_bands = 7;
  const unsigned int n_stops = dice["count"].count(2, 12);
  Value::Columns stops(1 + n_bands);
  for (unsigned int k = 0; k < n_stops; ++k) {
    stops[0].push_back(0.01 * Bs * std::pow(60, k / (n_stops - 1.0)));
    double field = k > 0 && dice["is absent"][k].chance(0.1) ? 0 : Hc / n_stops;
    for (std::size_t band = 1; band <= n_bands; ++band)
      stops[band].push_back(field *= dice[k][band].factor(1.7));
  }
  return stops;
}

DrawnMaterial draw_stop(const Dice &dice, const Use &use) {
  const double Bs = dice["Bs"].scale(0.3, 2.3), scale = dice["scale"].scale(0.02, 50),
               Hc = 45 * scale * dice["Hc"].factor(5);
  Parameters parameters = {{"Bs", Bs},
                           {"curve", draw_stop_curve(dice["curve"], Bs, scale)},
                           {"stops", draw_stops(dice["stops"], Bs, Hc)}};
  if (dice["is by axis"].chance(0.5)) {
    const double harder = dice["harder"].scale(1, 3);
    parameters["curve_across"] = draw_stop_curve(dice["curve_across"], Bs, harder * scale);
    parameters["stops_across"] = draw_stops(dice["stops_across"], Bs, harder * Hc);
  }
  draw_frame(dice, use.dim, parameters);
  const Value::Columns &curve = parameters["curve"].columns();
  return {{"stop", parameters}, curve[0].back() + Hc, curve[1].back()};
}

struct LawDraw {
  const char *law;
  double weight;
  DrawnMaterial (*draw)(const Dice &, const Use &);
};

constexpr LawDraw law_draws[] = {
    {"linear", 0.4, draw_linear},
    {"curve", 1, draw_curve},
    {"jiles-atherton", 3, draw_jiles_atherton},
    {"hodgdon", 2.5, draw_hodgdon},
    {"hodgdon-isoperm", 1, draw_isoperm},
    {"hodgdon-uniaxial", 1.5, draw_uniaxial},
    {"stop", 2.5, draw_stop},
};

/// The laws race, each with a waiting time of its own. A new one takes only the seeds that it wins.
const LawDraw &choose_law(const Dice &dice) {
  const auto wait = [&](const LawDraw &entry) {
    return -std::log1p(-dice[entry.law].between(0, 1)) / entry.weight;
  };
  return *std::min_element(std::begin(law_draws), std::end(law_draws),
                           [&](const auto &a, const auto &b) { return wait(a) < wait(b); });
}

void draw_sheets(const Dice &dice, const Use & /*use*/, DrawnMaterial &drawn) {
  if (!dice.chance(0.25))
    return;
  Parameters &parameters = drawn.material.parameters;
  const auto maybe = [&](const char *key, double share, double low, double high) {
    if (dice[key]["is given"].chance(share))
      parameters[key] = dice[key].scale(low, high);
  };
  if (dice["conducts"].chance(0.85)) {
    parameters["thickness"] = dice["thickness"].scale(2e-5, 1e-3);
    parameters["resistivity"] = dice["resistivity"].scale(1e-7, 1.5e-6);
    maybe("eddy_rise", 0.3, 0.02, 1);
    maybe("skin_mu_r", 0.3, 100, 3e4);
    maybe("skin_share", 0.3, 0.2, 1);
  }
  maybe("excess", 0.7, 0.03, 3);
  maybe("excess_rise", 0.3, 0.03, 1);
  maybe("viscosity", 0.2, 1e-5, 0.03);
  maybe("density", 0.5, 4000, 9000);
}

void draw_fitted_range(const Dice &dice, const Use &use, DrawnMaterial &drawn) {
  if (!dice.chance(0.2))
    return;
  drawn.material.parameters["fitted_b"] = drawn.B_sat * dice["fitted_b"].between(0.5, 1);
  drawn.material.parameters["fitted_frequency"] =
      use.frequency * dice["fitted_frequency"].factor(10);
}

void draw_stacking(const Dice &dice, const Use &use, DrawnMaterial &drawn) {
  if (!dice.chance(0.25))
    return;
  const double share = 1 - dice["stacking_factor"].scale(0.01, 0.5);
  drawn.material.parameters["stacking_factor"] = share;
  if (dice["has normal"].chance(0.4))
    drawn.material.parameters["stack_normal"] = draw_direction(dice["stack_normal"], use.dim);
  drawn.B_sat = share * drawn.B_sat + (1 - share) * mu0 * drawn.H_sat;
}

Value::Numbers rounded(Value::Numbers numbers) {
  for (double &number : numbers)
    number = benchmarks::rounded(number);
  return numbers;
}

void round_all(Parameters &parameters) {
  for (auto &[key, value] : parameters)
    if (value.holds<Value::Numbers>()) {
      value = rounded(value.numbers());
    } else if (value.holds<Value::Columns>()) {
      Value::Columns columns;
      for (const Value::Numbers &column : value.columns())
        columns.push_back(rounded(column));
      value = columns;
    }
}

} // namespace

DrawnMaterial draw_material(const Dice &dice, const unsigned int dim, const double frequency) {
  const Use use{dim, frequency};
  const LawDraw &entry = choose_law(dice["law"]);
  DrawnMaterial drawn = entry.draw(dice[entry.law], use);
  draw_sheets(dice["sheets"], use, drawn);
  draw_stacking(dice["stacking"], use, drawn);
  draw_fitted_range(dice["fitted range"], use, drawn);
  round_all(drawn.material.parameters);
  return drawn;
}

} // namespace remanence::benchmarks
