#include "solver/mesh/child_process.h"
#include "solver/mesh/parts/mpi_shield.h"
#include "solver/mesh/parts/parcels.h"
#include "tests/support/catch.h"

#include <numeric>

using namespace remanence::internal;

TEST_CASE("A parcel that is longer than a message arrives whole") {
  const int rank = rank_of(MPI_COMM_WORLD), n_ranks = n_ranks_of(MPI_COMM_WORLD);
  const auto parcel = [](const int from, const int to) {
    std::vector<double> numbers(to == 1 ? 0 : 10 * from + to + 1);
    std::iota(numbers.begin(), numbers.end(), 1000 * from + 100 * to + 0.1);
    return numbers;
  };
  Parcels<double> sent, expected;
  for (int other = 0; other < n_ranks; ++other) {
    sent.push_back(parcel(rank, other));
    expected.push_back(parcel(other, rank));
  }
  CHECK(deliver(MPI_COMM_WORLD, sent, 13) == expected);
}

TEST_CASE("A child that finalises MPI, as Gmsh may, ends there and leaves ours working") {
  const MpiShield shield;
  const ChildOutcome outcome = run_in_child([] {
    MPI_Finalize();
    return "finalised";
  });
  CHECK(!outcome.result);
  CHECK(outcome.signal == 0);
  CHECK(reduce(MPI_COMM_WORLD, MPI_SUM, 1) == n_ranks_of(MPI_COMM_WORLD));
}
