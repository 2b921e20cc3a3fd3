#include "solver/linear/fronts.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

namespace remanence::internal {
namespace {

std::size_t n_tiles(const std::size_t size) {
  return (size + tile_size - 1) / tile_size;
}

/// About the instructions that a front takes: its tiles' products, the tiles themselves, and the
/// entries that it hands on.
std::size_t cost_of(const std::size_t n_pivots, const std::size_t n_others) {
  const std::size_t size = n_tiles(n_pivots) + n_tiles(n_others);
  std::size_t n_products = 0;
  for (std::size_t left = size; left > n_tiles(n_others); --left)
    n_products += left * (left + 1);
  return 300 + 40 * n_products + 30 * size * size + 7 * n_others * n_others;
}

std::vector<unsigned int> minimum_degree_order(const SparseRows &pattern) {
  const std::vector<int> starts(pattern.starts.begin(), pattern.starts.end()),
      columns(pattern.columns.begin(), pattern.columns.end());
  const std::vector<float> ones(columns.size(), 1);
  const Eigen::SparseMatrix<float> matrix = Eigen::Map<const Eigen::SparseMatrix<float>>(
      pattern.size(), pattern.size(), starts.back(), starts.data(), columns.data(), ones.data());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(matrix, order);
  return {order.indices().begin(), order.indices().end()};
}

/// A node of the elimination tree. Unknowns and nodes go by their turn in the order.
struct TreeNode {
  std::vector<unsigned int> pivots, rest, children;
};

/// Where that is cheaper. A child's pivots then go first in the parent, and get all of its rows.
void absorb_children(TreeNode &node, std::vector<TreeNode> &tree) {
  std::vector<unsigned int> children;
  children.swap(node.children);
  std::stable_sort(children.begin(), children.end(), [&](unsigned int a, unsigned int b) {
    return tree[a].rest.size() > tree[b].rest.size();
  });
  for (const unsigned int turn : children) {
    TreeNode &child = tree[turn];
    if (cost_of(node.pivots.size() + child.pivots.size(), node.rest.size()) >
        cost_of(node.pivots.size(), node.rest.size()) +
            cost_of(child.pivots.size(), child.rest.size())) {
      node.children.push_back(turn);
      continue;
    }
    node.pivots.insert(node.pivots.begin(), child.pivots.begin(), child.pivots.end());
    node.children.insert(node.children.end(), child.children.begin(), child.children.end());
    child = {};
  }
}

std::vector<TreeNode> elimination_tree(const SparseRows &pattern,
                                       const std::vector<unsigned int> &order) {
  std::vector<unsigned int> turns(order.size()), last_nodes(order.size(), ~0U);
  for (unsigned int turn = 0; turn < order.size(); ++turn)
    turns[order[turn]] = turn;
  std::vector<TreeNode> tree(order.size());
  for (unsigned int turn = 0; turn < order.size(); ++turn) {
    TreeNode &node = tree[turn];
    node.pivots = {turn};
    const auto couple = [&](const unsigned int other) {
      if (other > turn && std::exchange(last_nodes[other], turn) != turn)
        node.rest.push_back(other);
    };
    for (unsigned int k = pattern.starts[order[turn]]; k < pattern.starts[order[turn] + 1]; ++k)
      couple(turns[pattern.columns[k]]);
    for (const unsigned int child : node.children)
      for (const unsigned int other : tree[child].rest)
        couple(other);
    std::sort(node.rest.begin(), node.rest.end());
    absorb_children(node, tree);
    if (!node.rest.empty())
      tree[node.rest[0]].children.push_back(turn);
  }
  return tree;
}

std::vector<unsigned int> children_first(const std::vector<TreeNode> &tree) {
  std::vector<unsigned int> waiting, sequence;
  for (unsigned int turn = 0; turn < tree.size(); ++turn)
    if (!tree[turn].pivots.empty() && tree[turn].rest.empty())
      waiting.push_back(turn);
  while (!waiting.empty()) {
    const TreeNode &node = tree[sequence.emplace_back(waiting.back())];
    waiting.pop_back();
    waiting.insert(waiting.end(), node.children.begin(), node.children.end());
  }
  std::reverse(sequence.begin(), sequence.end());
  return sequence;
}

/// An entry goes to the first front that has its row or its column as a pivot.
void share_out_entries(const SparseRows &pattern, std::vector<Front> &fronts) {
  std::vector<unsigned int> homes(pattern.size() + 1);
  for (unsigned int f = 0; f < fronts.size(); ++f)
    for (unsigned int i = 0; i < fronts[f].n_pivots; ++i)
      homes[fronts[f].unknowns[i]] = f;
  for (unsigned int row = 0; row < pattern.size(); ++row)
    for (unsigned int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k)
      fronts[std::min(homes[row], homes[pattern.columns[k]])].entries.push_back({k, row});
  std::vector<unsigned int> places(pattern.size() + 1), orphans;
  for (unsigned int f = 0; f < fronts.size(); ++f) {
    Front &front = fronts[f];
    const unsigned int size = front.unknowns.size();
    for (unsigned int i = 0; i < size; ++i)
      places[front.unknowns[i]] = i;
    for (Front::Entry &entry : front.entries) // its place is its row so far
      entry.place = places[pattern.columns[entry.source]] * size + places[entry.place];
    for (unsigned int i = 0; i < front.n_children; ++i, orphans.pop_back()) {
      Front &child = fronts[orphans.back()];
      for (std::size_t j = child.n_pivots; j < child.unknowns.size(); ++j)
        if (child.unknowns[j] < pattern.size())
          child.places_in_parent.push_back(places[child.unknowns[j]]);
    }
    orphans.push_back(f);
  }
}

} // namespace

std::vector<Front> plan_fronts(const SparseRows &pattern) {
  if (pattern.size() == 0)
    return {};
  const std::vector<unsigned int> order = minimum_degree_order(pattern);
  const std::vector<TreeNode> tree = elimination_tree(pattern, order);
  std::vector<Front> fronts;
  for (const unsigned int turn : children_first(tree)) {
    const TreeNode &node = tree[turn];
    Front &front = fronts.emplace_back();
    const auto append = [&](const std::vector<unsigned int> &turns) {
      for (const unsigned int next : turns)
        front.unknowns.push_back(order[next]);
      front.unknowns.resize(tile_size * n_tiles(front.unknowns.size()), pattern.size());
    };
    append(node.pivots);
    front.n_pivots = front.unknowns.size();
    append(node.rest);
    front.n_children = node.children.size();
  }
  share_out_entries(pattern, fronts);
  return fronts;
}

} // namespace remanence::internal
