// The `curve` law for a table that is a magnet's demagnetisation curve.
#pragma once

#include <remanence/material.h>

namespace remanence::internal {

/// Whether the columns of H and B show a remanence, where a soft curve has its origin.
bool is_magnet_curve(const Value::Columns &table);

/// Throws ParameterError.
std::shared_ptr<const Law> magnet_curve(const Parameters &parameters);

} // namespace remanence::internal
