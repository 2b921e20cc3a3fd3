#include "solver/linear/tiles.h"

#include <algorithm>
#include <cmath>

// With AVX2 a column of a tile is one register. The loader chooses.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define REMANENCE_ALSO_FOR_AVX2 __attribute__((flatten, target_clones("default", "arch=x86-64-v3")))
#else
#define REMANENCE_ALSO_FOR_AVX2
#endif

namespace remanence::internal {
namespace {

/// Of its scale. A pivot beyond these is rounding error, or comes of dividing by that.
constexpr double least_pivot = 1e-14, largest_pivot = 1e6;

using Packed [[gnu::vector_size(tile_size * sizeof(double))]] = double;
using InMemory [[gnu::aligned(alignof(double)), gnu::may_alias]] = Packed;

struct Column {
  Packed entries;

  void load(const double *const source) { entries = *reinterpret_cast<const InMemory *>(source); }
  void store(double *const destination) const {
    *reinterpret_cast<InMemory *>(destination) = entries;
  }
  void subtract(const Tile &tile, const double *const x) {
    for (std::size_t k = 0; k < tile_size; ++k) {
      Column column;
      column.load(&tile[k * tile_size]);
      entries -= column.entries * x[k];
    }
  }
};

/// A tile in registers.
struct Columns {
  std::array<Column, tile_size> columns;

  void load(const double *const source, const std::size_t stride) {
    for (std::size_t j = 0; j < tile_size; ++j)
      columns[j].load(source + j * stride);
  }
  void store(double *const destination, const std::size_t stride = tile_size) const {
    for (std::size_t j = 0; j < tile_size; ++j)
      columns[j].store(destination + j * stride);
  }
  void subtract(const Tile &left, const Tile &right) {
    for (std::size_t j = 0; j < tile_size; ++j)
      columns[j].subtract(left, &right[j * tile_size]);
  }
};

/// By Gauss and Jordan's elimination, on columns.
bool invert(Columns &tile, const double *const scales) {
  bool is_sound = true;
#pragma GCC unroll 4
  for (std::size_t p = 0; p < tile_size; ++p) {
    auto &pivots = tile.columns[p].entries;
    const double pivot = pivots[p], scale = std::abs(scales[p]);
    is_sound = is_sound && std::abs(pivot) > least_pivot * scale &&
               std::abs(pivot) < largest_pivot * scale;
    pivots[p] = 1;
    pivots *= 1 / pivot;
    for (std::size_t j = 0; j < tile_size; ++j)
      if (j != p) {
        const double share = tile.columns[j].entries[p];
        tile.columns[j].entries[p] = 0;
        tile.columns[j].entries -= share * pivots;
      }
  }
  return is_sound;
}

} // namespace

REMANENCE_ALSO_FOR_AVX2 bool factorise(const Factors &factors, const double *const matrix,
                                       const double *const scales, double *const remainder) {
  const std::size_t n = factors.size / tile_size, n_pivots = factors.n_pivots / tile_size,
                    n_left = factors.size - factors.n_pivots;
  for (std::size_t j = 0; j < n; ++j)
    for (std::size_t i = 0; i < n; ++i) {
      Tile *const row = factors.lower + i * n_pivots, *const column = factors.upper + j * n_pivots;
      Columns tile;
      tile.load(matrix + tile_size * (j * factors.size + i), factors.size);
      const std::size_t n_before = std::min({i, j, n_pivots});
      for (std::size_t p = 0; p < n_before; ++p)
        tile.subtract(row[p], column[p]);
      if (n_before == n_pivots) {
        tile.store(remainder + tile_size * ((j - n_pivots) * n_left + i - n_pivots), n_left);
      } else if (i < j) {
        tile.store(column[i].data());
      } else if (i == j) {
        if (!invert(tile, scales + tile_size * j))
          return false;
        tile.store(row[j].data());
      } else {
        Tile negated;
        for (Column &part : tile.columns)
          part.entries = -part.entries;
        tile.store(negated.data());
        tile = {};
        tile.subtract(negated, factors.lower[j * n_pivots + j]);
        tile.store(row[j].data());
      }
    }
  return true;
}

REMANENCE_ALSO_FOR_AVX2 void solve_lower(const Factors &factors, double *const x) {
  const std::size_t n = factors.size / tile_size, n_pivots = factors.n_pivots / tile_size;
  for (std::size_t i = 1; i < n; ++i) {
    Column sum;
    sum.load(x + tile_size * i);
    for (std::size_t p = 0; p < std::min(i, n_pivots); ++p)
      sum.subtract(factors.lower[i * n_pivots + p], x + tile_size * p);
    sum.store(x + tile_size * i);
  }
}

REMANENCE_ALSO_FOR_AVX2 void solve_upper(const Factors &factors, double *const x) {
  const std::size_t n = factors.size / tile_size, n_pivots = factors.n_pivots / tile_size;
  for (std::size_t p = n_pivots; p-- > 0;) {
    Column sum, solved{};
    sum.load(x + tile_size * p);
    for (std::size_t j = n; j-- > p + 1;)
      sum.subtract(factors.upper[j * n_pivots + p], x + tile_size * j);
    sum.entries = -sum.entries;
    sum.store(x + tile_size * p);
    solved.subtract(factors.lower[p * n_pivots + p], x + tile_size * p);
    solved.store(x + tile_size * p);
  }
}

} // namespace remanence::internal
