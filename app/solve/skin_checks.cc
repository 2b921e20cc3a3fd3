#include "app/solve/skin_checks.h"

#include "material/core/names.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {

void warn_of_unresolved_conductors(const Record &record) {
  const Model &model = record.input.model;
  for (const SkinReading &skin : record.facts.skins) {
    const Region &region = model.regions[skin.region];
    if (skin.cell_width > skin.depth)
      warn(fmt::format(
          "{}: the cells of {} are coarser than its skin depth, so its loss and field "
          "are in doubt: about {:.2g} m against {:.2g} m, at {:.2g} Hz; refine towards "
          "its surface until a cell is thinner than {}",
          region.conductor->place, quote(region.name), skin.cell_width, skin.depth,
          skin.omega / (2 * pi), model.order == 1 ? "a quarter of that depth" : "that depth"));
  }
  for (const Coil &coil : model.coils)
    if (record.input.n_steps == 1 && model.is_solid(coil) &&
        model.coils[coil.leader].is_voltage_driven())
      warn(coil.place + ": in a single step its current rises from zero, so the heat of its solid "
                        "turn is not that of a direct current; add [time] with many steps, or give "
                        "a current");
  // The backward difference puts a sine's loss off by up to a third of the square of a step's
  // angle.
  constexpr double noticeable_error = 0.02;
  if (model.period > 0 && !record.facts.skins.empty())
    if (const double error = std::pow(2 * pi * record.input.time(1) / model.period, 2) / 3;
        error > noticeable_error)
      warn(fmt::format("{}: with {:.3g} steps a period, the loss in solid conductors may be off by "
                       "{:.0f} %; take more time.steps",
                       record.input.file.string(), model.period / record.input.time(1),
                       100 * error / (1 + error)));
}

} // namespace remanence::internal
