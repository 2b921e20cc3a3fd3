#include "benchmarks/support/ring.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

#include <fmt/format.h>

#include <cmath>

namespace remanence::benchmarks {
namespace {

constexpr int n_probes = 60;

/// Scattered, so that no mesh lines up with the probes.
double angle(const int probe) {
  return pi / 6 * std::fmod(0.3 + 0.618034 * probe, 1.0);
}

std::shared_ptr<const Law> law_of(const nlohmann::json &region) {
  Material material{region.at("law"), {}};
  for (const auto &[name, value] : region.at("parameters").items())
    if (value.is_string())
      material.parameters[name] = value.get<std::string>();
    else if (value.is_number())
      material.parameters[name] = value.get<double>();
    else if (value.at(0).is_number())
      material.parameters[name] = value.get<Value::Numbers>();
    else
      material.parameters[name] = value.get<Value::Columns>();
  return make_law(material);
}

} // namespace

RingFields solve_ring(const Path &case_file, const Path &folder, Words settings, const double rim) {
  std::vector<double> radii(n_probes);
  for (int p = 0; p < n_probes; ++p)
    radii[p] = 0.01 + (rim - 0.01) * (0.02 + 0.95 * p / (n_probes - 1));
  for (int p = 0; p < n_probes; ++p)
    settings.push_back(fmt::format("probes.p{}=[{}, {}]", p, radii[p] * std::cos(angle(p)),
                                   radii[p] * std::sin(angle(p))));
  const Solution run = solve(case_file, folder, settings);
  const auto law = law_of(run.summary.at("input").at("regions").at("ring"));
  RingFields fields{radii, {}, {}, {}, run["t_s"].size(), run.mean_iterations()};
  for (int p = 0; p < n_probes; ++p) {
    MaterialPoint point(law);
    for (std::size_t step = 0; step < fields.n_steps; ++step) {
      fields.H.push_back(12 * run["wire.current_A"][step] / (2 * pi * radii[p]));
      fields.point_law.push_back(point.apply_h({fields.H.back()}, run["t_s"][0])[0]);
      fields.solved.push_back(std::cos(angle(p)) * run[fmt::format("p{}.By_T", p)][step] -
                              std::sin(angle(p)) * run[fmt::format("p{}.Bx_T", p)][step]);
    }
  }
  return fields;
}

Plot RingFields::plot(const std::string &title) const {
  Plot result{title, "H (A/m)", "B (T)"};
  for (const int p : {0, n_probes - 1}) {
    Series law{fmt::format("point law, r = {:.1f} mm", 1e3 * radii[p])},
        elements{"finite elements"};
    elements.style = Series::Style::dots;
    law.colour = elements.colour = p == 0 ? 0 : 1;
    for (std::size_t i = p * n_steps; i < (p + 1) * n_steps; ++i) {
      law.add(H[i], point_law[i]);
      elements.add(H[i], solved[i]);
    }
    result.series.insert(result.series.end(), {law, elements});
  }
  return result;
}

} // namespace remanence::benchmarks
