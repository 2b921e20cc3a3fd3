#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// Collective; the picture is on rank 0. It is a raster, so its size does not grow with the mesh.
FieldPicture draw_field(const Case &input, const std::vector<CellField> &cells, std::string caption,
                        MPI_Comm communicator);

/// The colours from zero to the largest |B|, for a CSS gradient.
std::string colour_scale();

} // namespace remanence::internal
