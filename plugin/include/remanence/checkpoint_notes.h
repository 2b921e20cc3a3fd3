#pragma once

#include <map>
#include <string>
#include <vector>

namespace remanence {

/// What a host keeps in a checkpoint beside its fields, such as the time. Rank 0's are saved, bit
/// for bit, and every rank gets them back.
struct CheckpointNotes {
  std::map<std::string, std::vector<double>> numbers;
  std::map<std::string, std::string> texts;
};

} // namespace remanence
