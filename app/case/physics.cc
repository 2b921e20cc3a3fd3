#include "app/case/case.h"

#include "app/case/conductors.h"
#include "app/case/keys.h"
#include "app/case/rotor.h"
#include "app/case/texture.h"
#include "app/case/windings.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/plausibility.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {

const std::vector<std::string> boundary_words = {"flux-parallel", "flux-normal", "open"};

namespace {

class PhysicsReader {
public:
  PhysicsReader(const Setting &root, const Mesh &mesh, Case &result)
      : root(root), mesh(mesh), result(result), model(result.model) {}

  void read() {
    for (const Setting &table : root.entries_of("materials"))
      materials.emplace(table.key(), build_material(table, {}, varying_keys(table)));
    model.regions.resize(mesh.regions.size());
    result.materials.resize(mesh.regions.size());
    for (const Setting &region : root.entries_of("regions"))
      read_region(region);
    read_coils(root, mesh, result);
    for (const Coil &coil : model.coils)
      for (const unsigned int region : coil.regions())
        if (!model.regions[region].law)
          assign(region, find_material("air", ""));
    for (unsigned int region = 0; region < mesh.regions.size(); ++region)
      if (!model.regions[region].law)
        fail_without_material(region);
    for (const Setting &boundary : root.entries_of("boundaries"))
      read_boundary(boundary);
    if (model.rotor)
      read_rotor_regions(root.at("rotor"), mesh, result);
    for (const Setting &body : root.entries_of("forces"))
      read_body(body);
    if (model.wants_inductances)
      check_inductances(root.at("output").at("inductances"));
  }

private:
  void check_inductances(const Setting &setting) const {
    constexpr std::size_t max_series = 50; // each pair has two columns
    if (model.coils.empty() || model.leaders().size() > max_series)
      setting.fail(
          fmt::format("it needs 1 to {} coils with a drive of their own; remove it", max_series));
    for (unsigned int region = 0; region < model.regions.size(); ++region)
      if (!model.loss_kinds(region).empty())
        setting.fail("the eddy currents in " + quote(model.regions[region].name) +
                     " would make an inductance depend on the length of a step; remove this key, "
                     "or those currents");
  }

  void assign(const unsigned int region, const BuiltMaterial &built) {
    model.regions[region] = {mesh.regions[region].name, built.law};
    result.materials[region] = built.material;
    const auto is_all = [&](const char *name, double value, double tolerance) {
      const Value::Numbers &numbers = built.material.parameters.at(name).numbers();
      return std::all_of(numbers.begin(), numbers.end(),
                         [&](double number) { return std::abs(number - value) <= tolerance; });
    };
    model.regions[region].limits = known_limits(built.material);
    // An effect with memory, as sheets have, makes the tangent depend on the step.
    model.regions[region].is_linear = built.material.law == "linear" && !model.has_memory(region);
    // Air, copper and aluminium are all within 3e-5 of vacuum.
    model.regions[region].is_vacuum =
        model.regions[region].is_linear && is_all("mu_r", 1, 1e-3) && is_all("remanence", 0, 0);
  }

  const BuiltMaterial &material_named(const Setting &setting) {
    const std::string name = setting.text();
    if (materials.count(name) == 0) {
      std::vector<std::string> known;
      known.reserve(materials.size());
      for (const auto &entry : materials)
        known.push_back(entry.first);
      materials.emplace(name, setting.locating_errors([&] {
        return find_material(name, result.file.parent_path(), known);
      }));
    }
    return materials.at(name);
  }

  std::string in_both(const unsigned int region, const std::string &one,
                      const std::string &other) const {
    return fmt::format("{} {} is in both {} and {}", entity_kind(mesh.dim),
                       mesh.origins[region].entity, quote(one), quote(other));
  }

  [[noreturn]] void fail_without_material(const unsigned int region) const {
    const std::vector<PhysicalGroup> &groups = mesh.origins[region].groups;
    root.find("regions").value_or(root).fail(
        (groups.size() > 1
             ? in_both(region, groups[0].name, groups[1].name) +
                   ", and neither has a material; add one"
             : "the mesh's region " + quote(groups[0].name) + " has no material; add it") +
        " under [regions], as \"air\" if it is not magnetic");
  }

  /// Two groups may both list what they share if they name the same material.
  void check_agreement(const Setting &earlier, const Setting &setting,
                       const unsigned int region) const {
    const std::vector<PhysicalGroup> &groups = mesh.origins[region].groups;
    if (position_of(earlier.key(), groups) == position_of(setting.key(), groups))
      setting.fail("this region is listed by name and by number; keep one");
    if (!earlier.is_text() || !setting.is_text() || earlier.text() != setting.text())
      setting.fail(fmt::format("{}, which are given different materials; list one of them, or keep "
                               "it in one Physical {}",
                               in_both(region, earlier.key(), setting.key()),
                               entity_kind(mesh.dim)));
  }

  void read_region(const Setting &setting) {
    for (const unsigned int region : find_regions(setting, setting.key(), mesh))
      if (const auto [entry, is_new] = listed.emplace(region, setting); is_new)
        read_material(setting, region);
      else
        check_agreement(entry->second, setting, region);
  }

  void read_material(const Setting &setting, const unsigned int region) {
    const Setting name = setting.is_table() ? setting.at("material") : setting;
    const BuiltMaterial &base = material_named(name);
    const std::optional<Setting> tables = root.find("materials");
    const auto [built, texture] = read_textured_material(
        setting, base, tables ? tables->find(name.text()) : std::nullopt, model.geometry);
    setting.locating_errors([&] { built.law->check_components(mesh.dim); });
    assign(region, built);
    model.regions[region].texture = texture;
    if (texture.remanence)
      model.regions[region].is_vacuum = false;
    if (setting.is_table())
      read_conductor(setting, mesh, region, result);
    if (const auto direction = setting.is_table() ? setting.find("magnetised") : std::nullopt)
      read_magnetisation(*direction, region);
  }

  void read_magnetisation(const Setting &setting, const unsigned int region) {
    // What an effect remembers has gone by the time the run starts.
    if (build_quietly(without_effects(result.materials[region]))->state_names(1).empty())
      setting.fail(
          result.materials[region].law == "curve"
              ? "a curve has no memory, and a magnet's is magnetised already; give its "
                "direction as `axis` instead, as in { material = ..., axis = [0, 1] }"
              : "this material has no memory; for a magnet, give a linear law a remanence");
    if (model.regions[region].texture.magnetising_field)
      return;
    const Position direction = read_direction(setting, mesh.dim);
    for (std::size_t i = 0; i < direction.size(); ++i)
      model.regions[region].magnetising_field[i] = saturating_field * direction[i];
  }

  void read_body(const Setting &setting) {
    if (setting.is_table())
      setting.allow_only(keys_of("forces"));
    Body body{setting.key(), setting.place(), {}, {}};
    for (const Setting &item : (setting.is_table() ? setting.at("regions") : setting).items())
      for (const unsigned int region : find_regions(item, item.name(), mesh))
        body.regions.push_back(region);
    if (body.regions.empty())
      setting.fail("list the regions of this body");
    if (setting.is_table() && setting.find("about"))
      body.about = read_position(setting.at("about"), mesh.dim);
    model.bodies.push_back(body);
  }

  std::vector<Waveform> read_applied_field(const Setting &setting) const {
    setting.allow_only(keys_of("boundaries"));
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
    if (periodic_key(setting))
      return read_periodic_pair(setting, mesh, result);
    Boundary boundary{setting.place(), find_group(setting, setting.key(), mesh, mesh.boundaries),
                      Boundary::Kind::applied_field};
    if (setting.is_text())
      boundary.kind = static_cast<Boundary::Kind>(setting.choice(boundary_words));
    else if (!setting.is_table())
      setting.fail(
          R"(write "flux-parallel", "flux-normal", "open", a field such as { B = [0, 0.1] }, )"
          R"(or a pair such as { periodic = "left" })");
    else if (const auto open = setting.find("open"); open && open->flag())
      boundary.kind = Boundary::Kind::open;
    model.boundaries.push_back(boundary);
    result.applied_B.push_back(setting.is_table() ? read_applied_field(setting)
                                                  : std::vector<Waveform>());
  }

  const Setting &root;
  const Mesh &mesh;
  Case &result;
  Model &model;
  std::map<std::string, BuiltMaterial> materials;
  std::map<unsigned int, Setting> listed; ///< by region
};

} // namespace

unsigned int find_group(const Setting &setting, const std::string &name, const Mesh &mesh,
                        const std::vector<PhysicalGroup> &groups) {
  if (const std::size_t found = position_of(name, groups); found < groups.size())
    return found;
  const std::string kind = entity_kind(mesh.dim - (&groups == &mesh.boundaries ? 1 : 0));
  const bool has_names = std::any_of(groups.begin(), groups.end(), [](const auto &group) {
    return group.name != std::to_string(group.number);
  });
  setting.fail(fmt::format("{} has no Physical {} {}; {}", mesh.name, kind, quote(name),
                           groups.empty() ? "add one in Gmsh"
                           : has_names    ? suggest(name, names_of(groups))
                                          : "add one in Gmsh, or give a number: " +
                                             suggest(name, names_of(groups))));
}

std::vector<unsigned int> find_regions(const Setting &setting, const std::string &name,
                                       const Mesh &mesh) {
  std::vector<PhysicalGroup> groups;
  std::map<int, std::vector<unsigned int>> regions_in;
  for (unsigned int region = 0; region < mesh.origins.size(); ++region)
    for (const PhysicalGroup &group : mesh.origins[region].groups) {
      if (regions_in.count(group.number) == 0)
        groups.push_back(group);
      regions_in[group.number].push_back(region);
    }
  return regions_in.at(groups[find_group(setting, name, mesh, groups)].number);
}

MeshUse read_mesh_use(const Setting &root, const Case &settings) {
  MeshUse use{slot_names(root, settings), settings.model.geometry == Geometry::axisymmetric,
              settings.model.rotor.has_value()};
  const auto add = [&](const std::optional<Setting> &names) {
    for (const Setting &item : names ? names->items() : std::vector<Setting>())
      use.region_names.push_back(item.name());
  };
  for (const Setting &region : root.entries_of("regions"))
    use.region_names.push_back(region.key());
  for (const Setting &coil : root.entries_of("coils"))
    for (const char *side : {"forward", "backward", "regions"})
      add(coil.find(side));
  for (const Setting &body : root.entries_of("forces"))
    add(body.is_table() ? body.find("regions") : body);
  if (use.has_rotor)
    add(root.at("rotor").find("regions"));
  return use;
}

void read_physics(const Setting &root, const Mesh &mesh, Case &result) {
  PhysicsReader(root, mesh, result).read();
}

} // namespace remanence::internal
