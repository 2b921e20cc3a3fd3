#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace remanence::internal {

/// The flags that say how to read measurements, as typed.
struct DataOptions {
  std::vector<std::string> files;
  /// What stands for a file that is not on a disk, by its position among them.
  std::map<std::size_t, std::string> tables, data_sheets;
  std::string columns, decimal, volume, coercivity;
  std::optional<double> demagnetising_factor;
  std::vector<std::string> where;
  std::vector<std::string> frequencies; ///< one, or one for each file
  std::vector<double> turns;
  std::string section, path_length, shunt;
};

struct FitInputs {
  DataOptions data;
  std::vector<double> angles; ///< degrees, by file
  std::vector<unsigned int> skipped_loops;
  std::vector<std::string> losses;
  std::string largest_field;
  bool by_reference_points = false;
  std::string law, form, anhysteretic;
  std::vector<std::string> fixed, bounds;
};

} // namespace remanence::internal
