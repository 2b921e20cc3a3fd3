// The map between a material and the optimiser's variables.
#pragma once

#include "material/fit/family.h"
#include "material/fit/least_squares.h"

#include <remanence/fit.h>

namespace remanence::internal {

class Variables {
public:
  /// One outline, or one for each of two axes. Throws InputError for bad bounds.
  Variables(const FitRequest &request, const std::vector<Outline> &outlines);

  Material material(const Numbers &x) const;
  /// From a set of parameters for each axis; brought within the bounds.
  Numbers encode(const std::vector<Parameters> &by_axis) const;

  /// Such as "k" or "k on axis 2".
  std::string name(std::size_t i) const;
  /// Whether the user, rather than the fit, chose that variable's bounds.
  bool is_bounded(std::size_t i) const { return entries[i].is_bounded; }

  Numbers lower, upper;

private:
  struct Entry {
    Unknown unknown;
    std::size_t axis;
    bool is_bounded;
  };

  static double encode(const Unknown &unknown, double value);

  Material fixed;
  std::vector<Entry> entries;
  std::size_t n_axes;
};

} // namespace remanence::internal
