#include "parallel/collective.h"

#include <remanence/diagnostics.h>

#include <climits>
#include <numeric>

namespace remanence::internal {
namespace {

bool has_mpi() {
  int started = 0;
  MPI_Initialized(&started);
  return started != 0;
}

/// Where each part starts, and then their total.
std::vector<int> offsets_of(const std::vector<int> &sizes) {
  std::vector<int> offsets(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), offsets.begin() + 1);
  return offsets;
}

} // namespace

int rank_of(MPI_Comm communicator) {
  int rank = 0;
  if (has_mpi())
    MPI_Comm_rank(communicator, &rank);
  return rank;
}

int n_ranks_of(MPI_Comm communicator) {
  int size = 1;
  if (has_mpi())
    MPI_Comm_size(communicator, &size);
  return size;
}

void broadcast(MPI_Comm communicator, std::string &text, const int root) {
  if (n_ranks_of(communicator) == 1)
    return;
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, root, communicator);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, root, communicator);
}

void reduce(MPI_Comm communicator, MPI_Op operation, std::vector<double> &values) {
  if (n_ranks_of(communicator) > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE,
                  operation, communicator);
}

double reduce(MPI_Comm communicator, MPI_Op operation, double value) {
  if (n_ranks_of(communicator) > 1)
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, communicator);
  return value;
}

bool on_any_rank(MPI_Comm communicator, const bool condition) {
  return reduce(communicator, MPI_MAX, condition ? 1 : 0) > 0;
}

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

std::string text_of_largest(MPI_Comm communicator, const double score, std::string text) {
  if (n_ranks_of(communicator) == 1)
    return text;
  struct {
    double score;
    int rank;
  } best{score, rank_of(communicator)};
  MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, communicator);
  broadcast(communicator, text, best.rank);
  return text;
}

void on_all_ranks(MPI_Comm communicator, const std::function<void()> &work) {
  std::string message;
  try {
    work();
  } catch (const InputError &error) {
    message = error.what();
  }
  if (on_any_rank(communicator, !message.empty()))
    throw InputError(text_of_largest(communicator, message.empty() ? 0 : 1, message));
}

void on_root(MPI_Comm communicator, const std::function<void()> &work) {
  on_all_ranks(communicator, [&] {
    if (rank_of(communicator) == 0)
      work();
  });
}

} // namespace remanence::internal
