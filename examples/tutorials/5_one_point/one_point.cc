// One point of steel, with no mesh and no deal.II: it is saturated, and then demagnetised by an
// alternating field that dies away.

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

#include <cmath>
#include <iostream>

int main() try {
  // remanence::load would take the same from a file, or from a built-in name.
  const remanence::Material steel{
      "jiles-atherton", {{"Ms", 1.6e6}, {"a", 560}, {"k", 1200}, {"c", 0.1}, {"alpha", 7e-4}}};
  remanence::MaterialPoint point(remanence::make_law(steel));

  // A step may be of any size. A copy of a point goes its own way, so it can try one out.
  point.apply_h({50e3});
  remanence::MaterialPoint copy = point;
  const double remanence = copy.apply_h({0.0})[0];
  const double coercivity = -copy.apply_b({0.0})[0];

  for (int step = 0; step < 4000; ++step)
    point.apply_h({50e3 * std::pow(0.998, step) * std::cos(2 * remanence::pi * step / 20)});
  const double left = point.apply_h({0.0})[0];

  std::cout << "remanence_T,coercivity_A_per_m,after_demagnetising_T\n"
            << remanence << ',' << coercivity << ',' << left << '\n';
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
