#include "solver/mesh/parts/share.h"

#include "solver/mesh/parts/parcels.h"
#include "solver/mesh/parts/part_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <tuple>

namespace remanence::internal {
namespace {

using Models = std::map<unsigned int, GmshModel>;

/// That a part has the node or the cell of this number.
struct Claim {
  std::size_t number;
  unsigned int part;
  Position position; ///< of a node
};

/// Brings all claims to one number together, and refuses any two that `clash`.
template <typename Clash>
void compare_claims(Parcels<Claim> claims, const Clash &clash, const char *const cause,
                    const MeshSource &source, MPI_Comm communicator) {
  std::vector<Claim> all = joined(deliver(communicator, std::move(claims)));
  std::sort(all.begin(), all.end(), [](const Claim &a, const Claim &b) {
    return std::tie(a.number, a.part) < std::tie(b.number, b.part);
  });
  const auto found =
      std::adjacent_find(all.begin(), all.end(), [&](const Claim &a, const Claim &b) {
        return a.number == b.number && clash(a, b);
      });
  on_all_ranks(communicator, [&] {
    if (found != all.end())
      throw InputError(fmt::format("{}: it and {} {} {}, so they were not saved together; {}",
                                   part_file(source, found[0].part).string(),
                                   part_file(source, found[1].part).filename().string(), cause,
                                   found->number, saving_remedy(source)));
  });
}

/// Gmsh writes the parts in order, so one that is older than the first is left from an earlier run.
void doubt_old_parts(const MeshSource &source) {
  std::error_code unknown;
  const auto time_of = [&](const unsigned int part) {
    return std::filesystem::last_write_time(part_file(source, part), unknown);
  };
  const auto first = time_of(1);
  for (unsigned int part = 2; part <= source.n_parts; ++part)
    if (time_of(part) + std::chrono::minutes(1) < first && !unknown)
      return warn(fmt::format("{}: it is older than the first part, and may be of an earlier mesh; "
                              "if so, {}",
                              part_file(source, part).string(), saving_remedy(source)));
}

/// Parts of different meshes put the same node in different places, and parts of different
/// partitionings of one mesh have cells in common.
void check_saved_together(const Models &models, const MeshSource &source, MPI_Comm communicator) {
  const std::size_t n_ranks = n_ranks_of(communicator);
  Parcels<Claim> nodes(n_ranks), cells(n_ranks);
  for (const auto &[part, model] : models)
    for (std::size_t i = 0; i < model.node_numbers.size(); ++i) {
      const double *const x = &model.coordinates[3 * i];
      nodes[model.node_numbers[i] % n_ranks].push_back(
          {model.node_numbers[i], part, {x[0], x[1], x[2]}});
    }
  const auto are_apart = [](const Claim &a, const Claim &b) {
    const auto &[p, q] = std::tie(a.position, b.position);
    // One part may have been converted to text, which has 16 digits.
    return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) > 1e-14 * std::hypot(p[0], p[1], p[2]);
  };
  compare_claims(std::move(nodes), are_apart, "differ on the position of node", source,
                 communicator);

  for (const auto &[part, model] : models)
    for (const Entity &entity : model.of_cells)
      for (const ElementBlock &block : entity.blocks)
        for (const std::size_t tag : block.tags)
          cells[tag % n_ranks].push_back({tag, part, {}});
  compare_claims(
      std::move(cells), [](const Claim &, const Claim &) { return true; }, "both hold element",
      source, communicator);
  if (rank_of(communicator) == 0)
    doubt_old_parts(source);
}

/// The entities as drawn, without elements, in the order that the whole mesh has them in.
class Outline {
public:
  void add(const GmshModel &model) {
    for (const Entity &entity : model.of_cells)
      add(entity, of_cells);
    for (const Entity &entity : model.of_faces)
      add(entity, of_faces);
  }

  GmshModel as_model() const {
    GmshModel model;
    for (const auto &[key, entity] : of_cells)
      model.of_cells.push_back(entity);
    for (const auto &[key, entity] : of_faces)
      model.of_faces.push_back(entity);
    return model;
  }

  /// The number of an entity that two parts put in different groups, or else 0.
  int disputed_entity = 0;

private:
  void add(const Entity &entity, std::map<int, Entity> &known) {
    const auto &groups = known.emplace(entity.number, Entity{entity.number, {}, entity.groups, {}})
                             .first->second.groups;
    if (!std::equal(groups.begin(), groups.end(), entity.groups.begin(), entity.groups.end(),
                    [](const PhysicalGroup &a, const PhysicalGroup &b) {
                      return a.number == b.number && a.name == b.name;
                    }))
      disputed_entity = entity.number;
  }

  std::map<int, Entity> of_cells, of_faces;
};

GmshModel outline_of_whole(const Models &models, const MeshSource &source, MPI_Comm communicator) {
  Outline outline;
  for (const auto &[part, model] : models)
    outline.add(model);
  std::string bytes = packed(outline.as_model());
  Parcels<char> parcels(n_ranks_of(communicator));
  parcels[0].assign(bytes.begin(), bytes.end());
  for (const std::vector<char> &parcel : deliver(communicator, std::move(parcels)))
    if (!parcel.empty())
      outline.add(unpacked({parcel.data(), parcel.size()}));
  on_all_ranks(communicator, [&] {
    if (outline.disputed_entity != 0)
      throw InputError(fmt::format("{}: its parts differ on the physical groups of entity {}, so "
                                   "they were not saved together; {}",
                                   source.file.string(), outline.disputed_entity,
                                   saving_remedy(source)));
  });
  bytes = packed(outline.as_model());
  broadcast(communicator, bytes);
  return unpacked(bytes);
}

template <typename Item>
void move_onto(std::vector<Item> &all, std::vector<Item> more) {
  std::move(more.begin(), more.end(), std::back_inserter(all));
}

} // namespace

MeshExcerpt read_share(const MeshSource &source, const MeshUse &use, MPI_Comm communicator) {
  Models models;
  on_all_ranks(communicator, [&] {
    models = read_part_files(source, rank_of(communicator), n_ranks_of(communicator));
  });
  check_saved_together(models, source, communicator);
  GmshModel all = outline_of_whole(models, source, communicator);
  for (auto &[part, model] : models) {
    move_onto(all.node_numbers, std::move(model.node_numbers));
    move_onto(all.coordinates, std::move(model.coordinates));
    move_onto(all.of_cells, std::move(model.of_cells));
    move_onto(all.of_faces, std::move(model.of_faces));
  }
  MeshExcerpt share;
  on_all_ranks(communicator, [&] {
    share = read_excerpt(source, use, std::move(all));
    if (share.mesh.cells.empty())
      throw InputError(fmt::format("{}: the mesh has too few cells for {} ranks; use fewer",
                                   source.file.string(), n_ranks_of(communicator)));
  });
  std::sort(share.mesh.cells.begin(), share.mesh.cells.end(),
            [](const MeshCell &a, const MeshCell &b) { return a.number < b.number; });
  return share;
}

} // namespace remanence::internal
