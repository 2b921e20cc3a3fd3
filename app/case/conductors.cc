#include "app/case/conductors.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {
namespace {

/// In S/m. The best copper in liquid helium has about 1e12.
constexpr double most_conductivity = 1e14;

bool has_region(const Coil &coil, const unsigned int region) {
  return std::count(coil.forward.begin(), coil.forward.end(), region) != 0 ||
         std::count(coil.backward.begin(), coil.backward.end(), region) != 0;
}

} // namespace

void read_conductor(const Setting &setting, const Mesh &mesh, const unsigned int region,
                    Case &result) {
  const auto given = setting.find("conductivity"), shorted = setting.find("shorted"),
             insulated = setting.find("insulated");
  if (!given) {
    if (const auto &stray = shorted ? shorted : insulated)
      stray->fail("this region does not conduct; give it a conductivity, or remove this");
    return;
  }
  if (mesh.dim == 3)
    given->fail("eddy currents in solid regions are solved only in planar and axisymmetric "
                "models; remove conductivity, or for laminations give thickness and resistivity");
  Conductor conductor{given->place(), given->quantity("S/m", Range::between(0, most_conductivity))};
  conductor.is_shorted =
      shorted ? shorted->flag() : result.model.geometry == Geometry::axisymmetric;
  conductor.is_short_stated = shorted.has_value();
  if (shorted && conductor.is_shorted)
    conductor.place_of_short = shorted->place();
  if (insulated && insulated->flag())
    conductor.insulation = find_regions(setting, setting.key(), mesh).front();
  if (conductor.conductivity == 0)
    return;
  if (conductor.conductivity < 1e-3)
    warn(given->place() + ": so little conductivity carries no eddy current to speak of; if "
                          "it is a resistivity, give its inverse, in S/m");
  if (result.materials[region].parameters.count("thickness") != 0)
    warn(given->place() + ": this material is a stack of sheets, which has eddy currents of its "
                          "own, so both are counted; for a solid region remove thickness and "
                          "resistivity, and for a laminated one remove conductivity");
  result.model.regions[region].conductor = conductor;
}

void check_solid_sides(const Setting &setting, const Coil &coil, const Model &model) {
  for (const auto *side : {&coil.forward, &coil.backward})
    for (const unsigned int region : *side) {
      const auto &conductor = model.regions[region].conductor;
      const std::string name = quote(model.regions[region].name);
      if (conductor.has_value() != model.is_solid(*side))
        setting.fail("only one of " + quote(model.regions[side->front()].name) + " and " + name +
                     " has a conductivity; a side of a coil is all solid or all stranded, so give "
                     "it to both or to neither");
      if (!conductor)
        continue;
      if (coil.turns != 1)
        setting.at("turns").fail(name + " has a conductivity, so it is one solid turn; write turns "
                                        "= 1, or for a stranded winding remove the conductivity");
      if (!conductor->place_of_short.empty())
        throw InputError(conductor->place_of_short + ": the coil " + quote(coil.name) +
                         " sets what flows in this region; remove shorted, and to short the coil "
                         "give it voltage = 0");
      for (const Coil &other : model.coils)
        if (has_region(other, region))
          setting.fail("the solid conductor " + name + " is already in the coil " +
                       quote(other.name) + "; keep it in one");
    }
}

} // namespace remanence::internal
