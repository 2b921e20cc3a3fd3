#include "solver/formulation/seams/traces.h"

#include "parallel/gather.h"
#include "solver/formulation/space.h"

namespace remanence::internal {
namespace {

/// For each of this rank's edges: its label, and then each node's global number, x and y.
std::vector<double> own_seam_edges(const Space<2> &space) {
  std::vector<double> numbers;
  std::vector<dealii::types::global_dof_index> of_face(space.model.order + 1),
      of_cell(space.n_dofs_per_cell());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (const auto &face : space.cells[cell]->face_iterators()) {
      if (!space.model.is_seam(face->manifold_id()))
        continue;
      face->get_dof_indices(of_face);
      space.cells[cell]->get_dof_indices(of_cell);
      const auto node = [&](const auto index) {
        return space.nodes(
            cell)[std::find(of_cell.begin(), of_cell.end(), index) - of_cell.begin()];
      };
      const auto to_the_right = cross_product_2d(node(of_face[1]) - node(of_face[0]));
      if (to_the_right * (space.cells[cell]->center() - node(of_face[0])) > 0)
        std::swap(of_face[0], of_face[1]);
      numbers.push_back(face->manifold_id());
      for (const auto index : of_face)
        numbers.insert(numbers.end(), {static_cast<double>(index), node(index)[0], node(index)[1]});
    }
  return numbers;
}

} // namespace

std::map<unsigned int, Trace> gather_traces(const Space<2> &space) {
  const std::vector<double> numbers = gather_on_all(space.communicator, own_seam_edges(space));
  std::map<unsigned int, Trace> traces;
  for (std::size_t next = 0; next < numbers.size();) {
    TraceEdge &edge = traces[static_cast<unsigned int>(numbers[next++])].emplace_back();
    for (unsigned int node = 0; node <= space.model.order; ++node, next += 3) {
      edge.dofs.push_back(static_cast<unsigned int>(numbers[next]));
      edge.nodes.push_back({numbers[next + 1], numbers[next + 2], 0});
    }
  }
  return traces;
}

} // namespace remanence::internal
