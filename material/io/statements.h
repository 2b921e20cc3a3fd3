// The quantities that a title, a heading or a preamble states in passing.
#pragma once

#include "material/io/units.h"

#include <vector>

namespace remanence::internal {

struct Statement {
  double value; ///< SI
  std::size_t begin, end;
  bool ends_a_list = false; ///< as in "50/60 Hz" and "50 to 400 Hz"
};

/// Each "400 Hz" or "(Hz): 400" in the text whose unit measures `si_unit`. The decimal mark settles
/// only a number that could be read with either.
std::vector<Statement> statements_in(const std::string &text, const std::string &si_unit,
                                     char decimal_mark);

/// The units that stand by themselves in the text, as in "Loss in W/kg", and measure `si_unit`.
std::vector<Unit> units_in(const std::string &text, const std::string &si_unit);

/// Whether one of the text's runs of letters is among `words`, which are in lower case.
bool has_word(const std::string &text, const std::vector<std::string> &words);

/// What a text says of how something was measured. A list or a range says nothing.
struct Setup {
  std::optional<double> frequency = {}; ///< Hz; 0 for "DC" or "static"
  std::optional<double> angle = {};     ///< radians; "RD" is 0 and "TD" a right angle

  /// With what `other` says where this says nothing.
  Setup or_else(const Setup &other) const {
    return {frequency ? frequency : other.frequency, angle ? angle : other.angle};
  }
};

Setup setup_in(const std::string &text, char decimal_mark);

} // namespace remanence::internal
