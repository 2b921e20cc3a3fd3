#pragma once

#include <remanence/law.h>
#include <remanence/parameters.h>

namespace remanence::internal {

/// The constants of equations (3) and (6). Those that (16) scales are of the given kind.
std::vector<Parameter> square_loop_parameters(Parameter::Kind kind, bool constants_are_required);

/// `hodgdon-uniaxial` with the rule of smooth_film.h.
std::shared_ptr<const Law> smooth_film(const Parameters &parameters);

} // namespace remanence::internal
