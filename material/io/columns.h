// Tells from a table's headings which column holds what, and in which unit.
#pragma once

#include "material/io/text_table.h"
#include "material/io/units.h"

#include <remanence/parameters.h>

#include <filesystem>
#include <optional>

namespace remanence::internal {

/// What a user can say about a file that does not say it itself.
struct TableOptions {
  std::string columns;        ///< headings that replace the file's, such as "B (T), H (A/m)"
  std::string decimal;        ///< "." or ","
  bool may_assume_si = false; ///< take a table without units in order and as SI, with a warning
};

struct Heading {
  std::string name;
  std::optional<Unit> unit;
};

/// Understands "H (kA/m)", "H [Oe]", "H_A_per_m", "H / Oe" and "H in Oe".
Heading parse_heading(const std::string &text);

/// Those of the options, or else the file's.
std::vector<Heading> headings_of(const TextTable &table, const TableOptions &options);

/// False if the name says that the column is not plain B, or plain H: J or M, for example.
bool is_driving_field(const std::string &name, bool is_B);

TextTable read_table(const std::filesystem::path &file, const TableOptions &options);

/// The wanted columns in SI. Beside H, a column of J or M serves for B. Throws InputError.
Value::Columns select_columns(const TextTable &table, const std::vector<Column> &wanted,
                              const TableOptions &options);

} // namespace remanence::internal
