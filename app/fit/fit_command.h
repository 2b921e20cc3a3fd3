#pragma once

#include <remanence/measurement.h>

#include <filesystem>

namespace remanence::internal {

/// The flags that say how to read measurements, as typed.
struct DataOptions {
  std::vector<std::string> files;
  std::string columns, decimal, volume, coercivity;
  std::optional<double> demagnetising_factor;
  std::vector<std::string> where;
  std::vector<std::string> frequencies; ///< one, or one for each file
  std::vector<double> turns;
  std::string section, path_length, shunt;
};

struct FitOptions {
  DataOptions data;
  std::vector<double> angles; ///< degrees, by file
  std::vector<unsigned int> skipped_loops;
  std::vector<std::string> losses;
  std::string largest_field;
  bool by_reference_points = false;
  std::string law, form, anhysteretic;
  std::vector<std::string> fixed, bounds;
  std::filesystem::path output, plot;
  bool json = false;
};

struct ConstructOptions {
  DataOptions data;
  std::vector<std::string> amplitudes;
  std::filesystem::path output, plot;
};

/// `remanence fit` and `remanence construct`. They throw InputError or ConvergenceError.
void fit_command(const FitOptions &options);
void construct_command(const ConstructOptions &options);

} // namespace remanence::internal
