#pragma once

#include <remanence/material.h>

inline remanence::Material jiles_atherton(double Ms, double a, double k, double c, double alpha) {
  return {"jiles-atherton", {{"Ms", Ms}, {"a", a}, {"k", k}, {"c", c}, {"alpha", alpha}}};
}

inline remanence::Material steel() {
  return jiles_atherton(1.6e6, 560, 1200, 0.1, 7e-4);
}

/// A made-up sheet steel with a coercivity near 45 A/m.
inline remanence::Material stop_steel() {
  using Columns = remanence::Value::Columns;
  return {"stop",
          {{"Bs", 2},
           {"curve", Columns{{8, 25, 110, 900, 4500, 12000}, {0.4, 0.8, 1.2, 1.45, 1.65, 1.8}}},
           {"stops", Columns{{0.02, 0.05, 0.12, 0.3, 0.8},
                             {9, 11, 10, 8, 6},
                             {8, 10, 9, 8, 6},
                             {9, 11, 9, 8, 7},
                             {14, 15, 12, 10, 8},
                             {25, 24, 18, 12, 8},
                             {25, 24, 18, 12, 8},
                             {12, 12, 9, 6, 4}}}}};
}

/// The same along its first axis, and a harder one across it.
inline remanence::Material stop_steel_by_axis() {
  using Columns = remanence::Value::Columns;
  remanence::Material material = stop_steel();
  material.parameters["curve_across"] =
      Columns{{14, 45, 220, 1400, 5500, 13000}, {0.4, 0.8, 1.2, 1.45, 1.65, 1.8}};
  Columns stops = material.parameters.at("stops").columns();
  stops[0][2] = 0.15;
  for (std::size_t band = 1; band < stops.size(); ++band)
    for (double &field : stops[band])
      field *= 1.3;
  material.parameters["stops_across"] = stops;
  return material;
}

inline remanence::Material with(remanence::Material material,
                                const remanence::Parameters &changes) {
  for (const auto &[name, value] : changes)
    material.parameters[name] = value;
  return material;
}
