// The cells of one line of a table, and the numbers in them.
#pragma once

#include "material/io/units.h"

#include <vector>

namespace remanence::internal {

using Cells = std::vector<std::string>;

/// A space as `separator` stands for any run of blanks.
Cells split_cells(std::string_view line, char separator);

struct CellValue {
  double number;
  std::optional<Unit> unit; ///< if the cell has its own, as in "1.5 T"
};

std::optional<CellValue> parse_cell(const std::string &cell, char decimal_mark);

/// With whichever decimal mark makes it a number.
std::optional<CellValue> parse_cell(const std::string &cell);

/// True also of "1.9*" and "<5": a digit comes before any letter.
bool starts_like_number(const std::string &cell);

/// Whether the last word, as in "f = 50", is a number.
bool ends_in_number(const std::string &text);

std::size_t count_numbers(const Cells &cells);
std::size_t count_filled(const Cells &cells);

/// The number of empty cells at the start.
std::size_t indent_of(const Cells &cells);

/// The number of cells up to the last that is filled.
std::size_t width_of(const Cells &cells);

} // namespace remanence::internal
