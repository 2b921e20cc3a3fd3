#include "material/core/surface_table.h"

#include <remanence/constants.h>

#include <cmath>
#include <map>
#include <set>

namespace remanence::internal {
namespace {

constexpr std::size_t order = SurfaceTable<1>::order;
constexpr std::size_t most_breaks = 120;
using Nodes = std::array<double, order>;

/// Chebyshev-Lobatto points from 0 to 1.
double node(const std::size_t i) {
  return (1 - std::cos(pi * static_cast<double>(i) / (order - 1))) / 2;
}

/// Turns values at the nodes into the coefficients of 1, s, s^2, ... by divided differences.
void to_powers(Nodes &c) {
  static const Nodes at = [] {
    Nodes nodes{};
    for (std::size_t i = 0; i < order; ++i)
      nodes[i] = node(i);
    return nodes;
  }();
  for (std::size_t level = 1; level < order; ++level)
    for (std::size_t i = order - 1; i >= level; --i)
      c[i] = (c[i] - c[i - 1]) / (at[i] - at[i - level]);
  for (std::size_t level = order - 1; level-- > 0;)
    for (std::size_t i = level; i + 1 < order; ++i)
      c[i] -= at[level] * c[i + 1];
}

/// The size of the last Chebyshev coefficient of values at the nodes.
double tail(const Nodes &values) {
  double sum = 0;
  for (std::size_t i = 0; i < order; ++i)
    sum += (i % 2 == 0 ? 1 : -1) * (i == 0 || i + 1 == order ? 0.5 : 1) * values[i];
  return std::abs(sum) / (order - 1);
}

template <std::size_t n_functions>
struct Fit {
  typename SurfaceTable<n_functions>::Patch patch{};
  double x_tail = 0, y_tail = 0;

  Fit(const typename SurfaceTable<n_functions>::Function &function,
      const std::array<double, 4> &box) {
    for (std::size_t i = 0; i < order; ++i)
      for (std::size_t j = 0; j < order; ++j) {
        const auto values =
            function(box[0] + node(i) * (box[1] - box[0]), box[2] + node(j) * (box[3] - box[2]));
        std::copy(values.begin(), values.end(), &patch[i][j * n_functions]);
      }
    along_x([&](Nodes &line) { x_tail = std::max(x_tail, tail(line)); });
    along_y([&](Nodes &line) { y_tail = std::max(y_tail, tail(line)); });
    along_x(to_powers);
    along_y(to_powers);
  }

  template <typename Entry, typename Change>
  static void on_line(const Entry &entry, const Change &change) {
    Nodes line{};
    for (std::size_t k = 0; k < order; ++k)
      line[k] = entry(k);
    change(line);
    for (std::size_t k = 0; k < order; ++k)
      entry(k) = line[k];
  }
  template <typename Change>
  void along_x(const Change &change) {
    for (std::size_t j = 0; j < order * n_functions; ++j)
      on_line([&](std::size_t i) -> double & { return patch[i][j]; }, change);
  }
  template <typename Change>
  void along_y(const Change &change) {
    for (auto &line : patch)
      for (std::size_t f = 0; f < n_functions; ++f)
        on_line([&](std::size_t j) -> double & { return line[j * n_functions + f]; }, change);
  }
};

bool add_breaks(std::vector<double> &breaks, const std::set<double> &more) {
  if (more.empty() || breaks.size() > most_breaks)
    return false;
  breaks.insert(breaks.end(), more.begin(), more.end());
  std::sort(breaks.begin(), breaks.end());
  return true;
}

} // namespace

template <std::size_t n_functions>
SurfaceTable<n_functions>::SurfaceTable(const Function &function, std::vector<double> x,
                                        std::vector<double> y, const double tolerance)
    : x_breaks(std::move(x)), y_breaks(std::move(y)) {
  std::map<std::array<double, 4>, Fit<n_functions>> fits;
  for (bool refined = true; refined;) {
    patches.clear();
    std::set<double> new_x, new_y;
    for (std::size_t i = 0; i + 1 < x_breaks.size(); ++i)
      for (std::size_t j = 0; j + 1 < y_breaks.size(); ++j) {
        const std::array<double, 4> box = {x_breaks[i], x_breaks[i + 1], y_breaks[j],
                                           y_breaks[j + 1]};
        const Fit<n_functions> &fit = fits.try_emplace(box, function, box).first->second;
        patches.push_back(fit.patch);
        if (fit.x_tail > tolerance)
          new_x.insert((box[0] + box[1]) / 2);
        if (fit.y_tail > tolerance)
          new_y.insert((box[2] + box[3]) / 2);
      }
    refined = add_breaks(x_breaks, new_x);
    refined = add_breaks(y_breaks, new_y) || refined;
  }
}

template class SurfaceTable<1>;
template class SurfaceTable<2>;

} // namespace remanence::internal
