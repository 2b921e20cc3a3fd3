#include "plugin/history/orientations.h"

#include <algorithm>

namespace remanence::internal {

Orientations::Rotation Orientations::identity() const {
  Rotation unit{};
  for (std::size_t i = 0; i < n; ++i)
    unit[i * n + i] = 1;
  return unit;
}

Orientations::Rotation Orientations::product(const Rotation &left, const Rotation &right) const {
  Rotation result{};
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j)
      for (std::size_t k = 0; k < n; ++k)
        result[i * n + j] += left[i * n + k] * right[k * n + j];
  return result;
}

Orientations::Rotation Orientations::transposed(const Rotation &matrix) const {
  Rotation result{};
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j)
      result[i * n + j] = matrix[j * n + i];
  return result;
}

Orientations::Rotation Orientations::get(const std::size_t point) const {
  if (!have_turned())
    return identity();
  Rotation rotation{};
  std::copy_n(&rotations[point * n * n], n * n, rotation.begin());
  return rotation;
}

void Orientations::set(const std::size_t point, const double *const rotation) {
  if (!have_turned()) {
    const Rotation unit = identity();
    if (std::equal(rotation, rotation + n * n, unit.begin()))
      return;
    rotations.resize(n_points * n * n);
    for (std::size_t i = 0; i < rotations.size(); ++i)
      rotations[i] = unit[i % (n * n)];
  }
  std::copy_n(rotation, n * n, &rotations[point * n * n]);
}

void Orientations::turn(const std::size_t point, const Rotation &rotation) {
  // One Newton step towards the nearest rotation, or rounding would add up over many turns.
  Rotation turned = product(rotation, get(point));
  const Rotation cubed = product(product(turned, transposed(turned)), turned);
  for (std::size_t i = 0; i < n * n; ++i)
    turned[i] += (turned[i] - cubed[i]) / 2;
  set(point, turned.data());
}

void Orientations::to_body(const std::size_t first_point, Batch &batch,
                           std::vector<double> &scratch) const {
  scratch.assign(n * batch.n_points, 0);
  const Strided<double> turned{scratch.data(), batch.n_points};
  for (std::size_t point = 0; point < batch.n_points; ++point) {
    const Rotation rotation = get(first_point + point);
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < n; ++j)
        turned(i, point) += rotation[j * n + i] * batch.field(j, point);
  }
  batch.field = {turned.data, turned.stride};
}

void Orientations::to_mesh(const std::size_t first_point, const Batch &batch) const {
  for (std::size_t point = 0; point < batch.n_points; ++point) {
    const Rotation rotation = get(first_point + point);
    std::array<double, 3> conjugate{};
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < n; ++j)
        conjugate[i] += rotation[i * n + j] * batch.conjugate(j, point);
    for (std::size_t i = 0; i < n; ++i)
      batch.conjugate(i, point) = conjugate[i];

    Rotation tangent{};
    for (std::size_t entry = 0; entry < n * n; ++entry)
      tangent[entry] = batch.tangent(entry, point);
    tangent = product(product(rotation, tangent), transposed(rotation));
    for (std::size_t entry = 0; entry < n * n; ++entry)
      batch.tangent(entry, point) = tangent[entry];
  }
}

} // namespace remanence::internal
