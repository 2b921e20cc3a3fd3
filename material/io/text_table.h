// Finds the cells of a table in text, however a spreadsheet or an instrument laid them out.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace remanence::internal {

struct TextRow {
  std::size_t line;
  std::vector<std::string> cells;
};

struct TextTable {
  std::string name; ///< of the file, for messages
  std::vector<std::string> headings;
  std::vector<TextRow> rows;
  char decimal_mark = '.';

  /// The numbers in one column. Throws InputError at a cell that holds anything else.
  std::vector<double> numbers(std::size_t column) const;
};

/// The cells of one line. A space as `separator` stands for any run of blanks.
std::vector<std::string> split_cells(std::string_view line, char separator);

/// `decimal_mark` is "." or ",", or empty to tell from the numbers. Throws InputError.
TextTable parse_table(const std::string &text, const std::string &name,
                      const std::string &decimal_mark = "");

} // namespace remanence::internal
