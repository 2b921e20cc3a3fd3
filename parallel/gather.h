#pragma once

#include "parallel/ranks.h"

#include <algorithm>
#include <numeric>

namespace remanence::internal {

/// Collective. The numbers of all ranks, one rank's after another's.
inline std::vector<double> gather_on_all(MPI_Comm communicator, const std::vector<double> &own) {
  std::vector<double> counts(n_ranks_of(communicator));
  const int rank = rank_of(communicator);
  counts[rank] = static_cast<double>(own.size());
  reduce(communicator, MPI_SUM, counts);
  const auto n_before = [&](const auto end) {
    return static_cast<std::ptrdiff_t>(std::accumulate(counts.begin(), end, 0.0));
  };
  std::vector<double> all(n_before(counts.end()));
  std::copy(own.begin(), own.end(), all.begin() + n_before(counts.begin() + rank));
  reduce(communicator, MPI_SUM, all);
  return all;
}

} // namespace remanence::internal
