// The partial LU of a small dense matrix, in square tiles that fill the processor's registers.
#pragma once

#include <array>
#include <cstddef>

namespace remanence::internal {

inline constexpr std::size_t tile_size = 4;

/// Column by column.
using Tile = std::array<double, tile_size * tile_size>;

/// Both sizes are in entries, and fill whole tiles. Each array has a tile for each pair of a tile
/// of unknowns and one of pivots, the latter running fastest. The diagonal tiles of L would be the
/// identity, and hold the inverses of U's instead.
struct Factors {
  std::size_t size, n_pivots;
  Tile *lower, *upper;
};

/// Eliminates the first unknowns of `matrix`, and puts the rest's into `remainder`, both column by
/// column. It does not pivot, and is false if a pivot strays too far from its entry of `scales`.
bool factorise(const Factors &factors, const double *matrix, const double *scales,
               double *remainder);

/// In place. The first also updates the rest, and the second takes that as solved.
void solve_lower(const Factors &factors, double *x);
void solve_upper(const Factors &factors, double *x);

} // namespace remanence::internal
