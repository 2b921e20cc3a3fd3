#pragma once

#include "tests/app/fixture.h"

/// The small machine's cases, cut short.
struct MachineBench : Workbench {
  Path magnet = source("benchmarks/machines/magnet.toml");
  Path whole = source("benchmarks/machines/whole.toml");
  Path pole = source("benchmarks/machines/pole.toml");
  Words brief = {"time.end=0.003", "time.steps=6"};
  Words two_circles = {"mesh.parameters.gap=1", "mesh.parameters.uneven=1"};
  Words band = {"mesh.parameters.gap=2", "mesh.parameters.uneven=1"};

  static void check_alike(const Solution &run, const Solution &reference, const Words &columns,
                          const double tolerance) {
    for (const std::string &column : columns) {
      CAPTURE(column);
      CHECK(worst_error(run[column], reference[column]) < tolerance);
    }
  }
};
