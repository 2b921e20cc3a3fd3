#include "solver/mesh/band.h"

#include "solver/mesh/cell_shape.h"

#include <cmath>

namespace remanence::internal {
namespace {

/// The layers are about as thick as their cells are wide, within these bounds.
constexpr long fewest_layers = 2, most_layers = 50;

Position scaled(const Position &x, const double factor) {
  return {factor * x[0], factor * x[1], x[2]};
}

/// `corners` go round a quadrilateral, either way.
void add_band_cell(Mesh &mesh, std::vector<unsigned int> corners, const unsigned int region) {
  if (corner_sine(mesh, {corners, region}, 0) < 0)
    std::reverse(corners.begin() + 1, corners.end());
  if (!mesh.is_simplex(mesh.cells[0])) {
    mesh.cells.push_back({corners, region});
    return;
  }
  mesh.cells.push_back({{corners[0], corners[1], corners[2]}, region});
  mesh.cells.push_back({{corners[0], corners[2], corners[3]}, region});
}

/// A thin cell between curved edges would fold, unless its diagonal is curved as they are.
void bend_layer(Mesh &mesh, const FaceKey &edge, const std::array<unsigned int, 2> &far,
                const double growth) {
  const auto curved = mesh.edge_midpoints.find(edge);
  if (curved == mesh.edge_midpoints.end())
    return;
  const Position middle = curved->second;
  bend_edge(mesh, far[0], far[1], scaled(middle, growth));
  for (std::size_t end = 0; end < 2 && mesh.is_simplex(mesh.cells[0]); ++end)
    bend_edge(mesh, edge[end], far[1 - end], scaled(middle, (1 + growth) / 2));
}

/// Each vertex at the end of the arc has one edge.
void extend_boundaries(Mesh &mesh, const std::vector<FaceKey> &edges,
                       const std::map<unsigned int, unsigned int> &beyond) {
  std::map<unsigned int, unsigned int> n_edges_at;
  for (const FaceKey &edge : edges)
    for (const unsigned int v : {edge[0], edge[1]})
      ++n_edges_at[v];
  for (const auto &[v, count] : n_edges_at)
    for (std::vector<FaceKey> &faces : mesh.boundary_faces)
      if (count == 1 && std::any_of(faces.begin(), faces.end(), [end = v](const FaceKey &face) {
            return face[0] == end || face[1] == end;
          }))
        faces.push_back(edge_key(v, beyond.at(v)));
}

} // namespace

std::vector<FaceKey> fill_band(Mesh &mesh, std::vector<FaceKey> edges, const double radius,
                               const unsigned int region) {
  const double start = norm(vertex(mesh, edges[0][0])), depth = std::log(radius / start);
  double width = 0;
  for (const FaceKey &edge : edges)
    width += norm(vertex(mesh, edge[0]) - vertex(mesh, edge[1])) / start /
             static_cast<double>(edges.size());
  const long n_layers =
      std::clamp(std::lround(std::abs(depth) / width), fewest_layers, most_layers);
  const double growth = std::exp(depth / static_cast<double>(n_layers));

  for (long layer = 0; layer < n_layers; ++layer) {
    std::map<unsigned int, unsigned int> beyond;
    for (const FaceKey &edge : edges)
      for (const unsigned int v : {edge[0], edge[1]})
        if (beyond.emplace(v, mesh.vertices.size()).second)
          mesh.vertices.push_back(scaled(mesh.vertices[v], growth));
    extend_boundaries(mesh, edges, beyond);
    for (FaceKey &edge : edges) {
      const std::array<unsigned int, 2> far = {beyond[edge[0]], beyond[edge[1]]};
      // The diagonals lean each way by turns, so that the band favours no sense of rotation.
      const bool is_anticlockwise = cross(vertex(mesh, edge[0]), vertex(mesh, edge[1]))[2] > 0;
      const std::size_t first = is_anticlockwise == (layer % 2 == 0) ? 0 : 1;
      add_band_cell(mesh, {edge[first], edge[1 - first], far[1 - first], far[first]}, region);
      bend_layer(mesh, edge, far, growth);
      edge = edge_key(far[0], far[1]);
    }
  }
  return edges;
}

} // namespace remanence::internal
