#pragma once

#include "app/json.h"
#include "app/report/plot.h"
#include "benchmarks/thin_film/command/film_case.h"
#include "benchmarks/thin_film/fourier/solver.h"

namespace remanence::film {

/// Collects each stage, for profile.csv, profile.svg and summary.json.
class Results {
public:
  explicit Results(const FilmCase &input);

  void add(const Solver &solver, const Drive &drive);
  bool is_empty() const { return stages.empty(); }

  /// Throws InputError.
  void write(const std::filesystem::path &folder) const;

private:
  void draw(internal::Plot &plot, const std::string &name, const Profile &values,
            double unit) const;

  const FilmCase &input;
  std::string table;
  internal::Json stages = internal::Json::array();
  internal::Plot polarisation, fields;
};

} // namespace remanence::film
