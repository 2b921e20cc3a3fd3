// The range of the data that a material was fitted to. It leaves the law as it is: the keys are
// there for catalogue/known_range.h, which says when a run goes well beyond them.

#include "material/effects/effect.h"

namespace remanence::internal {

EffectDescription describe_fitted_range() {
  using Kind = Parameter::Kind;
  return {{Parameter{"fitted_b", Kind::number, "T", Range::above(0),
                     "The largest flux density in the data that were fitted. A run warns when it "
                     "goes well beyond."}
               .optional(),
           Parameter{"fitted_frequency", Kind::number, "Hz", Range::above(0),
                     "The highest frequency in those data, likewise."}
               .optional()},
          [](std::shared_ptr<const Law> law, const Parameters &parameters) {
            if (parameters.count("fitted_frequency") > parameters.count("fitted_b"))
              throw ParameterError("fitted_frequency",
                                   "it limits the rate of B only together with fitted_b; add that");
            return law;
          }};
}

} // namespace remanence::internal
