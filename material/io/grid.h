// Tables in which a cell's place counts: they may have gaps, and frequencies for headings.
#pragma once

#include "material/io/label.h"
#include "material/io/text_table.h"

#include <set>

namespace remanence::internal {

/// A run of rows with the text above it. Without headings of its own, it has those of the last.
struct Grid {
  TextTable table; ///< every cell is in its column, and `headings` are those of `labels`
  std::vector<Label> labels;
  Setup setup = {};            ///< from the titles
  std::string flaw = {};       ///< the message for a row whose cells could not be placed
  std::string assumption = {}; ///< what was assumed of the headings
  std::size_t top_line = 0;    ///< the first after the rows before
  bool continues = false;      ///< under the headings of the last grid

  bool has_headings() const;
  std::vector<std::size_t> columns_of(Quantity quantity) const;

  /// Nothing in a gap. In SI by the cell's own unit, or else by `unit`. Throws InputError.
  std::optional<double> value(const TextRow &row, std::size_t column, const Unit &unit) const;

  /// Throws InputError if the numbers or their places are in doubt.
  void check() const;

  /// Warns of the other columns that hold numbers.
  void mention_unused(const std::set<std::size_t> &used) const;
};

struct Grids {
  std::vector<Grid> grids;
  std::vector<TextLine> text; ///< every line that is neither a row nor a heading
};

/// Empty, a dash, or the like of "n/a".
bool is_gap(const TextRow &row, std::size_t column);

void set_labels(Grid &grid, std::vector<Label> labels);

/// Replaces the labels by those of a list such as "f (Hz), B (T), P (W/kg)".
void relabel(Grid &grid, const std::string &columns);

/// `decimal_mark` is as for `parse_tables`. Throws InputError only for that, and for the size.
Grids find_grids(const std::string &text, const std::string &name, const std::string &decimal_mark);

} // namespace remanence::internal
