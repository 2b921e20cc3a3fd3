#include "material/laws/jiles_atherton/anhysteretic.h"

#include "material/core/validation.h"

#include <boost/math/quadrature/gauss.hpp>

namespace remanence::internal {
namespace {

const std::vector<std::string> &curve_words() {
  static const std::vector<std::string> all = {"langevin", "tanh", "planar", "table", "general"};
  return all;
}

Shape shape_of(const Parameters &parameters) {
  const std::string &word = parameters.at("anhysteretic").word();
  require_only_if(parameters, "anhysteretic_table", word == "table", "anhysteretic = \"table\"");
  require_only_if(parameters, "kappa", word == "general", "anhysteretic = \"general\"");
  if (word == "general")
    return Shape(Shape::Kind::tanh);
  if (word == "table")
    return Shape(Shape::Kind::table, parameters.at("anhysteretic_table").columns());
  return Shape(static_cast<Shape::Kind>(
      std::find(curve_words().begin(), curve_words().end(), word) - curve_words().begin()));
}

MonotoneSpline tabulate_area(const Shape &shape) {
  std::vector<double> x = {0}, area = {0};
  constexpr double reach = 1e4, growth = 0.05; // far into saturation, in about 200 intervals
  while (x.back() < reach * shape.width()) {
    const double next = x.back() + growth * (x.back() + shape.width());
    area.push_back(area.back() +
                   boost::math::quadrature::gauss<double, 7>::integrate(
                       [&](double at) { return at * (shape(at).ratio - shape(at).slope) / 2; },
                       x.back(), next));
    x.push_back(next);
  }
  return {x, area};
}

} // namespace

Anhysteretic::Anhysteretic(const Parameters &parameters)
    : Ms(per_axis(parameters.at("Ms"))), a(per_axis(parameters.at("a"))),
      per_a(make_vector<3>([this](int i) { return 1 / a[i]; })), shape(shape_of(parameters)),
      width(std::min({a[0], a[1], a[2]}) * shape.width()) {
  const bool is_isotropic = Ms[0] == Ms[1] && Ms[1] == Ms[2] && a[0] == a[1] && a[1] == a[2];
  if (parameters.count("kappa") == 0) {
    if (!is_isotropic)
      area_above_chord = tabulate_area(shape);
    return;
  }
  if (!is_isotropic)
    throw ParameterError("kappa",
                         "it is the anisotropy of the general curve; give one Ms and one a");
  const double kappa = parameters.at("kappa").number();
  moment = std::make_shared<const UniaxialMoment>(kappa, direction(parameters, "kappa_axis"));
  // The function sharpens from Langevin's towards tanh as kappa grows.
  width *= 1 + 2 / (1 + std::abs(kappa) / 4);
}

std::vector<Parameter> Anhysteretic::parameters() {
  using Kind = Parameter::Kind;
  return {Parameter::choice("anhysteretic", curve_words(), "The anhysteretic curve."),
          Parameter::table("anhysteretic_table", {{"h", ""}, {"m", ""}},
                           "Rising points of m = Man/Ms against h = He/a, for `table`.")
              .optional(),
          Parameter{"kappa", Kind::number, "", Range::between(-1e3, 1e3),
                    "For `general`: positive for an easy axis, negative for an easy plane."}
              .optional(),
          Parameter{"kappa_axis", Kind::vector, "", Range::any(),
                    "The axis of kappa, in the material's axes."}
              .optional(Value{1.0, 0.0, 0.0})};
}

} // namespace remanence::internal
