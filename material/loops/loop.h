// Drives a material round a symmetric loop, and reads the usual figures from it.
#pragma once

#include <remanence/material_point.h>

#include <map>

namespace remanence::internal {

/// As a number of cycles: as many as the loss needs to settle, up to `most_settling_cycles`.
inline constexpr unsigned int until_settled = 0, most_settling_cycles = 200;

struct Excitation {
  double amplitude = 0; ///< A/m, or T if it is B
  double angle = 0;     ///< radians from the x axis, in the x-y plane
  unsigned int n_cycles = 2;
  double rate = 0;      ///< A/m/s of a triangular wave; 0 for none
  double frequency = 0; ///< Hz of a sine; with neither, the field is quasi-static
  bool is_B = false;
  bool is_rotating = false; ///< it keeps its size, and turns anticlockwise from `angle`

  /// In s; infinite if the field is quasi-static.
  double period() const {
    return frequency > 0 ? 1 / frequency : rate > 0 ? 4 * amplitude / rate : quasi_static;
  }
};

struct TracePoint {
  double time;
  MaterialPoint::Field H, B;
};

/// Where the last descending branch crosses an axis. All are positive for a true loop, and NaN if
/// there is no crossing, as in a rotating field. Slopes are differential susceptibilities, and only
/// known when H is driven.
struct LoopFigures {
  double coercivity;           ///< B = 0
  double intrinsic_coercivity; ///< M = 0
  double remanence;
  double tip_B; ///< at the drive's tip; in a rotating field, the largest
  double loss;  ///< J/m^3 in the last cycle
  double chi_at_coercivity, chi_at_remanence;
  double initial_tip_B, chi_at_initial_tip;
  double tip_H = 0;                          ///< the largest of the last cycle
  std::map<std::string, double> losses = {}; ///< the parts of `loss`, by the law's channels
};

struct Loop {
  std::vector<TracePoint>
      trace; ///< with H and B resolved along and across the field, unless it rotates
  LoopFigures figures;
  bool was_guarded;
  bool is_settled = true;  ///< its last cycle is symmetric, or repeats the one before
  bool is_resolved = true; ///< shorter steps would not change its loss
};

/// Rises from the demagnetised state to the tip, and runs the cycles from there. Steps shrink
/// where B is steep.
Loop run_loop(const std::shared_ptr<const Law> &law, const Excitation &excitation);

/// Settled cycles of a sine in B, or of a rotating B. A frequency of 0 is quasi-static.
Loop run_b_cycles(const std::shared_ptr<const Law> &law, double peak, double angle,
                  double frequency, bool is_rotating = false);

/// Whether the law has the eddy and excess fields of sheets.
bool has_sheets(const Law &law);

} // namespace remanence::internal
