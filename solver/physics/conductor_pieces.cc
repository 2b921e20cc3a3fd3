#include "solver/physics/conductor_pieces.h"

#include "parallel/collective.h"
#include "parallel/gather.h"

#include <fmt/format.h>

#include <set>
#include <unordered_map>

namespace remanence::internal {
namespace {

/// Sets of cells as read, each named by its lowest number.
class CellSets {
public:
  std::size_t name_of(std::size_t cell) {
    while (lower(cell) != cell)
      cell = lower(cell) = lower(lower(cell));
    return cell;
  }
  void join(const std::size_t one, const std::size_t other) {
    const std::size_t a = name_of(one), b = name_of(other);
    lower(std::max(a, b)) = std::min(a, b);
  }

private:
  std::size_t &lower(const std::size_t cell) { return links.try_emplace(cell, cell).first->second; }

  std::unordered_map<std::size_t, std::size_t> links;
};

/// Joins the cells of `is_loose` regions that share a side, and returns the names of all sets.
template <int dim>
std::set<std::size_t> join_contacts(const Space<dim> &space, const std::vector<bool> &is_loose,
                                    CellSets &sets) {
  const auto number_of = [&](const auto &cell) { return space.mesh.origin_of(cell).number; };
  const auto contact_of = [&](const auto &cell) {
    return space.model.regions[cell->material_id()].conductor->insulation;
  };
  const auto is_own = [&](const auto &cell) {
    return space.mesh.is_forest || cell->is_locally_owned();
  };
  std::set<std::size_t> shared; // with other ranks
  std::vector<std::size_t> own;
  for (const auto &cell : space.mesh.triangulation->cell_iterators_on_level(0)) {
    if (!is_own(cell) || !is_loose[cell->material_id()])
      continue;
    own.push_back(number_of(cell));
    for (const unsigned int face : cell->face_indices()) {
      if (cell->at_boundary(face))
        continue;
      const auto neighbour = cell->neighbor(face);
      if (!is_loose[neighbour->material_id()] || contact_of(neighbour) != contact_of(cell))
        continue;
      sets.join(own.back(), number_of(neighbour));
      if (!is_own(neighbour))
        shared.insert({own.back(), number_of(neighbour)});
    }
  }
  for (const std::size_t cell : own)
    shared.insert(sets.name_of(cell));

  std::vector<double> pairs;
  for (const std::size_t cell : shared)
    pairs.insert(pairs.end(), {static_cast<double>(cell), static_cast<double>(sets.name_of(cell))});
  pairs = gather_on_all(space.communicator, pairs);
  for (std::size_t i = 0; i < pairs.size(); i += 2)
    sets.join(static_cast<std::size_t>(pairs[i]), static_cast<std::size_t>(pairs[i + 1]));
  std::set<std::size_t> names;
  for (const double cell : pairs)
    names.insert(sets.name_of(static_cast<std::size_t>(cell)));
  return names;
}

/// A piece that runs from one periodic side to the other is a ring. If they are antiperiodic, its
/// copies' currents cancel with no voltage between its ends, so it leaves `names`, to be shorted.
template <int dim>
void follow_across_sides(const Space<dim> &space, const std::vector<bool> &is_loose, CellSets &sets,
                         std::set<std::size_t> &names) {
  const Model &model = space.model;
  std::vector<double> touches; // piece, boundary and region
  for (const auto &cell : space.cells)
    for (const auto &face : cell->face_iterators())
      if (const unsigned int label = face->manifold_id();
          is_loose[cell->material_id()] && label < model.boundaries.size() && model.is_seam(label))
        touches.insert(touches.end(),
                       {static_cast<double>(sets.name_of(space.mesh.origin_of(cell).number)),
                        static_cast<double>(label), static_cast<double>(cell->material_id())});
  touches = gather_on_all(space.communicator, touches);
  std::map<unsigned int, std::map<std::size_t, const Conductor *>> on_side;
  for (std::size_t i = 0; i < touches.size(); i += 3)
    on_side[static_cast<unsigned int>(touches[i + 1])][static_cast<std::size_t>(touches[i])] =
        &*model.regions[static_cast<std::size_t>(touches[i + 2])].conductor;

  for (const auto &[label, own] : on_side) {
    const auto facing = on_side.find(*model.boundaries[label].partner);
    for (const auto &[name, conductor] : own) {
      const bool is_antiperiodic = model.boundaries[label].kind == Boundary::Kind::antiperiodic;
      if (facing == on_side.end() || (conductor->insulation && conductor->is_short_stated))
        continue;
      if (facing->second.count(name) == 0 || (conductor->insulation && is_antiperiodic))
        throw InputError(conductor->place +
                         ": this conductor meets a periodic side, and may go on beyond it; cut the "
                         "sector between conductors, or state shorted = true for a ring, or "
                         "insulated = true and shorted = false for a bar that ends there");
      if (is_antiperiodic)
        names.erase(name);
    }
  }
}

/// A filament on the axis has no length, and so no voltage can stand along it.
template <int dim>
void require_clear_of_axis(const Space<dim> &space, const std::size_t cell) {
  for (const dealii::Point<dim> &node : space.nodes(cell))
    if (space.formulation.is_on_axis(node))
      throw InputError(space.model.regions[space.cells[cell]->material_id()].conductor->place +
                       ": a turn of a coil or a slit ring cannot reach the axis, as at " +
                       space.describe(cell, node) + "; draw it clear of the axis");
}

} // namespace

template <int dim>
ConductorPieces find_pieces(const Space<dim> &space, const Conduction<dim> &conduction) {
  const Model &model = space.model;
  ConductorPieces pieces;
  std::vector<std::optional<std::size_t>> side_of(model.regions.size());
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    for (const auto &[side, sign] :
         {std::pair(&model.coils[c].forward, 1.0), std::pair(&model.coils[c].backward, -1.0)})
      if (model.is_solid(*side)) {
        for (const unsigned int region : *side)
          side_of[region] = pieces.sides.size();
        pieces.sides.push_back({c, sign});
      }
  std::vector<bool> is_loose(model.regions.size());
  for (std::size_t region = 0; region < is_loose.size(); ++region)
    if (const auto &conductor = model.regions[region].conductor)
      is_loose[region] = !conductor->is_shorted && !side_of[region];

  CellSets sets;
  std::set<std::size_t> names = join_contacts(space, is_loose, sets);
  if (model.is_periodic())
    follow_across_sides(space, is_loose, sets, names);
  pieces.size = pieces.sides.size() + names.size() + 1;
  if (pieces.shorted() > ConductorPieces::most)
    throw InputError(fmt::format("{}: there are {} separate conductors that are not shorted, and "
                                 "the limit is {}; give strands as a coil, and laminations by "
                                 "thickness and resistivity",
                                 model.place, pieces.shorted(), ConductorPieces::most));

  const std::vector<std::size_t> sorted(names.begin(), names.end());
  pieces.of_cell.resize(space.cells.size(), pieces.shorted());
  for (const std::size_t cell : conduction.cells)
    if (const unsigned int region = space.cells[cell]->material_id(); is_loose[region]) {
      const std::size_t name = sets.name_of(space.mesh.origin_of(space.cells[cell]).number);
      if (names.count(name) != 0)
        pieces.of_cell[cell] =
            pieces.sides.size() +
            (std::lower_bound(sorted.begin(), sorted.end(), name) - sorted.begin());
    } else if (side_of[region]) {
      pieces.of_cell[cell] = *side_of[region];
    }
  on_all_ranks(space.communicator, [&] {
    for (const std::size_t cell : conduction.cells)
      if (pieces.of_cell[cell] != pieces.shorted())
        require_clear_of_axis(space, cell);
  });
  return pieces;
}

template ConductorPieces find_pieces(const Space<2> &, const Conduction<2> &);
template ConductorPieces find_pieces(const Space<3> &, const Conduction<3> &);

} // namespace remanence::internal
