#include "app/report/escape.h"

#include "material/io/text_file.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {

std::string escape_markup(const std::string &text) {
  std::string result;
  for (const char c : as_utf8(text))
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos)
      result += fmt::format("&#{};", static_cast<int>(c));
    else
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c; // XML forbids control characters
  return result;
}

std::string csv_header(const std::vector<std::string> &headings) {
  std::vector<std::string> cells;
  for (std::string cell : headings) {
    if (const std::size_t first = cell.find_first_not_of(" \t\r\n");
        first != std::string::npos && first == cell.find_first_of("=+-@"))
      cell.insert(0, "'");
    if (cell.find_first_of(",;\t\"\r\n") != std::string::npos)
      cell = '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"';
    cells.push_back(cell);
  }
  return fmt::format("{}\n", fmt::join(cells, ","));
}

std::string csv_row(const std::vector<double> &numbers) {
  return fmt::format("{:.12g}\n", fmt::join(numbers, ","));
}

} // namespace remanence::internal
