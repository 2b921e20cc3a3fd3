#pragma once

#include <remanence/material.h>

inline remanence::Material jiles_atherton(double Ms, double a, double k, double c, double alpha) {
  return {"jiles-atherton", {{"Ms", Ms}, {"a", a}, {"k", k}, {"c", c}, {"alpha", alpha}}};
}

inline remanence::Material steel() {
  return jiles_atherton(1.6e6, 560, 1200, 0.1, 7e-4);
}

inline remanence::Material with(remanence::Material material,
                                const remanence::Parameters &changes) {
  for (const auto &[name, value] : changes)
    material.parameters[name] = value;
  return material;
}
