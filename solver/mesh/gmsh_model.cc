#include "solver/mesh/gmsh_model.h"

#include "material/io/text_file.h"

#include <gmsh.h>

#include <algorithm>
#include <cstring>

namespace remanence::internal {
namespace {

std::vector<ElementBlock> blocks_of(const int dim, const int entity) {
  std::vector<int> types;
  std::vector<std::vector<std::size_t>> elements, nodes;
  gmsh::model::mesh::getElements(types, elements, nodes, dim, entity);
  std::vector<ElementBlock> blocks;
  for (std::size_t i = 0; i < types.size(); ++i) {
    ElementBlock block;
    int own_dim = 0;
    gmsh::model::mesh::getElementProperties(types[i], block.type_name, own_dim, block.order,
                                            block.n_nodes, block.reference_nodes, block.n_corners);
    block.tags = std::move(elements[i]);
    block.nodes = std::move(nodes[i]);
    blocks.push_back(std::move(block));
  }
  return blocks;
}

std::vector<PhysicalGroup> groups_of(const int dim, const int entity) {
  std::vector<int> numbers;
  gmsh::model::getPhysicalGroupsForEntity(dim, entity, numbers);
  std::vector<PhysicalGroup> groups;
  for (const int signed_number : numbers) {
    const int number = std::abs(signed_number);
    if (number == 0 || std::any_of(groups.begin(), groups.end(),
                                   [&](const auto &group) { return group.number == number; }))
      continue;
    std::string name;
    gmsh::model::getPhysicalName(dim, number, name);
    groups.push_back({name.empty() ? std::to_string(number) : as_utf8(name), number});
  }
  return groups;
}

std::vector<Entity> entities_of(const int dim) {
  gmsh::vectorpair all;
  gmsh::model::getEntities(all, dim);
  std::vector<Entity> entities;
  for (const auto &[own_dim, tag] : all) {
    std::string type;
    int parent_dim = -1, parent = -1;
    gmsh::model::getType(dim, tag, type);
    gmsh::model::getParent(dim, tag, parent_dim, parent);
    // A border between partitions carries the groups of the entity that it cuts.
    if (type.rfind("Ghost", 0) == 0 || parent_dim > dim)
      continue;
    Entity entity{parent_dim == dim ? parent : tag, {}, groups_of(dim, tag), blocks_of(dim, tag)};
    gmsh::model::getPartitions(dim, tag, entity.partitions);
    if (!entity.blocks.empty())
      entities.push_back(std::move(entity));
  }
  return entities;
}

/// Passes every byte of a model through `Copy`, which either stores it or fills it in.
template <typename Copy>
struct Archive {
  Copy copy;

  template <typename... Items>
  void each(Items &...items) {
    (one(items), ...);
  }
  void one(GmshModel &x) {
    each(x.error, x.traits, x.node_numbers, x.coordinates, x.of_cells, x.of_faces);
  }
  void one(Entity &x) { each(x.number, x.partitions, x.groups, x.blocks); }
  void one(PhysicalGroup &x) { each(x.name, x.number); }
  void one(ElementBlock &x) {
    each(x.type_name, x.order, x.n_nodes, x.n_corners, x.reference_nodes, x.tags, x.nodes);
  }
  template <typename Item>
  void one(Item &item) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      copy(&item, sizeof item);
    } else {
      std::size_t size = item.size();
      one(size);
      item.resize(size);
      if constexpr (!std::is_arithmetic_v<typename Item::value_type>)
        for (auto &entry : item)
          one(entry);
      else if (size > 0)
        copy(item.data(), size * sizeof item[0]);
    }
  }
};

} // namespace

void ElementBlock::keep_if(const std::function<bool(std::size_t)> &is_kept) {
  std::vector<std::size_t> kept_tags, kept_nodes;
  for (std::size_t element = 0; element < tags.size(); ++element)
    if (is_kept(element)) {
      const std::size_t *const first = &nodes[element * n_nodes];
      kept_tags.push_back(tags[element]);
      kept_nodes.insert(kept_nodes.end(), first, first + n_nodes);
    }
  tags = std::move(kept_tags);
  nodes = std::move(kept_nodes);
}

GmshModel current_gmsh_model(const int dim) {
  GmshModel model;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(model.node_numbers, model.coordinates, unused, -1, -1, false, false);
  model.of_cells = entities_of(dim);
  model.of_faces = entities_of(dim - 1);
  return model;
}

std::string packed(GmshModel model) {
  std::string bytes;
  const auto store = [&](const void *data, std::size_t size) {
    bytes.append(static_cast<const char *>(data), size);
  };
  Archive<decltype(store)>{store}.one(model);
  return bytes;
}

GmshModel unpacked(std::string_view bytes) {
  GmshModel model;
  const auto fill = [&](void *data, std::size_t size) {
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  };
  Archive<decltype(fill)>{fill}.one(model);
  return model;
}

} // namespace remanence::internal
