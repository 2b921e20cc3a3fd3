// A value in a TOML file that knows its place, so that every complaint names file, line and key.
#pragma once

#include "material/io/columns.h"

#include <remanence/parameters.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace remanence::internal {

/// Of material, case and film files.
inline constexpr unsigned int format_version = 1;

/// Every accessor throws InputError if the value is not what was asked for.
class Setting {
public:
  /// The root of a file, after `overrides` of the form KEY=VALUE.
  static Setting read(const std::filesystem::path &file,
                      const std::vector<std::string> &overrides = {});
  static Setting parse(const std::string &text, const std::filesystem::path &file,
                       const std::vector<std::string> &overrides = {});

  const std::string &key() const { return own_key; }
  /// Such as "case.toml:12: time.steps".
  std::string place() const;
  [[noreturn]] void fail(const std::string &cause_and_remedy) const;

  bool is_table() const;
  bool is_list() const;
  bool is_text() const;

  std::optional<Setting> find(const std::string &key) const;
  Setting at(const std::string &key) const;
  /// A table's values in the file's order.
  std::vector<Setting> entries() const;
  /// The same for the table under `key`; none if it is absent.
  std::vector<Setting> entries_of(const std::string &key) const;
  /// Refuses any other key, and suggests the nearest.
  void allow_only(const std::vector<std::string> &keys) const;
  /// Refuses a `format` above format_version. `kind` names what this table is, such as "case".
  void check_format(const std::string &kind) const;

  /// A list's values; anything else counts as a list of one.
  std::vector<Setting> items() const;

  std::string text() const;
  /// Text, or a whole number as text.
  std::string name() const;
  bool flag() const;
  /// The position of the text among `words`, in any letter case.
  std::size_t choice(const std::vector<std::string> &words) const;
  /// The same among names that the user gave, where the letter case counts.
  std::size_t one_of(const std::vector<std::string> &names) const;
  unsigned int count(unsigned int least, unsigned int most) const;
  /// A bare number in SI, or a string with a unit.
  double quantity(const std::string &si_unit, const Range &range = Range::any()) const;
  std::vector<double> quantities(const std::string &si_unit) const;
  /// Relative to the file.
  std::filesystem::path path() const;
  /// Rows written in place, a file's name, or {file, columns, decimal}. A waveform may lack
  /// units, and may have a period.
  Value::Columns table(const std::vector<Column> &wanted, bool is_waveform = false) const;

  /// Runs `read`, and puts this place before the message of any InputError.
  template <typename Read>
  auto locating_errors(const Read &read) const {
    try {
      return read();
    } catch (const InputError &error) {
      fail(error.what());
    }
  }

private:
  struct Document;
  struct Node;

  Setting(std::shared_ptr<const Node> node, std::string own_key, std::string full_key);

  std::shared_ptr<const Node> node;
  std::string own_key;
  std::string full_key;
};

} // namespace remanence::internal
