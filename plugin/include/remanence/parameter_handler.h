// Materials in a host's own .prm file. Both functions work in the current subsection.
#pragma once

#include <remanence/material.h>

#include <deal.II/base/parameter_handler.h>

namespace remanence {

/// Declares `material`, `law`, and every parameter of the laws that are registered by now.
void declare_material(dealii::ParameterHandler &parameters);

/// The law that the subsection describes. Throws InputError.
std::shared_ptr<const Law> parse_material(const dealii::ParameterHandler &parameters);

} // namespace remanence
