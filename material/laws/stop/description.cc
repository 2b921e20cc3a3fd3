#include "material/core/tangent.h"
#include "material/laws/stop/stop.h"

#include <remanence/constants.h>
#include <remanence/internal/kernel_law.h>
#include <remanence/material.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// H rises along every line through the origin, but very unequal axes can make it fall across one.
std::vector<std::string> doubts_about_turning(const StopShapes &shapes) {
  const auto law = kernel_law(StopKernel(shapes));
  constexpr int n_sizes = 24, angle_step = 15;
  for (int size = 1; size <= n_sizes && !shapes.is_isotropic; ++size)
    for (int degrees = 0; degrees <= 90; degrees += angle_step) {
      const double B = shapes.Bs * size / n_sizes, angle = degrees * pi / 180;
      MaterialPoint point(law, 2);
      point.apply_b({B * std::cos(angle), B * std::sin(angle)});
      if (!is_positive_definite(tangent_of(point, 2), 2))
        return {fmt::format("the two axes differ so much that H falls as B turns, at {:.2g} T and "
                            "{} degrees; a solve may be slow there, or have several answers",
                            B, degrees)};
    }
  return {};
}

} // namespace

std::vector<std::string> StopKernel::state_names(const unsigned int n_components) const {
  std::vector<std::string> names;
  for (std::size_t k = 0; k <= shapes.stops.size(); ++k)
    for (unsigned int i = 1; i <= n_components; ++i)
      names.push_back(k == 0 ? fmt::format("B_{}", i) : fmt::format("s{}_{}", k, i));
  return names;
}

LawDescription describe_stop() {
  const auto table = [](const char *name, std::vector<Column> columns, const char *meaning) {
    Parameter parameter = Parameter::table(name, std::move(columns), meaning);
    parameter.range = Range::at_least(0);
    return parameter;
  };
  return {
      "stop", "A sum of stop operators: closed minor loops, and the right loss at every amplitude.",
      Frame::appended_to(
          {Parameter{"Bs", Parameter::Kind::number, "T", Range::above(0),
                     "The saturation polarisation, at which rotational loss has faded."},
           table("curve", curve_columns(), "The part of H that has no memory."),
           table("stops", stop_columns(),
                 "For each stop, its radius, and the field with which it slides in each sixth of "
                 "Bs and just beyond."),
           table("curve_across", curve_columns(), "`curve` across the first axis, if it differs.")
               .optional(),
           table("stops_across", stop_columns(), "`stops` across the first axis, if they differ.")
               .optional()}),
      [](const Parameters &parameters) {
        const StopShapes shapes = StopShapes::of(parameters);
        StopKernel kernel(shapes);
        kernel.doubts = doubts_about_turning(shapes);
        return kernel_law(std::move(kernel), Frame(parameters));
      }};
}

} // namespace remanence::internal
