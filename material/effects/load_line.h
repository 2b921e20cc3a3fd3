#pragma once

#include <remanence/internal/dispatched_law.h>

#include <functional>

namespace remanence::internal {

/// What LoadLineSolver::meet does, for a law of which only `h_from_b` is known. It calls that about
/// three times, on whole runs of points and with warm starts.
void meet_by_newton(const LoadLine &line, const Batch &batch,
                    const std::function<void(const Batch &)> &h_from_b);

} // namespace remanence::internal
