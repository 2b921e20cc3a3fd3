#pragma once

#include "parallel/collective.h"

#include <cstdint>

namespace remanence::internal {

using Words = std::vector<std::uint64_t>;
/// Collective. Sends `parcels[r]` to rank r, and returns what came, by sender.
std::vector<Words> exchange(MPI_Comm communicator, std::vector<Words> parcels);

} // namespace remanence::internal
