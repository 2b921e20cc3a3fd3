// Reads the vectors of a region that change from point to point: "radial", "tangential", or
// expressions in x, y and z.
#pragma once

#include "material/io/material_file.h"
#include "solver/model.h"

namespace remanence::internal {

/// Those of a material's keys in this table that hold such a vector, and that no law can read.
std::vector<std::string> varying_keys(const Setting &table);

/// What an entry of [regions] makes of the material `base`. `base_table` is that material's entry
/// of [materials], if it has one.
std::pair<BuiltMaterial, Texture> read_textured_material(const Setting &region,
                                                         const BuiltMaterial &base,
                                                         const std::optional<Setting> &base_table,
                                                         Geometry geometry);

} // namespace remanence::internal
