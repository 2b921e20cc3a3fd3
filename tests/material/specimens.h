// The materials over which the contract suite runs. Every registered law must have one.
#pragma once

#include <remanence/material.h>

#include <string>
#include <vector>

struct Specimen {
  enum Trait : unsigned int {
    anisotropic = 1U << 0U,
    magnetised = 1U << 1U, ///< at H = 0, so that it is not odd
    lossless = 1U << 2U,
    folds = 1U << 3U, ///< driven by H, it jumps
    turned = 1U << 4U ///< its anisotropy is not along the mesh's
  };

  std::string name;
  remanence::Material material;
  double H; ///< A/m: enough to reach the knee
  unsigned int traits = 0;
  unsigned int least_components = 1;
  unsigned int most_components = 3;
  double time_step = remanence::quasi_static;

  bool is(Trait trait) const { return (traits & trait) != 0; }
};

std::vector<Specimen> specimens();
