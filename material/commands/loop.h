// What `remanence loop` and Python's `loop` and `path` do, short of printing and drawing.
#pragma once

#include "material/io/material_file.h"
#include "material/loops/path.h"

namespace remanence::internal {

struct LoopDrive {
  std::string amplitude, peak_B, rate, frequency; ///< as typed, with their units
  double angle = 0;                               ///< degrees
  unsigned int n_cycles = 0;                      ///< 0 for the default
  bool is_rotating = false;
};

/// A trace, with the suffixes of its components.
struct Curves {
  Loop loop;
  std::string abscissa;
  std::vector<std::string> H_components, B_components;
  bool is_circle_of_B = false;
};

/// Throws InputError.
Excitation excitation_of(const LoopDrive &options);

/// These warn, under the material's `name`, of what makes the result doubtful. They throw
/// InputError or ConvergenceError.
Curves drive_round_loop(const BuiltMaterial &built, const std::string &name, Excitation excitation);
Curves drive_along_path(const BuiltMaterial &built, const std::string &name, const FieldPath &path);

} // namespace remanence::internal
