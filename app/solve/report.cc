#include "app/solve/record.h"

#include "app/report/escape.h"
#include "app/report/plot.h"
#include "app/solve/energy_figures.h"
#include "app/solve/field_picture.h"
#include "app/solve/loss_table.h"
#include "app/solve/rotor_figures.h"
#include "app/solve/settling.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <fmt/format.h>

namespace remanence::internal {
namespace {

constexpr std::size_t most_probes_shown = 12;

const char *const style = R"(
body { font: 15px/1.5 sans-serif; color: #222; max-width: 1000px; margin: 2em auto; padding: 0 1em }
h1, td, p { overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.5em }
th { text-align: left; font-weight: normal; color: #555; padding-right: 2em }
svg { max-width: 100%; height: auto; vertical-align: top }
figure { display: inline-block; width: 470px; max-width: 100%; margin: 0 10px 1em 0; vertical-align: top }
img { width: 100%; max-height: 520px; object-fit: contain }
.scale { height: 12px; border: 1px solid #999 }
.ends { display: flex; justify-content: space-between; font-size: 13px }
.losses td, .losses thead th { text-align: right; padding: 0 0 0 1.2em; white-space: nowrap }
.losses .bar { display: flex; width: 120px; height: 12px }
.losses { display: block; overflow-x: auto }
@media (max-width: 760px) {
  .losses { font-size: 13px }
  .losses thead, .losses tbody { display: block }
  .losses tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(6.6em, 1fr)) }
  .losses tbody th { grid-column: 1 / -1; padding: .4em 0 0 }
  .losses tbody th:first-child { color: inherit; font-weight: bold }
  .losses td, .losses thead th { padding: 0; white-space: normal }
  .losses th:empty, .losses td:has(.bar) { display: none }
}
.key { display: inline-block; width: 10px; height: 10px; margin-right: .4em }
.failure, .warning { padding: .5em 1em; border-left: 4px solid #b00020; background: #fdecea }
.warning { border-color: #e69f00; background: #fff6e0 }
)";

std::string base64(const std::string &bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder =
      iterators::base64_from_binary<iterators::transform_width<std::string::const_iterator, 6, 8>>;
  return std::string(Encoder(bytes.begin()), Encoder(bytes.end()))
      .append((3 - bytes.size() % 3) % 3, '=');
}

template <typename X, typename Y>
Series trace(const Record &record, const std::string &label, const X &x, const Y &y) {
  Series series{label};
  for (std::size_t row = record.first_reported_row(); row < record.rows.size(); ++row)
    series.add(x(record.rows[row]), y(record.rows[row]));
  if (record.rows.size() == 1)
    series.style = Series::Style::dots;
  return series;
}

template <typename Y>
Series in_time(const Record &record, const std::string &label, const Y &y) {
  return trace(
      record, label, [](const Row &row) { return row.time; }, y);
}

std::string section(const std::string &heading, const std::vector<Plot> &plots) {
  std::string html;
  for (const Plot &plot : plots)
    if (!plot.series.empty())
      html += to_svg({plot});
  return html.empty() ? "" : "<h2>" + heading + "</h2>\n" + html;
}

std::string probe_section(const Record &record) {
  const std::vector<Probe> &probes = record.input.model.probes;
  std::vector<Plot> plots;
  for (std::size_t p = 0; p < std::min(probes.size(), most_probes_shown); ++p) {
    Plot loop{probes[p].name + ": loop", "H (A/m)", "B (T)"},
        wave{probes[p].name + ": waveform", "t (s)", "B (T)"};
    for (int i = 0; i < record.mesh.dim; ++i) {
      const std::string label = std::string(1, "xyz"[i]) + " component";
      const auto B = [&](const Row &row) { return row.observed.probes[p].B[i]; };
      loop.series.push_back(trace(
          record, label, [&](const Row &row) { return row.observed.probes[p].H[i]; }, B));
      wave.series.push_back(in_time(record, label, B));
    }
    plots.insert(plots.end(), {loop, wave});
  }
  return section("Probes", plots) +
         (probes.size() > most_probes_shown ? "<p>The other probes are in history.csv.</p>\n" : "");
}

std::string coil_section(const Record &record) {
  const Model &model = record.input.model;
  Plot currents{"Current", "t (s)", "i (A)"}, linkages{"Flux linkage", "t (s)", "linkage (Wb)"};
  Plot loops{"Linkage against current", "i (A)", "linkage (Wb)"},
      losses{"Loss", "t (s)", "loss so far (J)"};
  Plot emfs{"Induced voltage", "t (s)", "EMF (V)"};
  for (std::size_t c = 0; c < model.coils.size(); ++c) {
    if (model.has_emf())
      emfs.series.push_back(in_time(record, model.coils[c].name,
                                    [&](const Row &row) { return row.observed.emfs[c]; }));
    const auto current = [&](const Row &row) { return row.observed.currents[c]; };
    const auto linkage = [&](const Row &row) { return row.observed.linkages[c]; };
    currents.series.push_back(in_time(record, model.coils[c].name, current));
    linkages.series.push_back(in_time(record, model.coils[c].name, linkage));
    loops.series.push_back(trace(record, model.coils[c].name, current, linkage));
  }
  for (unsigned int r = 0; r < model.regions.size(); ++r)
    if (model.has_loss(r))
      losses.series.push_back(in_time(record, model.regions[r].name,
                                      [&](const Row &row) { return row.observed.losses[r]; }));
  Plot forces{"Force", "t (s)", "F (N)"};
  for (std::size_t b = 0; b < model.bodies.size(); ++b)
    for (int i = model.geometry == Geometry::axisymmetric ? 1 : 0; i < record.mesh.dim; ++i)
      forces.series.push_back(
          in_time(record, model.bodies[b].name + ", " + "xyz"[i],
                  [&](const Row &row) { return row.observed.wrenches[b].force[i]; }));
  return section("Coils, loss and force", {currents, linkages, emfs, loops, losses, forces});
}

std::string convergence_section(const Record &record) {
  Plot iterations{"Newton iterations", "t (s)", "iterations in the step"};
  iterations.series = {in_time(record, "", [](const Row &row) { return row.report.n_iterations; })};
  Plot residuals{"Final residual", "t (s)", "relative residual"};
  residuals.series = {
      in_time(record, "reached", [](const Row &row) { return row.report.residual; }),
      in_time(record, "tolerance",
              [&](const Row &) { return record.input.model.newton.tolerance; })};
  residuals.series[0].style = Series::Style::dots;
  residuals.logarithmic_y = true;
  return section("Convergence", {iterations, residuals});
}

std::string picture_section(const Record &record) {
  std::string html = record.pictures.empty()       ? ""
                     : record.pictures.size() == 1 ? "<h2>Field</h2>\n"
                                                   : "<h2>Field and loss</h2>\n";
  for (const FieldPicture &picture : record.pictures)
    html +=
        fmt::format(R"html(<figure><img alt="{0}" src="data:image/png;base64,{1}">
<div class="scale" style="background: linear-gradient(to right,{2})"></div>
<div class="ends"><span>0</span><span>{0}</span><span>{3:.3g} {4}{5}</span></div>
<figcaption>{6}. The view is {7:.3g} m by {8:.3g} m.</figcaption></figure>
)html",
                    picture.legend.quantity, base64(picture.png), colour_scale(), picture.largest,
                    picture.legend.unit, picture.exceeds_scale ? " or more" : "",
                    escape_markup(picture.caption), picture.size[0], picture.size[1]);
  return html;
}

std::string overview(const Record &record) {
  const Model &model = record.input.model;
  std::string html;
  if (!record.failure.empty())
    html += "<p class=\"failure\">" + escape_markup(record.failure) + "</p>\n";
  for (const std::string &warning : record.warnings)
    html += "<p class=\"warning\">" + escape_markup(warning) + "</p>\n";
  html += "<table>\n";
  const auto add = [&](const std::string &name, const std::string &value) {
    html += "<tr><th>" + escape_markup(name) + "</th><td>" + escape_markup(value) + "</td></tr>\n";
  };
  add("Mesh", fmt::format("{}: {}, {} cells, order {}, {} unknowns",
                          record.input.mesh_source.file.filename().string(),
                          geometry_words[static_cast<std::size_t>(model.geometry)],
                          record.facts.n_cells, model.order, record.facts.n_unknowns));
  add("Steps", fmt::format("{} of {}, with {:.2f} Newton iterations a step and {:.0f} cutbacks",
                           record.rows.size(), record.input.n_steps, record.mean_iterations(),
                           record.total(&StepReport::n_cutbacks)));
  if (record.settled)
    add("Settled", settled_text(record) + ". The plots are of that period.");
  add("Run", fmt::format("{:.1f} s on {} rank(s), Remanence {}", record.times.at("total"),
                         record.facts.hysteretic_cells_by_rank.size(), REMANENCE_VERSION));
  return html + "</table>\n";
}

} // namespace

std::string report_html(const Record &record) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1>
{2}</body></html>
)",
                     escape_markup(record.input.file.filename().string()), style,
                     overview(record) + picture_section(record) + loss_html(record) +
                         rotor_html(record) + probe_section(record) + coil_section(record) +
                         energy_html(record) + convergence_section(record));
}

} // namespace remanence::internal
