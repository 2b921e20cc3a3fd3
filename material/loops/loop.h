// Drives a material round a symmetric loop, and reads the usual figures from it.
#pragma once

#include <remanence/material_point.h>

namespace remanence::internal {

struct Excitation {
  double amplitude = 0; ///< A/m
  double angle = 0;     ///< radians from the x axis, in the x-y plane
  unsigned int n_cycles = 2;
  double rate = 0;      ///< A/m/s of a triangular wave; 0 for none
  double frequency = 0; ///< Hz of a sine; with neither, the field is quasi-static
};

struct TracePoint {
  double time;
  MaterialPoint::Field H, B;
};

/// Where the last descending branch crosses an axis. All are positive for a true loop, and NaN if
/// there is no crossing. Slopes are differential susceptibilities.
struct LoopFigures {
  double coercivity;           ///< B = 0
  double intrinsic_coercivity; ///< M = 0
  double remanence;
  double tip_B;
  double loss; ///< J/m^3 in the last cycle
  double chi_at_coercivity, chi_at_remanence;
  double initial_tip_B, chi_at_initial_tip;
};

struct Loop {
  std::vector<TracePoint> trace; ///< with H and B resolved along and across the field
  LoopFigures figures;
  bool was_guarded;
  bool is_settled = true; ///< its last cycle is symmetric
};

/// Rises from the demagnetised state to the tip, and runs the cycles from there. Steps shrink
/// where B is steep.
Loop run_loop(const std::shared_ptr<const Law> &law, const Excitation &excitation);

} // namespace remanence::internal
