// Lists of plain items that pass between ranks, however long they are.
#pragma once

#include "parallel/collective.h"

#include <cstdint>
#include <type_traits>

namespace remanence::internal {

/// By the rank that they go to, or came from.
template <typename Item>
using Parcels = std::vector<std::vector<Item>>;

struct Bytes {
  void *data;
  std::size_t size;
};

/// MPI counts in an int, so more than this goes as several messages.
inline constexpr std::size_t longest_message = std::size_t{1} << 30U;

/// Collective. Both lists are by rank, and the sizes must match those of the other side.
void transfer(MPI_Comm communicator, const std::vector<Bytes> &sent,
              const std::vector<Bytes> &received, std::size_t message_size);

/// Collective. Sends `parcels[r]` to rank r, and returns what came.
template <typename Item>
Parcels<Item> deliver(MPI_Comm communicator, Parcels<Item> parcels,
                      const std::size_t message_size = longest_message) {
  static_assert(std::is_trivially_copyable_v<Item>);
  if (parcels.size() == 1)
    return parcels;
  std::vector<std::uint64_t> sizes(parcels.size());
  for (std::size_t rank = 0; rank < parcels.size(); ++rank)
    sizes[rank] = parcels[rank].size();
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, communicator);
  Parcels<Item> received(parcels.size());
  std::vector<Bytes> from(parcels.size()), into(parcels.size());
  for (std::size_t rank = 0; rank < parcels.size(); ++rank) {
    received[rank].resize(sizes[rank]);
    from[rank] = {parcels[rank].data(), parcels[rank].size() * sizeof(Item)};
    into[rank] = {received[rank].data(), received[rank].size() * sizeof(Item)};
  }
  transfer(communicator, from, into, message_size);
  return received;
}

/// In the order of the ranks.
template <typename Item>
std::vector<Item> joined(const Parcels<Item> &parcels) {
  std::vector<Item> all;
  for (const std::vector<Item> &parcel : parcels)
    all.insert(all.end(), parcel.begin(), parcel.end());
  return all;
}

} // namespace remanence::internal
