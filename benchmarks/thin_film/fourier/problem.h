// The thin-film problem of D. B. Dove, "Demagnetizing fields in thin magnetic films", Bell Syst.
// Tech. J. 46 (1967), in SI. Everything varies along the hard axis x alone, and repeats with a
// period. A "level" is a height above y = 0 if the films are flat, and a radius if they are tubes.
#pragma once

#include <remanence/law.h>
#include <remanence/parameters.h>

#include <memory>
#include <optional>

namespace remanence::film {

using Profile = std::vector<double>;

struct Conductor {
  /// A straight one runs across x. Under a positive current it makes a positive field below it,
  /// and tubes take its field on their axis. A loop is coaxial with tubes.
  bool is_loop = false;
  double level = 0;
  double x = 0;
  double width = 0;
  double turns = 1;
};

struct Span {
  double from, to;
};

/// A stretch in which a film differs from the rest of it.
struct Zone {
  Span span;
  std::optional<double> thickness = {};
  std::optional<double> Hk = {};
};

struct Film {
  double level = 0;
  double thickness = 0;
  double Ms = 0, Hk = 0;               ///< coherent rotation, unless there is a law
  std::shared_ptr<const Law> law = {}; ///< any scalar law
  std::vector<Zone> zones = {};        ///< later ones lie over earlier ones
  Value::Columns thickness_table = {}; ///< x and thickness; none beyond its ends
  double bias = 0;                     ///< H along the easy axis
  std::optional<Span> reversed = {};   ///< a domain whose easy component is negative
};

struct Problem {
  bool is_cylindrical = false;
  double period = 0;
  std::size_t n_modes = 1024; ///< a power of two; there are twice as many points
  std::vector<Film> films = {};
  std::vector<Conductor> conductors = {};
  std::optional<double> keeper = {}; ///< the level of an infinitely permeable layer
  Value::Columns field_table = {};   ///< x and a fixed applied field; none beyond its ends

  std::size_t n_points() const { return 2 * n_modes; }
  double spacing() const { return period / static_cast<double>(n_points()); }
  double x(std::size_t point) const { return spacing() * static_cast<double>(point) - period / 2; }
};

struct Drive {
  double current = 0;
  double uniform_field = 0;
};

} // namespace remanence::film
