#include "solver/mesh/mesh.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {

FaceKey face_key(const std::vector<unsigned int> &vertices) {
  FaceKey key{no_vertex, no_vertex, no_vertex, no_vertex};
  std::copy_n(vertices.begin(), std::min(vertices.size(), key.size()), key.begin());
  std::sort(key.begin(), key.end());
  return key;
}

std::string describe_position(const Position &position, const int dim) {
  return fmt::format("({:.6g}) m", fmt::join(position.begin(), position.begin() + dim, ", "));
}

Position turned(const Position &position, const double angle) {
  const double cosine = std::cos(angle), sine = std::sin(angle);
  return {cosine * position[0] - sine * position[1], sine * position[0] + cosine * position[1],
          position[2]};
}

std::size_t position_of(const std::string &name, const std::vector<PhysicalGroup> &groups) {
  for (const bool by_number : {false, true})
    for (std::size_t i = 0; i < groups.size(); ++i)
      if (name == (by_number ? std::to_string(groups[i].number) : groups[i].name))
        return i;
  return groups.size();
}

std::string entity_kind(const int dim) {
  return dim == 1 ? "Curve" : dim == 2 ? "Surface" : "Volume";
}

} // namespace remanence::internal
