// How the lines of a text divide into cells, and what kind of line each is.
#pragma once

#include "material/io/cells.h"

namespace remanence::internal {

bool is_comment(std::string_view line);

/// Nothing but blanks, separators and dashes.
bool is_rule(std::string_view line);

/// What a program writes where it has no number, such as "n/a".
bool is_placeholder(const std::string &cell);

/// Such as "x1", under a column that needs no factor.
bool is_factor_of_one(const std::string &cell);

/// Whether every filled cell is a unit or a factor, as in a second row of headings.
bool holds_units(const Cells &cells);

class Layout {
public:
  explicit Layout(const std::vector<std::string_view> &lines);

  /// A space for any run of blanks, and '\n' if each line is one cell.
  char separator() const { return mark; }

  /// Without any remark.
  Cells cells(std::string_view line) const;

  /// Of a line that may be a comment, over rows of `width` cells.
  Cells heading_cells(std::string_view line, std::size_t width) const;

  bool is_data(const Cells &cells) const;

  /// Whether a line that is not data looks like a row of `width` cells that has lost its numbers.
  bool is_damaged_row(const Cells &cells, std::size_t width) const;

private:
  std::size_t score(const std::vector<std::string_view> &lines) const;

  char mark = '\n';
  bool may_lack_cells = true; ///< whether one number makes a row
};

} // namespace remanence::internal
