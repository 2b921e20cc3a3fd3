#pragma once

#include "solver/mesh/cell_shape.h"

#include <memory>

namespace remanence::internal {

/// Finds boxes by place, and gives their positions in the list that it was built from.
class BoxTree {
public:
  explicit BoxTree(const std::vector<Box> &boxes);
  BoxTree(const BoxTree &) = delete;
  BoxTree &operator=(const BoxTree &) = delete;
  ~BoxTree();

  /// Valid until the next call.
  const std::vector<std::size_t> &touching(const Box &box);
  std::size_t nearest(const Xyz &point) const;

private:
  struct Tree;
  std::unique_ptr<Tree> tree;
  std::vector<std::size_t> found;
};

} // namespace remanence::internal
