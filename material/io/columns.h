// Tells from a table's headings which column holds what, and in which unit.
#pragma once

#include "material/io/heading.h"
#include "material/io/text_table.h"

#include <remanence/parameters.h>

#include <filesystem>
#include <set>

namespace remanence::internal {

/// What a user can say about a file that does not say it itself.
struct TableOptions {
  std::string columns;        ///< headings that replace the file's, such as "B (T), H (A/m)"
  std::string decimal;        ///< "." or ","
  bool may_assume_si = false; ///< take a table without units in order and as SI, with a warning
  std::set<std::size_t> read_elsewhere = {}; ///< columns that are not to be called unused
  std::string where_they_go = {};            ///< added to a warning that advises one of these
};

/// Those of the options, or else the file's. One without a unit takes that of its cells.
std::vector<Heading> headings_of(const TextTable &table, const TableOptions &options);

/// False if the name says anything but plain B, or plain H: J or M, for example.
bool is_driving_field(const std::string &name, bool is_B);

/// Refuses numbers beyond the headings, a factor in a title or a note, and points that seem to mark
/// thousands.
void check_layout(const TextTable &table, const TableOptions &options);

/// One column, by the unit of its heading or of each cell. Throws InputError.
std::vector<double> in_si(const TextTable &table, std::size_t column, const Heading &heading);

/// Warns of the other columns that hold numbers, except for counts and those headed "-".
void mention_unused_columns(const TextTable &table, const std::vector<Heading> &headings,
                            const std::set<std::size_t> &used, const std::string &ending = "");

/// The wanted columns in SI. Beside H, a column of J or M serves for B. Throws InputError.
Value::Columns select_columns(const TextTable &table, const std::vector<Column> &wanted,
                              const TableOptions &options);

/// The same from the table of a file that has them. Several are joined only if each goes on where
/// the last one ends. Throws InputError.
Value::Columns parse_columns(const std::string &text, const std::string &name,
                             const std::vector<Column> &wanted, const TableOptions &options);

/// The tables of a file that hold H with B, J, M or a moment, one under another. Throws InputError.
TextTable parse_table(const std::string &text, const std::string &name,
                      const std::string &decimal_mark = "");

/// Every table of a file, one under another. Throws InputError if their headings differ.
TextTable read_table(const std::filesystem::path &file, const TableOptions &options);

} // namespace remanence::internal
