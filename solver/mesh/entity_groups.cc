#include "solver/mesh/entity_groups.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace remanence::internal {
namespace {

/// False if the elements do not come once for each of `n_groups`.
bool remove_copies(ElementBlock &block, const std::size_t n_groups) {
  std::set<std::vector<std::size_t>> seen;
  const std::size_t n_given = block.tags.size();
  block.keep_if([&](const std::size_t element) {
    const std::size_t *const first = &block.nodes[element * block.n_nodes];
    std::vector<std::size_t> corners(first, first + block.n_corners);
    std::sort(corners.begin(), corners.end());
    return seen.insert(std::move(corners)).second;
  });
  return n_given >= n_groups * block.tags.size();
}

void settle(std::vector<Entity> &entities, const int dim, const MshTraits &traits,
            const bool has_lost_groups, const std::string &file) {
  const bool has_groups = std::any_of(entities.begin(), entities.end(),
                                      [](const Entity &entity) { return !entity.groups.empty(); });
  for (Entity &entity : entities) {
    if (!has_groups && !has_lost_groups)
      entity.groups = {{std::to_string(entity.number), entity.number}};
    // Gmsh keeps groups by entity, so it cannot tell which element was in which.
    for (ElementBlock &block : entity.blocks)
      if (entity.groups.size() > 1 && !remove_copies(block, entity.groups.size()) &&
          traits.is_version_2)
        throw InputError(fmt::format("{}: elements of {} and of {} have the same elementary tag, "
                                     "as {} {}; give each group a tag of its own",
                                     file, quote(entity.groups[0].name),
                                     quote(entity.groups[1].name), entity_kind(dim),
                                     entity.number));
  }
}

std::set<int> numbers_named(const std::vector<Entity> &entities,
                            const std::vector<std::string> &names) {
  std::vector<PhysicalGroup> all;
  for (const Entity &entity : entities)
    all.insert(all.end(), entity.groups.begin(), entity.groups.end());
  std::set<int> numbers;
  for (const std::string &name : names)
    if (const std::size_t found = position_of(name, all); found < all.size())
      numbers.insert(all[found].number);
  return numbers;
}

/// A region is called after a group that it fills, or else after all that it lies in.
void name_regions(Mesh &mesh) {
  std::map<int, unsigned int> n_regions_in;
  for (const RegionOrigin &origin : mesh.origins)
    for (const PhysicalGroup &group : origin.groups)
      ++n_regions_in[group.number];
  for (const auto &[entity, groups] : mesh.origins) {
    const auto filled = std::find_if(groups.begin(), groups.end(), [&](const auto &group) {
      return n_regions_in[group.number] == 1;
    });
    mesh.regions.push_back(
        filled != groups.end()
            ? *filled
            : PhysicalGroup{fmt::to_string(fmt::join(names_of(groups), "+")), groups[0].number});
  }
}

} // namespace

void settle_groups(GmshModel &model, const Mesh &mesh) {
  // Numbers in the case would then be those of the lost groups, and not of entities.
  const bool has_lost_groups =
      model.traits.is_version_2 && model.traits.has_group_names && model.of_cells[0].groups.empty();
  settle(model.of_cells, mesh.dim, model.traits, has_lost_groups, mesh.name);
  settle(model.of_faces, mesh.dim - 1, model.traits, has_lost_groups, mesh.name);
}

std::vector<unsigned int> form_regions(const std::vector<Entity> &entities,
                                       const std::vector<std::string> &named, Mesh &mesh) {
  const std::set<int> used = numbers_named(entities, named);
  std::map<std::set<int>, unsigned int> region_of;
  std::vector<unsigned int> regions;
  for (const Entity &entity : entities) {
    if (entity.groups.empty())
      throw InputError(fmt::format("{0}: {1} {2} is in no physical group; add it to a Physical {1} "
                                   "or delete it (MSH 2.2 loses all groups if Mesh.SaveAll is set)",
                                   mesh.name, entity_kind(mesh.dim), entity.number));
    RegionOrigin origin{entity.number, {}};
    std::copy_if(entity.groups.begin(), entity.groups.end(), std::back_inserter(origin.groups),
                 [&](const PhysicalGroup &group) { return used.count(group.number) != 0; });
    if (origin.groups.empty())
      origin.groups = entity.groups;
    std::set<int> numbers;
    for (const PhysicalGroup &group : origin.groups)
      numbers.insert(group.number);
    const auto [entry, is_new] = region_of.emplace(numbers, mesh.origins.size());
    if (is_new)
      mesh.origins.push_back(origin);
    regions.push_back(entry->second);
  }
  name_regions(mesh);
  return regions;
}

} // namespace remanence::internal
