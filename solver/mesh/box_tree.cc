#include "solver/mesh/box_tree.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS // which Boost.Geometry 1.74 itself includes
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace remanence::internal {
namespace {

namespace geometry = boost::geometry;
using TreePoint = geometry::model::point<double, 3, geometry::cs::cartesian>;
using TreeEntry = std::pair<geometry::model::box<TreePoint>, std::size_t>;

TreeEntry::first_type tree_box(const Box &box) {
  return {{box.lower[0], box.lower[1], box.lower[2]}, {box.upper[0], box.upper[1], box.upper[2]}};
}

} // namespace

struct BoxTree::Tree {
  geometry::index::rtree<TreeEntry, geometry::index::linear<8>> index;
};

BoxTree::BoxTree(const std::vector<Box> &boxes) {
  std::vector<TreeEntry> entries;
  entries.reserve(boxes.size());
  for (const Box &box : boxes)
    entries.emplace_back(tree_box(box), entries.size());
  tree = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}});
}

BoxTree::~BoxTree() = default;

const std::vector<std::size_t> &BoxTree::touching(const Box &box) {
  found.clear();
  tree->index.query(geometry::index::intersects(tree_box(box)),
                    boost::make_function_output_iterator(
                        [&](const TreeEntry &entry) { found.push_back(entry.second); }));
  return found;
}

std::size_t BoxTree::nearest(const Xyz &point) const {
  TreeEntry entry{};
  tree->index.query(geometry::index::nearest(TreePoint(point[0], point[1], point[2]), 1), &entry);
  return entry.second;
}

} // namespace remanence::internal
