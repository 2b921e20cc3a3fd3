// The materials over which the contract suite runs. Every registered law must have one.
#pragma once

#include <remanence/contract.h>
#include <remanence/material.h>

#include <string>
#include <vector>

struct Specimen {
  std::string name;
  remanence::Material material;
  double H; ///< this and the rest are as in contract::Terms
  unsigned int traits = 0;
  unsigned int least_components = 1;
  unsigned int most_components = 3;
  double time_step = remanence::quasi_static;

  remanence::contract::Terms terms() const {
    return {H, traits, least_components, most_components, time_step};
  }
};

std::vector<Specimen> specimens();
