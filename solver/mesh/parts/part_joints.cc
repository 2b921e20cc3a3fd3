#include "solver/mesh/parts/part_joints.h"

#include "solver/mesh/box_tree.h"
#include "solver/mesh/contacts.h"
#include "solver/mesh/joints.h"

namespace remanence::internal {
namespace {

/// Sends sides with their cells, and returns those that came.
std::vector<Side> lend_sides(MeshPart &part, Parcels<Side> sides) {
  Parcels<unsigned int> cells(sides.size());
  for (std::size_t rank = 0; rank < sides.size(); ++rank)
    for (const Side &side : sides[rank])
      cells[rank].push_back(side.cell);
  const std::vector<unsigned int> places = joined(part.lend(cells));
  std::vector<Side> received = joined(deliver(part.communicator, std::move(sides)));
  for (std::size_t i = 0; i < received.size(); ++i)
    received[i].cell = places[i];
  return received;
}

/// Cells on either side of a crack share no node, so they are not each other's ghosts. Each outer
/// side therefore visits every rank that has cells near it.
void check_contacts(MeshPart &part, const std::vector<Side> &outer) {
  const Mesh &mesh = part.mesh;
  const std::vector<bool> is_bent = CellShape::bent_vertices(mesh);
  const auto reach_of = [&](const MeshCell &cell) {
    Box box = CellShape(mesh, cell, is_bent).box();
    box.widen(0.05 * box.diagonal()); // more than any crack
    return box;
  };
  Box own;
  for (const MeshCell &cell : mesh.cells)
    if (!cell.is_ghost()) {
      const Box reach = reach_of(cell);
      own.add({reach.lower});
      own.add({reach.upper});
    }
  std::vector<Box> boxes(n_ranks_of(part.communicator));
  MPI_Allgather(&own, sizeof own, MPI_BYTE, boxes.data(), sizeof own, MPI_BYTE, part.communicator);
  BoxTree ranks(boxes);
  Parcels<Side> visits(boxes.size());
  for (const Side &side : outer)
    if (const MeshCell &cell = mesh.cells[side.cell]; !cell.is_ghost())
      for (const std::size_t rank : ranks.touching(reach_of(cell)))
        visits[rank].push_back(side);

  const std::optional<Contact> contact = find_contact(mesh, lend_sides(part, std::move(visits)));
  const double strength = contact ? static_cast<int>(contact->kind) : -1;
  const double strongest = reduce(part.communicator, MPI_MAX, strength);
  on_all_ranks(part.communicator, [&] {
    if (contact && strength == strongest)
      refuse(mesh, *contact);
  });
}

/// On rank 0, enough of every rank's sides to find a place to name.
std::vector<Side> sample_on_root(MeshPart &part, const std::vector<Side> &sides) {
  Parcels<Side> sample(n_ranks_of(part.communicator));
  const std::size_t most = 100 + 100'000 / sample.size();
  std::vector<Side> own;
  std::copy_if(sides.begin(), sides.end(), std::back_inserter(own),
               [&](const Side &side) { return !part.mesh.cells[side.cell].is_ghost(); });
  for (std::size_t i = 0; i < own.size(); i += 1 + own.size() / most)
    sample[0].push_back(own[i]);
  return lend_sides(part, std::move(sample));
}

} // namespace

void check_parts_joined(const MeshPart &part) {
  const Mesh &mesh = part.mesh;
  DisjointSets pieces(mesh.cells.size());
  std::vector<Side> outer;
  on_all_ranks(part.communicator, [&] {
    outer = outer_sides(mesh, [&](std::size_t a, std::size_t b) { pieces.union_set(a, b); });
  });
  MeshPart with_visitors = part;
  check_contacts(with_visitors, outer);

  std::vector<std::size_t> first_of_piece(mesh.cells.size());
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    first_of_piece[cell] = mesh.cells[cell].number;
  part.take_lowest(pieces, first_of_piece);
  Shores shores;
  for (const Side &side : outer)
    (first_of_piece[side.cell] == 0 ? shores.own : shores.other).push_back(side);
  if (!on_any_rank(part.communicator, !shores.other.empty()))
    return;
  on_all_ranks(part.communicator, [&] { refuse_hinge(mesh, shores); });
  shores = {sample_on_root(with_visitors, shores.own), sample_on_root(with_visitors, shores.other)};
  on_root(part.communicator, [&] { refuse_gap(with_visitors.mesh, shores); });
}

} // namespace remanence::internal
