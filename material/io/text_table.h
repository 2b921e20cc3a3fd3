// Finds the tables in a text, however a spreadsheet or an instrument laid them out.
#pragma once

#include "material/io/cells.h"

namespace remanence::internal {

struct TextRow {
  std::size_t line;
  Cells cells;
};

struct TextLine {
  std::size_t line;
  std::string text;
};

struct TextTable {
  std::string name; ///< of the file, for messages
  Cells headings;
  std::vector<TextRow> rows; ///< also the damaged ones, to be reported rather than skipped
  char decimal_mark = '.';
  std::vector<TextLine> titles = {}; ///< the text between this table and the one before
  std::vector<TextLine> notes = {};  ///< the text under the last table
  std::size_t first_line = 0;        ///< of its headings, or else of its rows; 0 if unknown
  std::size_t indent = 0;            ///< empty cells that were taken from the start of every row
  bool headings_are_assumed = false;
  bool mark_is_assumed = false; ///< every number of the file can be read with either decimal mark
  char separator = ',';

  /// Such as "bh.csv:12".
  std::string place() const;

  /// One column. Throws InputError at a cell that holds no number.
  std::vector<CellValue> values(std::size_t column) const;

  /// The same for a column without units in its cells.
  std::vector<double> numbers(std::size_t column) const;
};

/// Throws InputError if the lines are too many or too long.
std::vector<std::string_view> table_lines(const std::string &text, const std::string &name);

/// Throws InputError unless it is ".", "," or empty.
void check_decimal_mark(const std::string &decimal_mark, const std::string &name);

/// The mark of the first number that can be read in only one way.
std::optional<char> evident_decimal_mark(const TextTable &table);

/// For a table whose mark is not evident. Throws InputError at a number such as 1,500.
void refuse_commas_in_numbers(const TextTable &table);

/// One or more tables. A new one starts at new headings, or at a title, where it keeps the headings
/// of the last. `decimal_mark` is "." or ",", or empty to tell from the numbers. Throws InputError.
std::vector<TextTable> parse_tables(const std::string &text, const std::string &name,
                                    const std::string &decimal_mark = "");

} // namespace remanence::internal
