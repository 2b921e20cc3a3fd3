#include "app/solve/field_picture.h"

#include "app/solve/slice.h"
#include "parallel/collective.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <png.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

using Colour = std::array<unsigned char, 3>;

constexpr std::array<Colour, 5> scale = {
    {{250, 250, 246}, {254, 222, 140}, {247, 144, 70}, {205, 55, 80}, {95, 25, 110}}};
constexpr double nothing = -1e300;
constexpr int longest_side = 920;
constexpr int line_width = 2;
constexpr int n_flux_lines = 21;

Colour colour_at(const double share) {
  const double position = std::clamp(share, 0.0, 1.0) * (scale.size() - 1);
  const std::size_t i = std::min(static_cast<std::size_t>(position), scale.size() - 2);
  Colour colour{};
  for (std::size_t c = 0; c < colour.size(); ++c)
    colour[c] = static_cast<unsigned char>(scale[i][c] + (position - static_cast<double>(i)) *
                                                             (scale[i + 1][c] - scale[i][c]));
  return colour;
}

/// {-x_min, -y_min, x_max, y_max} of the chosen cells on all ranks.
template <typename Choice>
std::vector<double> box_of(const std::vector<CellField> &cells, MPI_Comm communicator,
                           const Choice &chosen) {
  std::vector<double> box(4, nothing);
  for (const CellField &cell : cells)
    for (const Position &vertex : cell.vertices)
      for (std::size_t i = 0; i < 2 && chosen(cell); ++i) {
        box[i] = std::max(box[i], -vertex[i]);
        box[i + 2] = std::max(box[i + 2], vertex[i]);
      }
  reduce(communicator, MPI_MAX, box);
  return box;
}

/// The magnetic parts with some air round them.
std::vector<double> view_of(const Case &input, const std::vector<CellField> &cells,
                            MPI_Comm communicator) {
  std::vector<double> view = box_of(cells, communicator, [](const CellField &) { return true; });
  const std::vector<double> parts = box_of(cells, communicator, [&](const CellField &cell) {
    return !input.model.regions[cell.region].is_vacuum;
  });
  const double margin = 0.15 * std::max(parts[0] + parts[2], parts[1] + parts[3]);
  for (std::size_t i = 0; i < view.size() && margin > 0; ++i)
    view[i] = std::min(view[i], parts[i] + margin);
  return view;
}

class Raster {
public:
  Raster(const std::vector<double> &view, const Shading &shading)
      : shading(shading), origin{-view[0], view[3]}, size{view[0] + view[2], view[1] + view[3]},
        pitch(std::max(size[0], size[1]) / longest_side),
        width(std::max(2, static_cast<int>(size[0] / pitch))),
        height(std::max(2, static_cast<int>(size[1] / pitch))), values(index(0, height), nothing),
        flux(values), region(values) {}

  void fill(const CellField &cell, const std::array<std::size_t, 3> &corners) {
    std::array<double, 3> x{}, y{};
    for (std::size_t i = 0; i < 3; ++i) {
      x[i] = (cell.vertices[corners[i]][0] - origin[0]) / pitch - 0.5;
      y[i] = (origin[1] - cell.vertices[corners[i]][1]) / pitch - 0.5;
    }
    const auto span = [](const std::array<double, 3> &at, double n) {
      const auto [low, high] = std::minmax({at[0], at[1], at[2]});
      return std::pair<int, int>(std::clamp(std::ceil(low), 0.0, n), std::clamp(high + 1, 0.0, n));
    };
    const auto [first_column, end_column] = span(x, width);
    const auto [first_row, end_row] = span(y, height);
    const double value = shading.value(cell);
    const double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    for (int row = first_row; row < end_row; ++row)
      for (int column = first_column; column < end_column; ++column) {
        const double u = ((column - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (row - y[0])) / area;
        const double v = ((x[1] - x[0]) * (row - y[0]) - (column - x[0]) * (y[1] - y[0])) / area;
        if (!(std::min({u, v, 1 - u - v}) > -1e-9))
          continue;
        const std::size_t pixel = index(column, row);
        values[pixel] = value;
        region[pixel] = cell.region;
        flux[pixel] = ((1 - u - v) * cell.potential[corners[0]] + u * cell.potential[corners[1]] +
                       v * cell.potential[corners[2]]);
      }
  }

  void gather(MPI_Comm communicator) {
    for (std::vector<double> *layer : {&values, &flux, &region})
      reduce(communicator, MPI_MAX, *layer);
  }

  FieldPicture paint(std::string caption) const {
    const double largest = end_of_scale();
    double low = -nothing, high = nothing;
    for (const double value : flux)
      if (value != nothing) {
        low = std::min(low, value);
        high = std::max(high, value);
      }
    const auto band = [&](std::size_t pixel) {
      return shading.has_flux_lines && high > low
                 ? std::floor((flux[pixel] - low) / (high - low) * n_flux_lines * 0.9999)
                 : 0.0;
    };
    std::vector<Colour> pixels(values.size(), Colour{255, 255, 255});
    for (int row = 0; row < height; ++row)
      for (int column = 0; column < width; ++column) {
        const std::size_t here = index(column, row),
                          east = index(std::min(column + line_width, width - 1), row),
                          south = index(column, std::min(row + line_width, height - 1));
        if (region[here] != region[east] || region[here] != region[south])
          pixels[here] = {0, 0, 0};
        else if (values[here] != nothing && (band(here) != band(east) || band(here) != band(south)))
          pixels[here] = {20, 60, 110};
        else if (values[here] != nothing)
          pixels[here] = colour_at(largest > 0 ? values[here] / largest : 0);
      }
    return {shading.legend, std::move(caption),
            encode(pixels), largest,
            size,           *std::max_element(values.begin(), values.end()) > largest};
  }

private:
  double end_of_scale() const {
    std::vector<double> coloured;
    std::copy_if(values.begin(), values.end(), std::back_inserter(coloured),
                 [](double value) { return value > 0; });
    if (coloured.empty())
      return 0;
    const auto end =
        coloured.begin() + static_cast<std::ptrdiff_t>(shading.share_beyond_scale *
                                                       static_cast<double>(coloured.size()));
    std::nth_element(coloured.begin(), end, coloured.end(), std::greater<>());
    return *end;
  }

  std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(row) * width + column;
  }

  std::string encode(const std::vector<Colour> &pixels) const {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = width;
    image.height = height;
    image.format = PNG_FORMAT_RGB;
    image.flags = PNG_IMAGE_FLAG_FAST;
    png_alloc_size_t n_bytes = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(n_bytes, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &n_bytes, 0, pixels.data(), 0, nullptr) ==
        0)
      throw std::runtime_error(std::string("libpng: ") + image.message);
    return bytes.substr(0, n_bytes);
  }

  const Shading &shading;
  std::array<double, 2> origin, size;
  double pitch;
  int width, height;
  std::vector<double> values, flux, region;
};

} // namespace

Shading flux_density_shading() {
  return {{"|B|", "T"},
          [](const CellField &cell) { return std::hypot(cell.B[0], cell.B[1], cell.B[2]); },
          true,
          0};
}

FieldPicture draw_field(const Case &input, const std::vector<CellField> &all_cells,
                        const Shading &shading, std::string caption, MPI_Comm communicator) {
  const Slice slice = input.mesh_source.dim == 3
                          ? slice_through_magnets(input.model, all_cells, communicator)
                          : Slice();
  const std::vector<CellField> &cells = input.mesh_source.dim == 3 ? slice.triangles : all_cells;
  caption += slice.description;
  Raster raster(view_of(input, cells, communicator), shading);
  for (const CellField &cell : cells) {
    raster.fill(cell, {0, 1, 2});
    if (cell.vertices.size() == 4)
      raster.fill(cell, {1, 3, 2});
  }
  raster.gather(communicator);
  return rank_of(communicator) == 0 ? raster.paint(std::move(caption)) : FieldPicture();
}

std::string colour_scale() {
  std::vector<std::string> stops;
  stops.reserve(scale.size());
  for (const Colour &colour : scale)
    stops.push_back(fmt::format("#{:02x}", fmt::join(colour, "")));
  return fmt::format("{}", fmt::join(stops, ","));
}

} // namespace remanence::internal
