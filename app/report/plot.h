// Line plots as self-contained SVG.
#pragma once

#include <string>
#include <vector>

namespace remanence::internal {

struct Series {
  enum class Style { line, dashed, dots };

  std::string label; ///< empty to stay out of the legend
  std::vector<double> x = {};
  std::vector<double> y = {};
  Style style = Style::line;
  int colour = -1; ///< a position in the palette; by default the next one

  void add(double new_x, double new_y) {
    x.push_back(new_x);
    y.push_back(new_y);
  }
};

struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series = {};
  bool logarithmic_x = false;
  bool logarithmic_y = false;
};

/// The plots in a grid.
std::string to_svg(const std::vector<Plot> &plots, unsigned int n_columns = 2);

} // namespace remanence::internal
