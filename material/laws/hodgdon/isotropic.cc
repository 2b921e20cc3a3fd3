#include "material/laws/hodgdon/isotropic.h"

#include "material/laws/hodgdon/restrictions.h"

namespace remanence::internal {
namespace {

HodgdonModel model_of(const HodgdonFunctions &functions, const Parameters &parameters) {
  const double alpha = parameters.at("alpha").number(), initial = functions.f(0).slope;
  const double softest = std::min({initial, initial + std::max(functions.excess(0), -0.9 * initial),
                                   functions.f(2 * functions.closure()).slope});
  return {functions, alpha,
          MemoryIntegral([&](double X) { return functions.excess(X); }, functions, alpha),
          RateEffect::of(parameters, functions, alpha), 0.02 * softest};
}

} // namespace

IsotropicHodgdon::IsotropicHodgdon(const HodgdonFunctions &functions, const Driver X_is,
                                   const Parameters &parameters)
    : driver(X_is), model(model_of(functions, parameters)),
      broken(broken_restrictions(functions, model.memory, model.alpha, X_is == Driver::H)) {}

std::vector<std::string> IsotropicHodgdon::state_names(const unsigned int n_components) const {
  std::vector<std::string> names =
      vector_names({driver == Driver::H ? "H" : "B", "u"}, n_components);
  if (model.rate)
    for (const std::string &name : RateEffect::state_names())
      names.push_back(name);
  return names;
}

} // namespace remanence::internal
