// deal.II, p4est and Trilinos count in ints, and do not notice when one overflows.
#pragma once

#include "parallel/collective.h"

#include <climits>

namespace remanence::internal {

/// Collective. Throws InputError on all ranks if this rank's `count` of `things` is too large.
inline void require_fits_int(MPI_Comm communicator, const std::size_t count,
                             const std::string &things,
                             const std::string &remedy = "use more ranks") {
  const double largest = reduce(communicator, MPI_MAX, static_cast<double>(count));
  if (largest > INT_MAX)
    throw InputError("there would be " + std::to_string(static_cast<std::size_t>(largest)) + " " +
                     things + ", and the limit is " + std::to_string(INT_MAX) + "; " + remedy);
}

} // namespace remanence::internal
