// The columns of a table that is laid out with blanks, where only its place tells a cell's column.
#pragma once

#include "material/io/cells.h"

namespace remanence::internal {

class Alignment {
public:
  explicit Alignment(std::size_t width) : spans(width) {}

  /// Widens the columns by a line that has a cell in each.
  void add(std::string_view line, const Cells &cells);

  /// The cells in their columns, with empty ones between. Nothing unless each stands under just
  /// one.
  std::optional<Cells> place(std::string_view line, const Cells &cells) const;

  /// The same for headings, each of which goes to the nearest column.
  std::optional<Cells> place_near(std::string_view line, const Cells &cells) const;

private:
  struct Span {
    std::size_t begin = std::string::npos, end = 0;
  };

  static std::vector<Span> spans_of(std::string_view line, const Cells &cells);

  std::vector<Span> spans;
};

} // namespace remanence::internal
