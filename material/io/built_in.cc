#include "material/io/built_in.h"

namespace remanence::internal {

const std::vector<BuiltIn> &built_in_materials() {
  static const std::vector<BuiltIn> materials = {
      {"air", "Vacuum, air, copper: anything not magnetic", "Definition", "Any field",
       "law = \"linear\"\nmu_r = 1\n"},
  };
  return materials;
}

} // namespace remanence::internal
