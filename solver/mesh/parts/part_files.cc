#include "solver/mesh/parts/part_files.h"

#include "solver/mesh/cell_shape.h"
#include "solver/mesh/gmsh_session.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

namespace remanence::internal {
namespace {

bool is_missing(const std::filesystem::path &file) {
  std::error_code ignored;
  return status(file, ignored).type() == std::filesystem::file_type::not_found;
}

GmshModel read_part_file(const MeshSource &whole, const unsigned int part) {
  MeshSource source = whole;
  source.file = part_file(whole, part);
  const auto fail = [&](const std::string &cause, const std::string &remedy) {
    throw InputError(fmt::format("{}: {}; {}", source.file.string(), cause, remedy));
  };
  if (is_missing(source.file))
    fail(fmt::format("part {} of {} is missing", part, whole.n_parts),
         "put it where every rank sees it, or " + saving_remedy(whole));
  GmshModel model = run_gmsh(source);
  if (model.traits.is_version_2)
    fail("a part in MSH 2.2 does not tell how many parts there are",
         saving_remedy(whole) + " -format msh41");
  if (model.traits.n_partitions == 0)
    fail("it is a whole mesh, and not a part of one", saving_remedy(whole));
  if (model.traits.n_partitions != whole.n_parts)
    fail(fmt::format("it is one of {} parts, but mesh.parts is {}", model.traits.n_partitions,
                     whole.n_parts),
         "correct that, or " + saving_remedy(whole));
  for (const Entity &entity : model.of_cells)
    for (const int partition : entity.partitions)
      if (partition != static_cast<int>(part))
        fail(fmt::format("it should be part {}, but holds cells of part {}", part, partition),
             saving_remedy(whole));
  return model;
}

/// Each node's coordinate along the longest side of the box round them all.
std::unordered_map<std::size_t, double> heights_of_nodes(const GmshModel &model) {
  const auto position = [&](const std::size_t node) {
    const double *const x = &model.coordinates[3 * node];
    return std::isfinite(x[0] + x[1] + x[2]) ? Xyz{{x[0], x[1], x[2]}} : Xyz(); // refused later
  };
  Box box;
  for (std::size_t node = 0; node < model.node_numbers.size(); ++node)
    box.add(position(node));
  const Position sides = (Xyz{box.upper} - Xyz{box.lower}).entries;
  const auto axis = std::max_element(sides.begin(), sides.end()) - sides.begin();
  std::unordered_map<std::size_t, double> heights;
  for (std::size_t node = 0; node < model.node_numbers.size(); ++node)
    heights[model.node_numbers[node]] = position(node).entries[axis];
  return heights;
}

/// Cuts the cells across their longest direction into `n_slices` of equal count, and keeps those
/// from `first` up to `end`.
void keep_slices(GmshModel &model, const std::size_t first, const std::size_t end,
                 const std::size_t n_slices) {
  std::unordered_map<std::size_t, double> heights = heights_of_nodes(model);
  std::vector<std::pair<double, std::size_t>> cells;
  for (const Entity &entity : model.of_cells)
    for (const ElementBlock &block : entity.blocks)
      for (std::size_t start = 0; start < block.nodes.size(); start += block.n_nodes) {
        double sum = 0;
        for (int corner = 0; corner < block.n_corners; ++corner)
          sum += heights[block.nodes[start + corner]];
        cells.emplace_back(sum / block.n_corners, cells.size());
      }
  std::sort(cells.begin(), cells.end());
  std::vector<bool> is_kept(cells.size());
  for (std::size_t i = cells.size() * first / n_slices; i < cells.size() * end / n_slices; ++i)
    is_kept[cells[i].second] = true;
  std::size_t next = 0;
  for (Entity &entity : model.of_cells)
    for (ElementBlock &block : entity.blocks)
      block.keep_if([&](std::size_t /*element*/) -> bool { return is_kept[next++]; });
}

} // namespace

std::filesystem::path part_file(const MeshSource &source, const unsigned int part) {
  return source.file.parent_path() / fmt::format("{}_{}.msh", source.file.stem().string(), part);
}

void check_not_in_parts(const MeshSource &source) {
  if (source.file.extension() == ".msh" && is_missing(source.file) &&
      !is_missing(part_file(source, 1)))
    throw InputError(fmt::format("{}: there is no such file, but there is {}; set mesh.parts to "
                                 "the number of such parts",
                                 source.file.string(), part_file(source, 1).filename().string()));
}

std::string saving_remedy(const MeshSource &source) {
  return fmt::format("save all parts again in one run of gmsh -part {} -part_split -o {}",
                     source.n_parts, source.file.filename().string());
}

std::map<unsigned int, GmshModel> read_part_files(const MeshSource &source, const std::size_t rank,
                                                  const std::size_t n_ranks) {
  // Each part has a slice for every rank, so each rank takes as many slices as there are parts.
  const std::size_t first = rank * source.n_parts, end = first + source.n_parts;
  std::map<unsigned int, GmshModel> models;
  for (std::size_t start = first - first % n_ranks; start < end; start += n_ranks) {
    const auto part = static_cast<unsigned int>(1 + start / n_ranks);
    GmshModel &model = models[part] = read_part_file(source, part);
    if (start < first || start + n_ranks > end)
      keep_slices(model, std::max(first, start) - start, std::min(end - start, n_ranks), n_ranks);
  }
  return models;
}

} // namespace remanence::internal
