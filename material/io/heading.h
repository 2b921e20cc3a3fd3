// What the heading of one column says: a quantity, a unit, and perhaps a factor.
#pragma once

#include "material/io/units.h"

namespace remanence::internal {

enum class Meaning {
  unknown,
  none, ///< there is no name, or only that of an axis
  H,
  mu0_H,
  B,
  J,
  M,
  time,
  label ///< a count, a remark, or "-" for a column to skip
};

struct Heading {
  std::string name;         ///< the whole text if there is no unit
  std::optional<Unit> unit; ///< with any factor whose sense is certain
  std::string text = {};
  Meaning meaning = Meaning::none;
  unsigned int axis = 0;
  bool has_factor = false;
  /// As in "H x 10^3 (A/m)". Some authors mean that the numbers are to be multiplied by it, and
  /// others that they have been.
  double two_way_factor = 1;
  bool unit_is_in_cells = false;
  std::string flaw = {}; ///< such as "has two units"

  bool measures(const std::string &si_unit) const { return unit && unit->measures(si_unit); }

  /// Why the column's numbers cannot be turned into SI, as part of a message; empty if they can.
  std::string obstacle() const;
};

/// Understands "H (kA/m)", "H [10^3 A/m]", "H_A_per_m", "H / Oe" and "H in Oe".
Heading parse_heading(const std::string &text);

/// Whether a title or a note holds something like "x 10^3" that belongs to no number.
bool mentions_factor(const std::string &line);

struct NameReading {
  Meaning meaning;
  unsigned int axis = 0;
};

/// Of a heading without its unit. Every word must be known, or the meaning is unknown.
NameReading read_name(const std::string &name);

} // namespace remanence::internal
