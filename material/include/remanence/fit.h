#pragma once

#include <remanence/material.h>
#include <remanence/measurement.h>

namespace remanence {

struct FitRequest {
  /// The law, and the parameters that are not to be fitted.
  Material fixed;
  std::map<std::string, Range> bounds = {};
};

/// One figure of the data beside the same of the model, in SI. NaN where a loop lacks it.
struct Comparison {
  double data;
  double model;
};

/// Against the points as they were given.
struct LoopFit {
  std::size_t measurement; ///< its position in the call
  double amplitude;
  Curve data, model; ///< falling branches at the same H; a data sheet gives three points
  double rms_error;  ///< T
  Comparison coercivity, remanence, area;
};

struct CurveFit {
  std::size_t measurement;
  Curve data, model; ///< normal curves at the same H
  double rms_error;  ///< T
};

/// One entry of a loss table.
struct LossFit {
  std::size_t measurement;
  double frequency, peak_B;
  Comparison energy; ///< J/m^3 in a cycle
};

/// docs/fitting.md has the limits.
enum class FitQuality { acceptable, bad, hopeless };

struct FitResult {
  Material material;
  double rms_error = 0; ///< T, over every point as it was given
  double largest_B = 0;
  std::vector<LoopFit> loops;
  /// For each measurement, its data sheet's entries.
  std::vector<std::map<std::string, Comparison>> data_sheets;
  /// Parameters that the data leave open, and doubts about the law.
  std::vector<std::string> warnings;
  double corrected_rms_error = 0; ///< T, without the drift and offsets that were found
  FitQuality quality = FitQuality::acceptable;
  std::string verdict = {}; ///< unless acceptable: how far off it is, and the likely cause
  /// Only `stop` is fitted to these.
  std::vector<CurveFit> normal_curves = {};
  std::vector<LossFit> losses = {};
  double loss_rms_error = 0; ///< of model / data - 1
};

/// The material whose settled loops best meet the measurements. It needs no starting guess, and the
/// same input gives the same result. Look at its `quality`. Throws InputError or ConvergenceError.
FitResult fit(const std::vector<Measurement> &measurements, const FitRequest &request);

} // namespace remanence
