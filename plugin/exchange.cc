#include "plugin/exchange.h"

#include <climits>
#include <numeric>

namespace remanence::internal {
namespace {

/// Where each part starts, and then their total.
std::vector<int> offsets_of(const std::vector<int> &sizes) {
  std::vector<int> offsets(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), offsets.begin() + 1);
  return offsets;
}

} // namespace

std::vector<Words> exchange(MPI_Comm communicator, std::vector<Words> parcels) {
  if (parcels.size() == 1)
    return parcels;
  Words sent;
  std::vector<int> sent_sizes, received_sizes(parcels.size());
  for (Words &parcel : parcels) {
    sent_sizes.push_back(static_cast<int>(parcel.size()));
    sent.insert(sent.end(), parcel.begin(), parcel.end());
    parcel = Words();
  }
  MPI_Alltoall(sent_sizes.data(), 1, MPI_INT, received_sizes.data(), 1, MPI_INT, communicator);
  const std::size_t n_received =
      std::accumulate(received_sizes.begin(), received_sizes.end(), std::size_t{0});
  if (on_any_rank(communicator, std::max(sent.size(), n_received) > INT_MAX))
    throw InputError("a rank would exchange more than 16 GiB, the limit; use more ranks");
  const std::vector<int> offsets = offsets_of(received_sizes);
  Words received(n_received);
  MPI_Alltoallv(sent.data(), sent_sizes.data(), offsets_of(sent_sizes).data(), MPI_UINT64_T,
                received.data(), received_sizes.data(), offsets.data(), MPI_UINT64_T, communicator);
  for (std::size_t rank = 0; rank < parcels.size(); ++rank)
    parcels[rank].assign(received.begin() + offsets[rank], received.begin() + offsets[rank + 1]);
  return parcels;
}

} // namespace remanence::internal
