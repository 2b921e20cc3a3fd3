// The papers' figures redrawn. Each reference is a tight integration of the equations, from
// benchmarks/references/; the paper's own number is printed beside it.
#pragma once

#include "benchmarks/support/references.h"
#include "material/loops/loop.h"

#include <remanence/constants.h>
#include <remanence/material.h>

namespace remanence::benchmarks {

inline constexpr double oersted = 1e-4 / mu0, kilogauss = 0.1;

/// B, or B less `vacuum` H, against H in the given units.
inline Series series_of(const std::vector<internal::TracePoint> &trace, double H_unit,
                        double B_unit, double vacuum = 0) {
  Series series;
  for (const internal::TracePoint &point : trace)
    series.add(point.H[0] / H_unit, (point.B[0] - vacuum * point.H[0]) / B_unit);
  return series;
}

void hodgdon_figures(Benchmark &benchmark);
void jiles_figures(Benchmark &benchmark);
void raghunathan_figure(Benchmark &benchmark);

} // namespace remanence::benchmarks
