#pragma once

#include "benchmarks/support/benchmark.h"

namespace remanence::benchmarks {

/// B round the ring of meshes/ring.geo: for one probe after another, every step.
struct RingFields {
  std::vector<double> radii;     ///< by probe
  std::vector<double> H;         ///< from Ampere's law
  std::vector<double> solved;    ///< by the finite elements
  std::vector<double> point_law; ///< by the law alone, driven by H
  std::size_t n_steps;
  double mean_iterations;

  /// The loops at the innermost and the outermost probe.
  Plot plot(const std::string &title) const;
};

/// `rim` is the outer radius of the ring, in m.
RingFields solve_ring(const Path &case_file, const Path &folder, Words settings, double rim);

} // namespace remanence::benchmarks
