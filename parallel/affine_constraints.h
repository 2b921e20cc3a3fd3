#pragma once

#include <deal.II/lac/affine_constraints.h>

namespace remanence::internal {

/// Empty constraints for one rank. From 9.6 on, deal.II wants to know what the rank owns too.
inline dealii::AffineConstraints<double>
make_affine_constraints([[maybe_unused]] const dealii::IndexSet &owned,
                        const dealii::IndexSet &relevant) {
#if DEAL_II_VERSION_GTE(9, 6, 0)
  return {owned, relevant};
#else
  return dealii::AffineConstraints<double>(relevant);
#endif
}

} // namespace remanence::internal
