// The one place that lists the laws and the effects. Each is described in its own folder or file.

#include "material/catalogue/contents.h"

namespace remanence::internal {

LawDescription describe_linear();
LawDescription describe_curve();
LawDescription describe_jiles_atherton();
LawDescription describe_hodgdon();
LawDescription describe_hodgdon_isoperm();
LawDescription describe_hodgdon_uniaxial();
LawDescription describe_stop();

EffectDescription describe_sheets();
EffectDescription describe_stacking();
EffectDescription describe_fitted_range();

std::vector<LawDescription> built_in_laws() {
  return {describe_linear(),  describe_curve(),           describe_jiles_atherton(),
          describe_hodgdon(), describe_hodgdon_isoperm(), describe_hodgdon_uniaxial(),
          describe_stop()};
}

std::vector<EffectDescription> built_in_effects() {
  return {describe_sheets(), describe_stacking(), describe_fitted_range()};
}

} // namespace remanence::internal
