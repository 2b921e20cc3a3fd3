#include "app/case/case.h"

#include "material/core/names.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {

const std::vector<std::string> boundary_words = {"flux-parallel", "flux-normal"};

namespace {

class PhysicsReader {
public:
  PhysicsReader(const Setting &root, const Mesh &mesh, Case &result)
      : root(root), mesh(mesh), result(result), model(result.model) {}

  void read() {
    for (const Setting &table : root.entries_of("materials"))
      materials.emplace(table.key(), build_material(table));
    model.regions.resize(mesh.regions.size());
    result.materials.resize(mesh.regions.size());
    for (const Setting &region : root.entries_of("regions"))
      read_region(region);
    for (const Setting &coil : root.entries_of("coils"))
      read_coil(coil);
    for (unsigned int region = 0; region < mesh.regions.size(); ++region)
      if (!model.regions[region].law)
        root.find("regions").value_or(root).fail(
            fmt::format("the mesh's region {} has no material; add it under [regions], as \"air\" "
                        "if it is not magnetic",
                        quote(mesh.regions[region].name)));
    for (const Setting &boundary : root.entries_of("boundaries"))
      read_boundary(boundary);
  }

private:
  unsigned int find_group(const Setting &setting, const std::string &name,
                          const std::vector<PhysicalGroup> &groups) const {
    for (const bool by_number : {false, true})
      for (unsigned int i = 0; i < groups.size(); ++i)
        if (name == (by_number ? std::to_string(groups[i].number) : groups[i].name))
          return i;
    const std::vector<std::string> kinds = {"Curve", "Surface", "Volume"};
    const std::string &kind = kinds[mesh.dim - (&groups == &mesh.regions ? 1 : 2)];
    setting.fail(fmt::format("{} has no Physical {} {}; {}", mesh.name, kind, quote(name),
                             groups.empty() ? "add one in Gmsh" : suggest(name, names_of(groups))));
  }

  void assign(const unsigned int region, const BuiltMaterial &built) {
    model.regions[region] = {mesh.regions[region].name, built.law};
    result.materials[region] = built.material;
  }

  const BuiltMaterial &material_named(const Setting &setting) {
    const std::string name = setting.text();
    if (materials.count(name) == 0) {
      std::vector<std::string> known;
      for (const auto &entry : materials)
        known.push_back(entry.first);
      materials.emplace(name, setting.locating_errors([&] {
        return find_material(name, result.file.parent_path(), known);
      }));
    }
    return materials.at(name);
  }

  void read_region(const Setting &setting) {
    const unsigned int region = find_group(setting, setting.key(), mesh.regions);
    if (model.regions[region].law)
      setting.fail("this region is listed by name and by number; keep one");
    const BuiltMaterial built =
        !setting.is_table() ? material_named(setting)
                            : build_material(setting, material_named(setting.at("material")),
                                             {"material", "magnetised"});
    setting.locating_errors([&] { built.law->check_components(mesh.dim); });
    assign(region, built);
    if (const auto direction = setting.is_table() ? setting.find("magnetised") : std::nullopt)
      read_magnetisation(*direction, region);
  }

  void read_magnetisation(const Setting &setting, const unsigned int region) {
    constexpr double saturating_field = 1e7;
    if (!model.has_memory(region))
      setting.fail("this material has no memory; for a magnet, give a linear law a remanence");
    std::vector<double> direction = setting.quantities("");
    const bool fits = direction.size() == static_cast<std::size_t>(mesh.dim);
    direction.resize(3);
    const double length = std::hypot(direction[0], direction[1], direction[2]);
    if (!fits || length == 0)
      setting.fail(fmt::format("give a direction with {} components, not all zero", mesh.dim));
    for (std::size_t i = 0; i < direction.size(); ++i)
      model.regions[region].magnetising_field[i] = saturating_field * (direction[i] / length);
  }

  std::vector<unsigned int> read_side(const Setting &coil, const std::string &key,
                                      std::vector<unsigned int> &used) {
    std::vector<unsigned int> side;
    const auto list = coil.find(key);
    for (const Setting &item : list ? list->items() : std::vector<Setting>()) {
      const unsigned int region = find_group(item, item.name(), mesh.regions);
      if (std::count(used.begin(), used.end(), region) != 0)
        item.fail(quote(item.name()) + " is in this coil twice; keep one");
      used.push_back(region);
      side.push_back(region);
      if (!model.regions[region].law)
        assign(region, find_material("air", ""));
    }
    return side;
  }

  void read_coil(const Setting &setting) {
    setting.allow_only({"turns", "forward", "backward", "current"});
    Coil &coil = model.coils.emplace_back();
    coil.name = setting.key();
    coil.turns = setting.at("turns").quantity("", Range::above(0));
    std::vector<unsigned int> used;
    coil.forward = read_side(setting, "forward", used);
    coil.backward = read_side(setting, "backward", used);
    if (used.empty())
      setting.fail(
          "this coil has no regions; add forward = [\"name\"], and backward for its return");
    result.currents.emplace_back(setting.at("current"), Column{"current", "A"});
  }

  std::vector<Waveform> read_applied_field(const Setting &setting) const {
    setting.allow_only({"B"});
    const Setting field = setting.at("B");
    std::vector<Waveform> components;
    for (const Setting &component : field.items())
      components.emplace_back(component, Column{"B", "T"});
    if (components.size() != static_cast<std::size_t>(mesh.dim))
      field.fail(
          fmt::format("give {} components, each a number, an expression or a file", mesh.dim));
    for (unsigned int step = 0; model.geometry == Geometry::axisymmetric && step <= result.n_steps;
         ++step)
      if (components[0](result.time(step)) != 0)
        field.fail("a uniform field has no radial part; write B = [0, axial]");
    return components;
  }

  void read_boundary(const Setting &setting) {
    Boundary boundary{setting.place(), find_group(setting, setting.key(), mesh.boundaries),
                      Boundary::Kind::applied_field};
    if (setting.is_text())
      boundary.kind = static_cast<Boundary::Kind>(setting.choice(boundary_words));
    else if (!setting.is_table())
      setting.fail(R"(write "flux-parallel", "flux-normal", or a field such as { B = [0, 0.1] })");
    model.boundaries.push_back(boundary);
    result.applied_B.push_back(setting.is_table() ? read_applied_field(setting)
                                                  : std::vector<Waveform>());
  }

  const Setting &root;
  const Mesh &mesh;
  Case &result;
  Model &model;
  std::map<std::string, BuiltMaterial> materials;
};

} // namespace

void read_physics(const Setting &root, const Mesh &mesh, Case &result) {
  PhysicsReader(root, mesh, result).read();
}

} // namespace remanence::internal
