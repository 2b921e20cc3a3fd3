#include "material/laws/hodgdon/isotropic.h"

#include "material/laws/hodgdon/restrictions.h"

namespace remanence::internal {
namespace {

/// A rate effect only brings the ratio nearer to 1, so the slow law bounds it.
void bound_slope_ratio(HodgdonModel &model) {
  std::vector<double> sizes = MemoryIntegral::nodes(model.functions);
  // Beyond closure: from the width of its corner to far past any real field.
  for (int doubling = -12; doubling < 40; ++doubling)
    sizes.push_back(model.functions.closure() + std::ldexp(model.functions.width(), doubling));
  const HodgdonFlow<1, double> flow{model, 0};
  constexpr double safety = 2; // for what lies between the samples
  for (const double size : sizes) {
    const double ratio = flow.slope_ratio(flow.point_at(Vector<1>{{size}}, {}));
    model.least_ratio = std::min(model.least_ratio, ratio / safety);
    model.greatest_ratio = std::max(model.greatest_ratio, ratio * safety);
  }
}

HodgdonModel model_of(const HodgdonFunctions &functions, const Parameters &parameters) {
  const double alpha = parameters.at("alpha").number(), initial = functions.f(0).slope;
  constexpr double deepest_dip = 0.9; // of g below f', which keeps the floor above zero
  constexpr double far = 1e9;         // times closure: an arctangent goes on flattening beyond it
  const double softest =
      std::min({initial, initial + std::max(functions.excess(0), -deepest_dip * initial),
                functions.f(far * functions.closure()).slope});
  HodgdonModel model{
      functions, alpha,
      MemoryIntegral([&](double X) { return functions.excess(X); }, functions, alpha),
      RateEffect::of(parameters, functions, alpha), guard_share * softest};
  bound_slope_ratio(model);
  return model;
}

} // namespace

IsotropicHodgdon::IsotropicHodgdon(const HodgdonFunctions &functions, const Driver X_is,
                                   const Parameters &parameters)
    : driver(X_is), model(model_of(functions, parameters)),
      broken(broken_restrictions(functions, model.memory, model.alpha, X_is == Driver::H)) {}

std::vector<std::string> IsotropicHodgdon::state_names(const unsigned int n_components) const {
  std::vector<std::string> names = state_names_of<IsotropicHodgdon>(n_components);
  for (std::string &name : names)
    if (name.front() == 'X')
      name.front() = driver == Driver::H ? 'H' : 'B';
  if (model.rate)
    for (const std::string &name : state_names_of<RateEffect>(n_components))
      names.push_back(name);
  return names;
}

} // namespace remanence::internal
