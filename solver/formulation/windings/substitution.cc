#include "solver/formulation/windings/substitution.h"

#include <Eigen/LU>

#include <deque>

namespace remanence::internal {
namespace {

constexpr std::size_t most_parameters = 64;

/// The order in which the rows give the unknowns.
class Substitution {
public:
  Substitution(const SparseRows &matrix, const std::vector<bool> &is_zero)
      : matrix(matrix), columns(matrix.transpose()), is_known(is_zero.size()),
        n_open(matrix.rows()) {
    for (Eigen::Index row = 0; row < matrix.rows(); ++row)
      if (n_open[row] = matrix.row(row).nonZeros(); n_open[row] == 1)
        ready.push_back(row);
    for (Eigen::Index column = 0; column < matrix.cols(); ++column)
      if (is_zero[column])
        settle(column);
    for (go_on(); parameters.size() <= most_parameters; go_on()) {
      const auto open = std::find(is_known.begin(), is_known.end(), false);
      if (open == is_known.end())
        break;
      // One of a pair sets the substitution going again.
      const auto pair = std::find(n_open.begin(), n_open.end(), 2);
      parameters.push_back(pair == n_open.end() ? open - is_known.begin()
                                                : open_column(pair - n_open.begin()));
      settle(parameters.back());
    }
  }

  Eigen::VectorXd solve(const Eigen::VectorXd &load, const Eigen::VectorXd &values) const {
    Eigen::VectorXd x = Eigen::VectorXd::Zero(matrix.cols());
    for (Eigen::Index p = 0; p < values.size(); ++p)
      x[parameters[p]] = values[p];
    for (const auto &[row, column] : order)
      x[column] = (load[row] - matrix.row(row).dot(x)) / matrix.coeff(row, column);
    return x;
  }

  std::vector<Eigen::Index> parameters;

private:
  Eigen::Index open_column(const Eigen::Index row) const {
    SparseRows::InnerIterator entry(matrix, row);
    while (is_known[entry.index()])
      ++entry;
    return entry.index();
  }

  void settle(const Eigen::Index column) {
    is_known[column] = true;
    for (SparseRows::InnerIterator entry(columns, column); entry; ++entry)
      if (--n_open[entry.index()] == 1)
        ready.push_back(entry.index());
  }

  void go_on() {
    for (; !ready.empty(); ready.pop_front())
      if (const Eigen::Index row = ready.front(); n_open[row] == 1)
        settle(order.emplace_back(row, open_column(row)).second);
  }

  const SparseRows &matrix;
  SparseRows columns;
  std::vector<bool> is_known;
  std::vector<Eigen::Index> n_open; ///< by row
  std::deque<Eigen::Index> ready;
  std::vector<std::pair<Eigen::Index, Eigen::Index>> order;
};

} // namespace

std::optional<Substituted> substitute(const SparseRows &matrix, const Eigen::VectorXd &load,
                                      const std::vector<bool> &is_zero) {
  const Substitution substitution(matrix, is_zero);
  if (substitution.parameters.size() > most_parameters)
    return std::nullopt;
  const auto n = static_cast<Eigen::Index>(substitution.parameters.size());
  Substituted result{substitution.solve(load, {}), {}, 0, {}};
  if (n > 0) {
    const Eigen::VectorXd no_load = Eigen::VectorXd::Zero(load.size());
    Eigen::SparseMatrix<double> effects(matrix.rows(), n);
    for (Eigen::Index p = 0; p < n; ++p) {
      const Eigen::VectorXd effect =
          matrix * substitution.solve(no_load, Eigen::VectorXd::Unit(n, p));
      effects.col(p) = effect.sparseView();
    }
    const Eigen::FullPivLU<Eigen::MatrixXd> normal(Eigen::MatrixXd(effects.transpose() * effects));
    result.solution = substitution.solve(
        load, normal.solve(effects.transpose() * (load - matrix * result.solution)));
    result.n_freedoms = normal.dimensionOfKernel();
    if (result.n_freedoms > 0)
      result.freedom = substitution.solve(no_load, Eigen::MatrixXd(normal.kernel()).col(0));
  }
  result.misfits = matrix * result.solution - load;
  return result;
}

SpanningTree grow_tree(const Links &links, const std::size_t n_nodes,
                       const std::vector<unsigned int> &roots,
                       const std::vector<bool> &cost_nothing) {
  std::vector<std::vector<unsigned int>> links_at(n_nodes);
  for (unsigned int link = 0; link < links.size(); ++link)
    for (const unsigned int node : links[link])
      links_at[node].push_back(link);

  SpanningTree tree{std::vector<bool>(links.size()), std::vector<bool>(n_nodes)};
  std::deque<unsigned int> front;
  const auto reach = [&](const unsigned int node) {
    tree.has_node[node] = true;
    for (const unsigned int link : links_at[node])
      cost_nothing[link] ? front.push_front(link) : front.push_back(link);
  };
  for (const unsigned int root : roots)
    if (!tree.has_node[root])
      reach(root);
  while (!front.empty()) {
    const unsigned int link = front.front();
    front.pop_front();
    for (const unsigned int node : links[link])
      if (!tree.has_node[node]) {
        tree.has_link[link] = true;
        reach(node);
      }
  }
  return tree;
}

} // namespace remanence::internal
