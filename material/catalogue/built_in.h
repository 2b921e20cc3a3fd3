#pragma once

#include <string>
#include <vector>

namespace remanence::internal {

struct BuiltIn {
  std::string name;
  std::string summary;
  std::string source;
  std::string validity;
  std::string toml;
};

const std::vector<BuiltIn> &built_in_materials();

} // namespace remanence::internal
