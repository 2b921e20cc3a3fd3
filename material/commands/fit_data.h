// From the files on a command line to measurements.
#pragma once

#include "material/commands/fit_inputs.h"

#include <remanence/measurement.h>

namespace remanence::internal {

Measurement read_data_file(const std::string &file, const DataOptions &options);

/// Lin's loops for the normal curve; a default set if there are no amplitudes.
std::vector<MeasuredLoop> constructed_loops(const Measurement &measurement,
                                            const DataOptions &options,
                                            const std::vector<double> &amplitudes = {});

/// Each file as loops or a data sheet; for `stop`, as all that it holds at each angle, and then
/// each figure of loss. A material gives loops of its own, for conversion.
std::vector<Measurement> gather_data(const FitInputs &options);

} // namespace remanence::internal
