#include "material/commands/loop.h"

#include "material/catalogue/known_range.h"
#include "material/catalogue/registry.h"
#include "material/commands/quantity.h"
#include "material/core/plausibility.h"

#include <remanence/constants.h>
#include <remanence/internal/frame.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

Curves along_path(const FieldPath &path, const BuiltMaterial &built) {
  std::vector<std::string> components = {""};
  if (path.n_components > 1)
    components = path.n_components == 2 ? std::vector<std::string>{"x", "y"}
                                        : std::vector<std::string>{"x", "y", "z"};
  return {follow_path(built.law, path), path.times.empty() ? "point" : "t_s", components,
          components};
}

/// With its own axes as the mesh's, since the angle counts from them.
std::shared_ptr<const Law> unturned(BuiltMaterial built) {
  Parameters &parameters = built.material.parameters;
  if (parameters.count("axis") != 0 && parameters.count("stack_normal") != 0) {
    const Vector<3> normal =
        apply(Frame(parameters).rotation<3>(), direction(parameters, "stack_normal"));
    parameters["stack_normal"] = {normal[0], normal[1], normal[2]};
  }
  const bool had_axes = parameters.erase("axis") + parameters.erase("second_axis") > 0;
  return had_axes ? build_quietly(built.material) : built.law;
}

Curves round_loop(const Excitation &excitation, const BuiltMaterial &built) {
  Curves curves{run_loop(unturned(built), excitation),
                std::isfinite(excitation.period()) ? "t_s" : "cycle",
                {""},
                {""},
                excitation.is_rotating && excitation.is_B};
  if (excitation.is_rotating)
    curves.H_components = curves.B_components = {"x", "y"};
  else if (excitation.angle != 0)
    (excitation.is_B ? curves.H_components : curves.B_components).emplace_back("_across");
  return curves;
}

void warn_of_doubts(const Curves &curves, const Law &law, const std::string &name,
                    const std::optional<Excitation> &excitation) {
  const auto warn_that = [&](const std::string &doubt) { warn(name + ": " + doubt); };
  if (curves.loop.was_guarded)
    warn_that("the slope guard acted, so part of this result is not the plain law");
  if (!curves.loop.is_settled)
    warn_that(excitation && excitation->n_cycles == until_settled
                  ? fmt::format("the loop has not settled in {} cycles, so its figures are of a "
                                "lopsided or drifting cycle; set --cycles to run more",
                                most_settling_cycles)
                  : "the loop has not settled, so its figures are of a lopsided cycle; raise "
                    "--cycles");
  if (!curves.loop.is_resolved)
    warn_that("the loss still changes at a million steps a turn, so it may be off by more than "
              "0.2 %; try a weaker field");
  if (has_sheets(law) && curves.abscissa != "t_s")
    warn_that(fmt::format("the field is slow, so there is no eddy or excess loss; give {}",
                          excitation ? "--frequency" : "the path a column of time"));
  double largest_J = 0;
  for (const TracePoint &point : curves.loop.trace)
    largest_J =
        std::max(largest_J, std::hypot(point.B[0] - mu0 * point.H[0], point.B[1] - mu0 * point.H[1],
                                       point.B[2] - mu0 * point.H[2]));
  if (largest_J > largest_real_polarisation)
    warn_that(impossible_polarisation(largest_J));
}

void warn_beyond_data(const Curves &curves, Material material,
                      const std::optional<Excitation> &excitation, const std::string &name) {
  if (excitation) { // the material's axis as the trace sees it
    const double turn = excitation->is_rotating ? 0 : excitation->angle;
    material.parameters["axis"] = {std::cos(turn), -std::sin(turn)};
  }
  const std::vector<TracePoint> &trace = curves.loop.trace;
  for (const KnownLimit &limit : known_limits(material)) {
    double largest = limit.threshold;
    for (std::size_t i = 0; i < trace.size(); ++i) {
      Exposure point{trace[i].B, trace[i].H, 0, excitation ? 1 / excitation->period() : 0};
      if (curves.abscissa == "t_s" && i > 0 && trace[i].time > trace[i - 1].time)
        point.rate = norm(Vector<3>{trace[i].B} - Vector<3>{trace[i - 1].B}) /
                     (trace[i].time - trace[i - 1].time);
      largest = std::max(largest, limit.measure(point));
    }
    if (largest > limit.threshold)
      warn(name + ": " + limit.describe(largest));
  }
}

} // namespace

Excitation excitation_of(const LoopDrive &options) {
  if (options.amplitude.empty() && options.peak_B.empty())
    throw InputError("loop: there is nothing to drive the material; give --amplitude H, --peak-b B "
                     "or --path FILE");
  if (!std::isfinite(options.angle))
    throw InputError("--angle: give a finite number of degrees");
  const double peak_B = positive_quantity("--peak-b", options.peak_B, "T");
  if (peak_B > largest_real_polarisation)
    warn(fmt::format("--peak-b: {0:g} T is far past the saturation of any material; if it is in mT "
                     "or kG, write {0:g}mT or {0:g}kG",
                     peak_B));
  const bool is_B = peak_B > 0;
  return {is_B ? peak_B : positive_quantity("--amplitude", options.amplitude, "A/m"),
          options.angle * pi / 180,
          options.n_cycles,
          positive_quantity("--rate", options.rate, "A/m/s"),
          positive_quantity("--frequency", options.frequency, "Hz"),
          is_B,
          options.is_rotating};
}

Curves drive_round_loop(const BuiltMaterial &built, const std::string &name,
                        Excitation excitation) {
  // A plain loop's figures and table stay those of two cycles, on which scripts rely.
  if (excitation.n_cycles == until_settled && !excitation.is_B && !excitation.is_rotating &&
      !has_sheets(*built.law))
    excitation.n_cycles = Excitation().n_cycles;
  Curves curves = round_loop(excitation, built);
  warn_of_doubts(curves, *built.law, name, excitation);
  warn_beyond_data(curves, built.material, excitation, name);
  return curves;
}

Curves drive_along_path(const BuiltMaterial &built, const std::string &name,
                        const FieldPath &path) {
  Curves curves = along_path(path, built);
  warn_of_doubts(curves, *built.law, name, std::nullopt);
  warn_beyond_data(curves, built.material, std::nullopt, name);
  return curves;
}

} // namespace remanence::internal
