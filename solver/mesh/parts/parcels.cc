#include "solver/mesh/parts/parcels.h"

#include <algorithm>

namespace remanence::internal {

void transfer(MPI_Comm communicator, const std::vector<Bytes> &sent,
              const std::vector<Bytes> &received, const std::size_t message_size) {
  constexpr int tag = 20'000; // clear of deal.II's
  std::vector<MPI_Request> requests;
  const auto start = [&](const auto &call, const std::vector<Bytes> &by_rank) {
    for (std::size_t rank = 0; rank < by_rank.size(); ++rank)
      for (std::size_t done = 0; done < by_rank[rank].size; done += message_size)
        call(static_cast<char *>(by_rank[rank].data) + done,
             static_cast<int>(std::min(message_size, by_rank[rank].size - done)), MPI_BYTE,
             static_cast<int>(rank), tag, communicator, &requests.emplace_back());
  };
  start(MPI_Irecv, received);
  start(MPI_Isend, sent);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

} // namespace remanence::internal
