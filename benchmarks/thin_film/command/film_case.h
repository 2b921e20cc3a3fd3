// A case of remanence-film, read and checked. docs/thin-film.md describes its keys.
#pragma once

#include "benchmarks/thin_film/fourier/problem.h"
#include "material/io/setting.h"

namespace remanence::film {

/// What a bare number means in the case, and what the results are written in.
struct Units {
  std::string length_name = "m", field_name = "A/m", field_suffix = "A_per_m", flux_name = "T";
  double length = 1, field = 1, flux = 1;
};

struct FilmCase {
  Problem problem;
  Units units;
  std::vector<std::string> film_names;
  std::vector<Drive> drives; ///< the stages, each of which is written
  unsigned int n_steps = 1;  ///< from one stage to the next
  std::optional<double> saturated_width;
  std::vector<std::pair<std::string, double>> levels;
  std::vector<std::pair<std::string, std::vector<Conductor>>> windings;
};

/// Throws InputError.
FilmCase read_film_case(const internal::Setting &root, const std::filesystem::path &folder);

} // namespace remanence::film
