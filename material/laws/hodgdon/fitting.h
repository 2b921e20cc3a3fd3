#pragma once

#include <remanence/fit_description.h>

namespace remanence::internal {

FitDescription square_loop_fitting();
FitDescription isoperm_fitting();
FitDescription uniaxial_fitting();

} // namespace remanence::internal
