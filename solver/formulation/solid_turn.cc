#include "solver/formulation/solid_turn.h"

#include "parallel/collective.h"
#include "solver/formulation/conduction.h"

namespace remanence::internal {

void add_solid_side(const Space<2> &space, const std::vector<unsigned int> &regions,
                    const double sign, CoilSource<2> &source) {
  const auto is_in_side = [&space, regions](const std::size_t cell) {
    return std::count(regions.begin(), regions.end(), space.cells[cell]->material_id()) != 0;
  };
  const Conduction<2> conduction(space);
  const auto for_each_node = [&](const auto &visit) {
    for (const std::size_t cell : conduction.cells)
      for (std::size_t i = 0; is_in_side(cell) && i < space.n_dofs_per_cell(); ++i)
        visit(space.dofs(cell)[i], conduction.share(cell, i));
  };
  double conductance = 0;
  for_each_node([&](unsigned int /*dof*/, const double share) { conductance += share; });
  const double resistance = 1 / reduce(space.communicator, MPI_SUM, conductance);
  for_each_node([&](const unsigned int dof, const double share) {
    source.winding.local_element(dof) +=
        sign * space.formulation.flux_per_potential() * resistance * share;
  });
  source.resistance += resistance;
  source.current_density =
      [&space, is_in_side, elsewhere = source.current_density,
       voltages = std::vector(space.n_dofs_per_cell(), sign * resistance)](const std::size_t cell) {
        return is_in_side(cell) ? conduction_current(space, cell, voltages) : elsewhere(cell);
      };
}

} // namespace remanence::internal
