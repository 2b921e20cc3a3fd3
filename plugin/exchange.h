// Moves words between ranks, in any amount. MPI counts in ints, so a large parcel goes in pieces.
#pragma once

#include "parallel/collective.h"

#include <cstdint>

namespace remanence::internal {

using Words = std::vector<std::uint64_t>;

/// 1 GiB, since some MPI libraries count a message's bytes in an int too.
inline constexpr std::size_t max_words_in_message = std::size_t{1} << 27U;

/// Collective. Sends `parcels[r]` to rank r, and returns what came, by sender.
std::vector<Words> exchange(MPI_Comm communicator, std::vector<Words> parcels,
                            std::size_t words_in_message = max_words_in_message);

/// Collective. Rank 0 takes its own parcels and then those of each other rank, and holds one of
/// them at a time. Once `take` throws InputError it is not called again, and all ranks throw.
void funnel(MPI_Comm communicator, const std::vector<Words> &parcels,
            const std::function<void(const Words &)> &take,
            std::size_t words_in_message = max_words_in_message);

} // namespace remanence::internal
