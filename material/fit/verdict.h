// Whether a fit can be used, and if not, why.
#pragma once

#include <remanence/fit.h>

namespace remanence::internal {

struct Verdict {
  FitQuality quality = FitQuality::acceptable;
  std::string text = {};
  std::vector<std::string> doubts = {}; ///< about the data of a fit that is acceptable
};

/// `result` is what `compare` gives for these measurements.
Verdict judge(const FitResult &result, const std::vector<Measurement> &measurements,
              const FitRequest &request);

} // namespace remanence::internal
