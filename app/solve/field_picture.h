#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// What to draw.
struct Shading {
  Legend legend;
  std::function<double(const CellField &)> value;
  bool has_flux_lines;
  /// The share of the coloured area that may lie beyond the scale, so that no corner sets it.
  double share_beyond_scale;
};

Shading flux_density_shading();

/// Collective; the picture is on rank 0. It is a raster, so its size does not grow with the mesh.
FieldPicture draw_field(const Case &input, const std::vector<CellField> &cells,
                        const Shading &shading, std::string caption, MPI_Comm communicator);

/// The colours from zero to the end of the scale, for a CSS gradient.
std::string colour_scale();

} // namespace remanence::internal
