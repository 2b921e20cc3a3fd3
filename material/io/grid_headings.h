// From the rows of headings over a grid to a label for each column.
#pragma once

#include "material/io/cells.h"
#include "material/io/label.h"

namespace remanence::internal {

/// Whether the cell names a frequency, a peak or a loss, so that numbers after it head columns.
bool names_an_axis(const std::string &cell);

/// Whether the cells head columns, rather than make a title.
bool are_headings(const Cells &cells, char decimal_mark);

/// A heading in an upper row spans the empty cells to its right. `titles` may give the unit of
/// headings that are bare numbers; where nothing does, SI is assumed and `assumption` says so.
std::vector<Label> labels_of(std::vector<Cells> rows, std::size_t width, const std::string &titles,
                             char decimal_mark, std::string &assumption);

} // namespace remanence::internal
