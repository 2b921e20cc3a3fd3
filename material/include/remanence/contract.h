// What a solver relies on in any law, and a check of it.
#pragma once

#include <remanence/law.h>

#include <memory>
#include <string>
#include <vector>

namespace remanence::contract {

enum class Promise {
  tangent,         ///< It is the update's derivative, and symmetric if the law says so.
  rest,            ///< A zero increment changes nothing, and its tangent has a positive diagonal.
  definite,        ///< That tangent is positive definite.
  one_sided,       ///< That tangent is the derivative on some side of the kink.
  inverse,         ///< B from H and H from B undo each other.
  odd,             ///< The opposite path gives the opposite fields.
  isotropic,       ///< The law turns with its field.
  scalar_on_line,  ///< On a line, the vector law is the scalar one.
  continuous,      ///< The update has no jump.
  loss,            ///< Round a settled cycle it is the work done, and the sum of its channels.
  finite,          ///< There is an answer from 0 to 100 T.
  reports_failure, ///< A field that is not finite fails by its status.
};

/// What a law is, where that changes its promises.
enum Trait : unsigned int {
  anisotropic = 1U << 0U,
  magnetised = 1U << 1U, ///< at H = 0, so that it is not odd
  lossless = 1U << 2U,
  folds = 1U << 3U, ///< driven by H, it jumps
  turned = 1U << 4U ///< its anisotropy is not along the mesh's axes
};

struct Terms {
  double H; ///< A/m: enough to reach the knee, and to open the loop
  unsigned int traits = 0;
  unsigned int least_components = 1;
  unsigned int most_components = 3;
  double time_step = quasi_static;
  std::vector<Promise> waived = {}; ///< not checked

  bool is(Trait trait) const { return (traits & trait) != 0; }
};

struct Violation {
  Promise promise;
  unsigned int n_components;
  bool is_driven_by_B;
  std::string text; ///< one line that says all of that, and by how much it is missed
};

/// Drives the law in both directions, and returns one violation for each sample that breaks a
/// promise. Throws InputError if the law cannot work on these terms.
std::vector<Violation> check(const std::shared_ptr<const Law> &law, const Terms &terms);

} // namespace remanence::contract
