#include "app/report/plot.h"

#include "app/report/escape.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace remanence::internal {
namespace {

constexpr double panel_width = 480, left = 68, right = 464, top = 32, bottom = 290;
constexpr double legend_top = 348, legend_line = 17;
constexpr std::size_t most_legend_entries = 12;

/// Okabe and Ito's colours, which stay distinct with colour blindness.
constexpr std::array<const char *, 7> palette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                 "#e69f00", "#56b4e9", "#222222"};

class Axis {
public:
  Axis(const Plot &plot, std::vector<double> Series::*values, bool logarithmic, double from,
       double to)
      : logarithmic(logarithmic), from(from), to(to) {
    for (const Series &series : plot.series)
      for (const double value : series.*values)
        if (const double at = scaled(value); std::isfinite(at)) {
          low = std::min(low, at);
          high = std::max(high, at);
        }
    if (low > high)
      low = high = 0;
    const double size = std::max(std::abs(low), std::abs(high));
    const double margin =
        high - low > 1e-4 * size + 1e-200 ? 0.04 * (high - low) : (size > 1e-200 ? size / 10 : 1);
    low -= margin;
    high += margin;
  }

  double pixel(double value) const {
    return from + (scaled(value) - low) / (high - low) * (to - from);
  }

  std::vector<double> ticks() const {
    if (logarithmic && high - low < 2.2)
      return ticks_within_decades();
    const double rough = (high - low) / 6, decade = std::pow(10, std::floor(std::log10(rough)));
    const double multiple = rough > 5 * decade     ? 10
                            : rough > 2.2 * decade ? 5
                            : rough > decade       ? 2
                                                   : 1;
    const double step = logarithmic ? std::ceil(rough) : multiple * decade;
    std::vector<double> values;
    for (auto i = std::llround(std::ceil(low / step)); static_cast<double>(i) * step <= high; ++i) {
      const double at = static_cast<double>(i) * step;
      values.push_back(logarithmic ? std::pow(10, at) : at);
    }
    return values;
  }

private:
  double scaled(double value) const { return logarithmic ? std::log10(value) : value; }

  std::vector<double> ticks_within_decades() const {
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(low)); power <= high; ++power)
      for (const double digit : {1, 2, 5})
        if (const double at = power + std::log10(digit); at >= low && at <= high)
          values.push_back(digit * std::pow(10, power));
    return values;
  }

  bool logarithmic;
  double from, to;
  double low = std::numeric_limits<double>::infinity(), high = -low;
};

std::string text_at(double x, double y, const char *attributes, const std::string &text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes,
                     escape_markup(text));
}

std::string stroke(const std::string &path, const Series &series, const std::size_t position) {
  const char *const colour =
      palette.at((series.colour < 0 ? position : series.colour) % palette.size());
  const char *const pen =
      series.style == Series::Style::dots     ? R"(stroke-width="4.5" stroke-linecap="round")"
      : series.style == Series::Style::dashed ? R"(stroke-width="1.6" stroke-dasharray="6 4")"
                                              : R"(stroke-width="1.6")";
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke-linejoin=\"round\" stroke=\"{}\" {}/>\n",
                     path, colour, pen);
}

std::string path_of(const Series &series, const Axis &x_axis, const Axis &y_axis) {
  const bool as_dots = series.style == Series::Style::dots;
  std::string path;
  double last_x = 0, last_y = 0;
  bool pen_down = false;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    const double x = x_axis.pixel(series.x[i]), y = y_axis.pixel(series.y[i]);
    if (!std::isfinite(x + y)) {
      pen_down = false;
    } else if (!pen_down || std::hypot(x - last_x, y - last_y) > (as_dots ? 5 : 1)) {
      path += fmt::format("{}{:.1f} {:.1f}{}", pen_down && !as_dots ? 'L' : 'M', x, y,
                          as_dots ? "h.01" : "");
      last_x = x;
      last_y = y;
      pen_down = true;
    }
  }
  return path;
}

std::string frame_of(const Plot &plot, const Axis &x_axis, const Axis &y_axis) {
  std::string svg;
  const auto rule = [](double tick) { return tick == 0 ? "#999" : "#e6e6e6"; };
  for (const double tick : x_axis.ticks())
    svg += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="{}"/>)", x_axis.pixel(tick), top, bottom,
                       rule(tick)) +
           text_at(x_axis.pixel(tick), bottom + 16, R"(text-anchor="middle")",
                   fmt::format("{:g}", tick));
  for (const double tick : y_axis.ticks())
    svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="{}"/>)", left, y_axis.pixel(tick), right,
                       rule(tick)) +
           text_at(left - 5, y_axis.pixel(tick) + 4, R"(text-anchor="end")",
                   fmt::format("{:g}", tick));
  return svg +
         fmt::format(R"(<path d="M{0} {1}H{2}V{3}H{0}Z" fill="none" stroke="#555"/>)", left, top,
                     right, bottom) +
         text_at((left + right) / 2, 20,
                 R"(text-anchor="middle" font-weight="bold" font-size="12")", plot.title) +
         text_at((left + right) / 2, bottom + 35, R"(text-anchor="middle")", plot.x_label) +
         text_at(-(top + bottom) / 2, 13, R"svg(text-anchor="middle" transform="rotate(-90)")svg",
                 plot.y_label);
}

std::size_t n_legend_lines(const Plot &plot) {
  const std::size_t n_labels =
      std::count_if(plot.series.begin(), plot.series.end(),
                    [](const Series &series) { return !series.label.empty(); });
  return (std::min(n_labels, most_legend_entries) + 1) / 2;
}

std::string panel_of(const Plot &plot) {
  const Axis x_axis(plot, &Series::x, plot.logarithmic_x, left, right);
  const Axis y_axis(plot, &Series::y, plot.logarithmic_y, bottom, top);
  std::string svg = frame_of(plot, x_axis, y_axis);
  int entry = 0;
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Series &series = plot.series[i];
    svg += stroke(path_of(series, x_axis, y_axis), series, i);
    if (series.label.empty() || entry == most_legend_entries)
      continue;
    const int line = entry / 2;
    const double x = left + (entry++ % 2) * (right - left) / 2, y = legend_top + line * legend_line;
    const bool as_dots = series.style == Series::Style::dots;
    svg += stroke(fmt::format("M{} {}h{}", as_dots ? x + 9 : x, y - 4, as_dots ? 0.01 : 18), series,
                  i) +
           text_at(x + 23, y, "", series.label);
  }
  return svg;
}

} // namespace

std::string to_svg(const std::vector<Plot> &plots, const unsigned int n_columns) {
  std::string body;
  double row_top = 0, height = 0, width = 0;
  for (std::size_t i = 0; i < plots.size(); ++i) {
    if (i % n_columns == 0)
      row_top = height;
    const double x = static_cast<double>(i % n_columns) * panel_width;
    body +=
        fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", x, row_top, panel_of(plots[i]));
    width = std::max(width, x + panel_width);
    height = std::max(height, row_top + legend_top - 8 +
                                  legend_line * static_cast<double>(n_legend_lines(plots[i])));
  }
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" )"
                     R"(height="{1}" font-family="sans-serif" font-size="11" fill="#222">)"
                     "\n<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{2}</svg>\n",
                     width, height, body);
}

} // namespace remanence::internal
