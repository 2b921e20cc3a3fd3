// From the files on a command line to measurements.
#pragma once

#include "app/fit/fit_command.h"
#include "app/report/plot.h"

namespace remanence::internal {

Measurement read_data_file(const std::string &file, const DataOptions &options);

/// Lin's loops for the normal curve; a default set if there are no amplitudes.
std::vector<MeasuredLoop> constructed_loops(const Measurement &measurement,
                                            const DataOptions &options,
                                            const std::vector<double> &amplitudes = {});

/// Each file as loops or a data sheet; for `stop`, as all that it holds at each angle, and then
/// each figure of loss. A material gives loops of its own, for conversion.
std::vector<Measurement> gather_data(const FitOptions &options);

/// Both branches, from the falling one.
Series whole_loop(const Curve &falling, const std::string &label, Series::Style style, int colour);

} // namespace remanence::internal
