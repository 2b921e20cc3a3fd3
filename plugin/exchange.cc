#include "plugin/exchange.h"

#include <deal.II/base/config.h>

#include <algorithm>
#include <exception>

namespace remanence::internal {

#ifdef DEAL_II_WITH_MPI
namespace {

/// Messages on a communicator of their own, where none of the host's can be taken for them.
/// Between two ranks they arrive in order. A parcel must stay in place until `wait` returns.
class Post {
public:
  Post(MPI_Comm ranks, const std::size_t words_in_message) : words_in_message(words_in_message) {
    MPI_Comm_dup(ranks, &communicator);
  }
  Post(const Post &) = delete;
  Post &operator=(const Post &) = delete;
  ~Post() { MPI_Comm_free(&communicator); }

  /// From the size of what goes to each rank, the size of what comes from each.
  Words swap_sizes(Words sizes) const {
    MPI_Alltoall(MPI_IN_PLACE, 0, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, communicator);
    return sizes;
  }

  /// It ends only once it is being received, so parcels cannot pile up at a busy rank.
  void send(const Words &parcel, const int to) { start(MPI_Issend, parcel, to); }
  /// The parcel must have its size already.
  void receive(Words &parcel, const int from) { start(MPI_Irecv, parcel, from); }

  void wait() {
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    requests.clear();
  }

private:
  template <typename Call, typename Parcel>
  void start(const Call &call, Parcel &parcel, const int peer) {
    for (std::size_t done = 0; done < parcel.size(); done += words_in_message)
      call(&parcel[done], static_cast<int>(std::min(words_in_message, parcel.size() - done)),
           MPI_UINT64_T, peer, 0, communicator, &requests.emplace_back());
  }

  MPI_Comm communicator{};
  std::size_t words_in_message;
  std::vector<MPI_Request> requests;
};

Words sizes_of(const std::vector<Words> &parcels) {
  Words sizes;
  for (const Words &parcel : parcels)
    sizes.push_back(parcel.size());
  return sizes;
}

std::vector<Words> exchange_by_post(MPI_Comm communicator, std::vector<Words> parcels,
                                    const std::size_t words_in_message) {
  Post post(communicator, words_in_message);
  const Words sizes = post.swap_sizes(sizes_of(parcels));
  std::vector<Words> received(parcels.size());
  const int own = rank_of(communicator), n_ranks = n_ranks_of(communicator);
  received[own] = std::move(parcels[own]);
  for (int distance = 1; distance < n_ranks; ++distance) {
    const int to = (own + distance) % n_ranks, from = (own + n_ranks - distance) % n_ranks;
    received[from].resize(sizes[from]);
    post.receive(received[from], from);
    post.send(parcels[to], to);
  }
  post.wait();
  return received;
}

/// Rank 0 takes the parcels of the other ranks. `take` must not throw.
void funnel_by_post(MPI_Comm communicator, const std::vector<Words> &parcels,
                    const std::function<void(const Words &)> &take,
                    const std::size_t words_in_message) {
  std::vector<Words> sizes(n_ranks_of(communicator));
  sizes[0] = sizes_of(parcels);
  sizes = exchange_by_post(communicator, std::move(sizes), words_in_message);
  Post post(communicator, words_in_message);
  if (rank_of(communicator) != 0) {
    for (const Words &parcel : parcels) {
      post.send(parcel, 0);
      post.wait();
    }
    return;
  }
  Words parcel;
  for (int from = 1; from < n_ranks_of(communicator); ++from)
    for (const std::size_t size : sizes[from]) {
      parcel.resize(size);
      post.receive(parcel, from);
      post.wait();
      take(parcel);
    }
}

} // namespace
#endif

std::vector<Words> exchange([[maybe_unused]] MPI_Comm communicator, std::vector<Words> parcels,
                            [[maybe_unused]] const std::size_t words_in_message) {
#ifdef DEAL_II_WITH_MPI
  if (n_ranks_of(communicator) > 1)
    return exchange_by_post(communicator, std::move(parcels), words_in_message);
#endif
  return parcels;
}

void funnel(MPI_Comm communicator, const std::vector<Words> &parcels,
            const std::function<void(const Words &)> &take,
            [[maybe_unused]] const std::size_t words_in_message) {
  // After a failure rank 0 goes on receiving, or the others would wait for ever.
  std::exception_ptr failure;
  const auto take_until_failure = [&](const Words &parcel) {
    try {
      if (!failure)
        take(parcel);
    } catch (const InputError &) {
      failure = std::current_exception();
    }
  };
  if (rank_of(communicator) == 0)
    std::for_each(parcels.begin(), parcels.end(), take_until_failure);
#ifdef DEAL_II_WITH_MPI
  if (n_ranks_of(communicator) > 1)
    funnel_by_post(communicator, parcels, take_until_failure, words_in_message);
#endif
  on_root(communicator, [&] {
    if (failure)
      std::rethrow_exception(failure);
  });
}

} // namespace remanence::internal
