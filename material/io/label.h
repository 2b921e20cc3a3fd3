// What the headings over one column say, where they may state a frequency, an angle or a peak.
#pragma once

#include "material/io/heading.h"
#include "material/io/statements.h"

namespace remanence::internal {

enum class Quantity {
  none, ///< the headings give at most the column's setup or peak
  H,
  B,
  J, ///< or M
  time,
  frequency,
  angle,
  loss,
  current,
  voltage,
  other
};

struct Label {
  Quantity quantity = Quantity::none;
  Heading heading = {}; ///< without the setup and the peak
  Setup setup = {};
  std::optional<double> peak = {}; ///< T
  bool is_part_of_loss = false;    ///< such as the eddy currents' share
  bool is_named = false;           ///< the quantity does not follow from the unit alone
  std::string text = {};           ///< as written

  bool is_peak() const { return quantity == Quantity::B || quantity == Quantity::J; }
  bool is_understood() const {
    return quantity != Quantity::other &&
           (quantity != Quantity::none || setup.frequency || setup.angle || peak);
  }
};

Label parse_label(const std::string &text, char decimal_mark);

/// The label of a column with `upper` over `lower`, which prevails.
Label merged(const Label &upper, Label lower);

/// The unit of a power or an energy, for a mass or a volume, that the text names.
std::optional<Unit> loss_unit_in(const std::string &text);

} // namespace remanence::internal
