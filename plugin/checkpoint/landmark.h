// How a cell's record starts, and by which it is known again.
#pragma once

#include "plugin/history/cell_map.h"

#include <remanence/history.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <optional>

namespace remanence::internal {

/// The material id, and a point that moves if any vertex does, or if the cell is turned.
template <int dim>
std::vector<double> landmark_of(const typename History<dim>::Cell &cell) {
  dealii::Point<dim> unit_point;
  for (int i = 0; i < dim; ++i)
    unit_point[i] = 0.125 + 0.09375 * i;
  const dealii::Point<dim> position = position_in(cell, unit_point);
  std::vector<double> landmark = {static_cast<double>(cell->material_id())};
  for (int i = 0; i < dim; ++i)
    landmark.push_back(position[i]);
  return landmark;
}

template <int dim>
void require_same_cell(const typename History<dim>::Cell &cell,
                       const std::optional<std::vector<double>> &record,
                       const std::filesystem::path &file) {
  const std::vector<double> landmark = landmark_of<dim>(cell);
  const auto refuse = [&](const char *cause) {
    throw InputError(fmt::format("{}: this checkpoint is of another mesh (it {} the cell at "
                                 "({:.6g})); resume on the mesh that it was written with, "
                                 "moved to where it was then",
                                 file.string(), cause,
                                 fmt::join(landmark.begin() + 1, landmark.end(), ", ")));
  };
  if (!record || record->size() < landmark.size())
    refuse("lacks");
  for (int i = 1; i <= dim; ++i)
    if (!(std::abs((*record)[i] - landmark[i]) <=
          1e-6 * cell->vertex(0).distance(cell->vertex(1)) + 1e-13 * std::abs(landmark[i])))
      refuse("has other vertices for");
  if ((*record)[0] != landmark[0])
    refuse("has another material in");
}

} // namespace remanence::internal
