// Small MPI helpers that keep ranks together, also when one of them meets bad input.
// A serial host need not have started MPI.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace remanence::internal {

int rank_of(MPI_Comm communicator);
int n_ranks_of(MPI_Comm communicator);

void broadcast(MPI_Comm communicator, std::string &text, int root = 0);

/// In place, on all ranks.
void reduce(MPI_Comm communicator, MPI_Op operation, std::vector<double> &values);
double reduce(MPI_Comm communicator, MPI_Op operation, double value);

bool on_any_rank(MPI_Comm communicator, bool condition);

using Words = std::vector<std::uint64_t>;
/// Sends `parcels[r]` to rank r, and returns what came, by sender.
std::vector<Words> exchange(MPI_Comm communicator, std::vector<Words> parcels);

/// The `text` of the rank with the largest `score`.
std::string text_of_largest(MPI_Comm communicator, double score, std::string text);

/// Runs `work`, which must not communicate. If it throws InputError on any rank, all ranks throw.
void on_all_ranks(MPI_Comm communicator, const std::function<void()> &work);
/// The same for work that rank 0 does alone.
void on_root(MPI_Comm communicator, const std::function<void()> &work);

} // namespace remanence::internal
