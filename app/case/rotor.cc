#include "app/case/rotor.h"

#include "app/case/keys.h"
#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/mesh/air_gap.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <set>

namespace remanence::internal {
namespace {

constexpr unsigned int max_sectors = 1000;

void require_plain_planar_mesh(const Setting &setting, const std::string &what,
                               const Case &result) {
  if (result.model.geometry != Geometry::planar)
    setting.fail(what + " needs a planar model; remove it, or set mesh.geometry = \"planar\"");
  if (result.model.adaptivity)
    setting.fail(what + " does not work with [adapt]; remove [adapt], and refine the mesh in Gmsh");
  if (result.mesh_source.n_parts > 1)
    setting.fail(what + " does not work with a mesh in parts; give the mesh in one file, and "
                        "remove mesh.parts");
}

/// An angle that wraps round, or is in degrees, turns the rotor through all of each leap.
void warn_of_leaps(const Case &result) {
  constexpr double abrupt = 5; // times the steps on both sides, and against their sense
  const auto turn_in = [&](const unsigned int step) {
    return (*result.angle)(result.time(step)) - (*result.angle)(result.time(step - 1));
  };
  for (unsigned int step = 1; step <= result.n_steps; ++step) {
    const double turn = turn_in(step);
    const auto is_dwarfed = [&](const double other) {
      return turn * other < 0 && std::abs(turn) > abrupt * std::abs(other);
    };
    if (std::abs(turn) > pi || (step > 1 && step < result.n_steps &&
                                is_dwarfed(turn_in(step - 1)) && is_dwarfed(turn_in(step + 1))))
      return warn(
          fmt::format("{}: it changes by {:.3g} rad in the step to t = {:g} s, and the rotor "
                      "is dragged through all of that, which spoils its work, EMF and loss; "
                      "give rad, let the angle run on without wrapping, or take more "
                      "time.steps",
                      result.angle->place(), turn, result.time(step)));
  }
}

void add_band_region(Mesh &mesh, Case &result) {
  PhysicalGroup group{"rotor band", 1};
  for (const RegionOrigin &origin : mesh.origins)
    for (const PhysicalGroup &other : origin.groups)
      group.number = std::max(group.number, other.number + 1);
  while (position_of(group.name, mesh.regions) < mesh.regions.size())
    group.name += '+';
  mesh.regions.push_back(group);
  mesh.origins.push_back({0, {group}});
  const BuiltMaterial air = find_material("air", "");
  result.materials.push_back(air.material);
  result.model.regions.push_back({group.name, air.law, {}, true, true});
}

} // namespace

std::optional<Setting> periodic_key(const Setting &boundary) {
  if (!boundary.is_table())
    return std::nullopt;
  const std::optional<Setting> periodic = boundary.find("periodic");
  return periodic ? periodic : boundary.find("antiperiodic");
}

void read_machine_settings(const Setting &root, Case &result) {
  Model &model = result.model;
  const std::vector<Setting> boundaries = root.entries_of("boundaries");
  bool has_periodic_sides = false;
  for (const Setting &boundary : boundaries)
    if (periodic_key(boundary)) {
      require_plain_planar_mesh(boundary, "a periodic boundary", result);
      has_periodic_sides = true;
    }
  for (const Setting &boundary : boundaries)
    if (has_periodic_sides && boundary.is_table() && boundary.find("B"))
      boundary.fail("an applied field does not work with periodic boundaries; mesh the whole "
                    "model, or drive the field with a coil");
  if (const auto sectors = root.at("mesh").find("sectors")) {
    model.n_sectors = sectors->count(1, max_sectors);
    if (model.n_sectors > 1 && !has_periodic_sides)
      sectors->fail("no boundary is periodic or antiperiodic, so the mesh is no sector; add such a "
                    "pair under [boundaries], or remove this key");
    model.depth *= model.n_sectors;
  }
  if (const auto rotor = root.find("rotor")) {
    rotor->allow_only(keys_of("rotor"));
    require_plain_planar_mesh(*rotor, "a rotor", result);
    result.angle.emplace(rotor->at("angle"), Column{"angle", "rad"});
    model.rotor = Rotor{rotor->place(), {}, (*result.angle)(0)};
    warn_of_leaps(result);
  }
}

void read_rotor_regions(const Setting &rotor, const Mesh &mesh, Case &result) {
  const Setting list = rotor.at("regions");
  std::set<unsigned int> regions;
  for (const Setting &item : list.items())
    for (const unsigned int region : find_regions(item, item.name(), mesh))
      regions.insert(region);
  if (regions.empty() || regions.size() == mesh.regions.size())
    list.fail("list the regions on one side of the air gap, and leave the others out");
  result.model.rotor->regions.assign(regions.begin(), regions.end());
}

void read_periodic_pair(const Setting &boundary, const Mesh &mesh, Case &result) {
  const Setting other = *periodic_key(boundary);
  boundary.allow_only({other.key()});
  const auto kind =
      other.key() == "periodic" ? Boundary::Kind::periodic : Boundary::Kind::antiperiodic;
  const std::array<unsigned int, 2> groups = {
      find_group(boundary, boundary.key(), mesh, mesh.boundaries),
      find_group(other, other.name(), mesh, mesh.boundaries)};
  if (groups[0] == groups[1])
    other.fail("this is the boundary itself; put the sector's other side in a Physical Curve of "
               "its own, and name that");
  std::vector<Boundary> &all = result.model.boundaries;
  for (const Boundary &earlier : all)
    if (earlier.group == groups[0] || earlier.group == groups[1])
      boundary.fail(
          quote(mesh.boundaries[earlier.group].name) +
          " has a condition already; a periodic pair takes one line, so remove the other");
  const auto first = static_cast<unsigned int>(all.size());
  all.push_back({boundary.place(), groups[0], kind, first + 1});
  all.push_back({boundary.place(), groups[1], kind, first});
  result.applied_B.resize(all.size());
}

void free_rotor(Mesh &mesh, Case &result, MPI_Comm communicator) {
  AirGap gap;
  on_root(communicator, [&] { gap = part_at_air_gap(mesh, result.model); });
  result.model.rotor->has_air_on_own_side = on_any_rank(communicator, gap.has_air_on_rotor);
  result.model.rotor->has_air_on_other_side = on_any_rank(communicator, gap.has_air_on_stator);
  if (on_any_rank(communicator, gap.has_band))
    add_band_region(mesh, result);
}

} // namespace remanence::internal
