// Words on their way between ranks, and to the disk.
#include "parallel/int_limit.h"
#include "plugin/checkpoint/block_file.h"
#include "tests/plugin/shared_file.h"

#include <sys/syscall.h>

#include <fstream>
#include <numeric>

namespace {

using remanence::internal::Words;

/// Stands in for a disk that loses data and says nothing: the next flush calls it, once.
std::function<void()> spoil_at_flush;

int this_rank() {
  return remanence::internal::rank_of(MPI_COMM_WORLD);
}

int n_all_ranks() {
  return remanence::internal::n_ranks_of(MPI_COMM_WORLD);
}

Words count_from(const std::uint64_t first, const std::size_t size) {
  Words words(size);
  std::iota(words.begin(), words.end(), first);
  return words;
}

std::vector<Words> parcels_of_rank(const int rank) {
  return {count_from(100 * rank, 7 + rank), {}, count_from(100 * rank + 50, 6)};
}

} // namespace

extern "C" int fsync(const int descriptor) {
  if (spoil_at_flush)
    std::exchange(spoil_at_flush, {})();
  return static_cast<int>(syscall(SYS_fsync, descriptor));
}

TEST_CASE("Parcels larger than a message arrive whole and in order") {
  const std::size_t limit = GENERATE(1, 3, 1000), size = GENERATE(0, 5, 6);
  const auto parcel = [&](int from, int to) {
    return count_from(1000 * from + 100 * to, size * (2 * from + to));
  };
  std::vector<Words> sent, expected, all, taken;
  for (int other = 0; other < n_all_ranks(); ++other) {
    sent.push_back(parcel(this_rank(), other));
    expected.push_back(parcel(other, this_rank()));
    for (const Words &words : parcels_of_rank(other))
      all.push_back(words);
  }
  CHECK(remanence::internal::exchange(MPI_COMM_WORLD, sent, limit) == expected);

  remanence::internal::funnel(
      MPI_COMM_WORLD, parcels_of_rank(this_rank()),
      [&](const Words &words) { taken.push_back(words); }, limit);
  CHECK(taken == (this_rank() == 0 ? all : std::vector<Words>()));
}

TEST_CASE("A failure at any parcel of a funnel reaches all ranks") {
  for (int last = 1; last <= 3 * n_all_ranks(); ++last) {
    int n_taken = 0;
    const auto take = [&](const Words & /*parcel*/) {
      if (++n_taken == last)
        throw remanence::InputError("full");
    };
    CHECK_THROWS_WITH(
        remanence::internal::funnel(MPI_COMM_WORLD, parcels_of_rank(this_rank()), take, 2), "full");
    CHECK(n_taken == (this_rank() == 0 ? last : 0));
  }
}

TEST_CASE_METHOD(SharedFile, "A draft that reads back otherwise leaves the last checkpoint") {
  using remanence::internal::read_blocks, remanence::internal::write_blocks;
  write_blocks(file, {{1}, parcels_of_rank(this_rank())}, MPI_COMM_WORLD);
  const std::filesystem::path draft = file.string() + ".part";
  const std::uintmax_t size = file_size(file);
  const auto check_refusal = [&](const std::function<void()> &spoil) {
    if (this_rank() == 0)
      spoil_at_flush = spoil;
    CHECK_THROWS_WITH(write_blocks(file, {{2}, parcels_of_rank(this_rank())}, MPI_COMM_WORLD),
                      CONTAINS("does not read back"));
    CHECK(read_blocks(file, MPI_COMM_WORLD).header == Words{1});
    CHECK_FALSE(exists(draft));
    MPI_Barrier(MPI_COMM_WORLD);
  };
  for (const std::uintmax_t at : {std::uintmax_t{9}, size - 60, size - 1, size})
    check_refusal([&] { std::fstream(draft).seekp(static_cast<std::streamoff>(at)).put('x'); });
  check_refusal([&] { resize_file(draft, size - 8); });
}

TEST_CASE("A count beyond an int on one rank is refused on all") {
  using remanence::internal::require_fits_int;
  CHECK_NOTHROW(require_fits_int(MPI_COMM_WORLD, 2'147'483'647, "bytes"));
  CHECK_THROWS_WITH(require_fits_int(MPI_COMM_WORLD, is_last_rank() ? 2'147'483'648 : 1, "bytes"),
                    CONTAINS("2147483648 bytes") && CONTAINS("more ranks"));
}
