#include "app/solve/loss_table.h"

#include "app/report/escape.h"
#include "app/solve/loss_figures.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {
namespace {

const char *colour_of_kind(const std::size_t kind) {
  constexpr std::array colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7"};
  return colours[kind % colours.size()];
}

/// Such as "3 W (hysteresis 2, eddy 1)".
std::string figure_text(const LossFigure &figure, const std::vector<std::string> &kinds) {
  std::vector<std::string> parts(kinds.size());
  for (std::size_t k = 0; k < kinds.size(); ++k)
    parts[k] = fmt::format("{} {:.5g}", kinds[k], figure.parts[k]);
  return fmt::format("{:.5g} {}", figure.whole, figure.unit) +
         (parts.empty() ? "" : fmt::format(" ({})", fmt::join(parts, ", ")));
}

/// A loss that is not split is all of the first kind.
double part_called(const std::string &kind, const bool is_first, const RegionLoss &loss,
                   const LossFigure &figure) {
  const auto found = std::find(loss.kinds.begin(), loss.kinds.end(), kind);
  if (found != loss.kinds.end())
    return figure.parts[found - loss.kinds.begin()];
  return loss.kinds.empty() && is_first ? figure.whole : 0;
}

std::string figure_row(const RegionLoss &loss, const LossFigure &figure,
                       const std::vector<std::string> &kinds) {
  const bool is_first = &figure == loss.figures.data();
  std::string html =
      fmt::format("<tr><th>{}</th><th>{} {}</th><td>{:.5g}</td>",
                  is_first ? escape_markup(loss.name + " (" + loss.law + ")") : "", figure.unit,
                  is_first ? "since the start" : "in the last period", figure.whole);
  std::string bar;
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    const double part = part_called(kinds[k], k == 0, loss, figure);
    html += fmt::format("<td>{:.5g}</td>", part);
    if (part > 0 && figure.whole > 0)
      bar += fmt::format(R"(<span style="width: {:.1f}%; background: {}"></span>)",
                         100 * part / figure.whole, colour_of_kind(k));
  }
  return html + (bar.empty() ? "" : "<td><div class=\"bar\">" + bar + "</div></td>") + "</tr>\n";
}

} // namespace

std::string loss_text(const Record &record) {
  std::string text;
  for (const RegionLoss &loss : region_losses(record)) {
    text += fmt::format("{} in {}: {}\n", loss.kinds.empty() ? "Hysteresis loss" : "Loss",
                        loss.name, figure_text(loss.figures[0], loss.kinds));
    for (std::size_t i = 1; i < loss.figures.size(); ++i)
      text += fmt::format("  in the last period: {}\n", figure_text(loss.figures[i], loss.kinds));
  }
  return text;
}

std::string loss_html(const Record &record) {
  const std::vector<RegionLoss> losses = region_losses(record);
  if (losses.empty())
    return "";
  const std::vector<std::string> kinds = record.input.model.loss_kinds();
  std::string html =
      "<h2>Loss</h2>\n<table class=\"losses\"><thead><tr><th></th><th></th><th>whole</th>";
  for (std::size_t k = 0; k < kinds.size(); ++k)
    html += fmt::format(R"(<th><span class="key" style="background: {}"></span>{}</th>)",
                        colour_of_kind(k), escape_markup(kinds[k]));
  html += "</tr></thead>\n";
  for (const RegionLoss &loss : losses)
    for (const LossFigure &figure : loss.figures)
      html += figure_row(loss, figure, kinds);
  html += "</table>\n";
  if (const std::optional<Stretch> period = last_period(record))
    html += "<p>The last period is " + describe(*period, record.input) + ".</p>\n";
  return html;
}

} // namespace remanence::internal
