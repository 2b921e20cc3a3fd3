#include "material/io/setting.h"

#include "material/core/names.h"
#include "material/core/validation.h"
#include "material/io/text_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>

namespace remanence::internal {

struct Setting::Document {
  std::filesystem::path file;
  toml::table root;
};

struct Setting::Node {
  std::shared_ptr<const Document> document;
  const toml::node &value;

  std::shared_ptr<const Node> child(const toml::node &other) const {
    return std::make_shared<const Node>(Node{document, other});
  }
};

namespace {

constexpr std::string_view override_source = "--set";

/// Merges the dotted key of one override, and replaces whatever stood at its end.
void merge(toml::table &into, toml::table &from) {
  for (auto &&[key, value] : from) {
    toml::table *const inner = value.as_table(), *const existing = into[key].as_table();
    if (inner != nullptr && !inner->is_inline() && existing != nullptr)
      merge(*existing, *inner);
    else
      value.visit([&, &name = key](auto &item) { into.insert_or_assign(name, std::move(item)); });
  }
}

toml::table parse_override(const std::string &assignment) {
  const std::size_t equals = assignment.find('=');
  const std::string value = equals == std::string::npos ? "" : assignment.substr(equals + 1);
  try {
    return toml::parse(assignment, override_source);
  } catch (const toml::parse_error &error) {
    // A shell strips the quotes from mesh.file="a.msh".
    if (!value.empty() && value.find_first_of("\"'[{\n") == std::string::npos)
      return parse_override(assignment.substr(0, equals) + "='" + value + "'");
    throw InputError(fmt::format("--set {}: {}; write KEY=VALUE, with a TOML value",
                                 quote(assignment), error.description()));
  }
}

/// The parser recurses on dotted keys without a limit of its own.
void check_key_depth(const std::string &text, const std::filesystem::path &file) {
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++number;
    // The TOML parser recurses once for each dot of a key.
    std::size_t dots = 0;
    for (const char c : line.substr(0, line.find('#')))
      if ((dots = c == ',' ? 0 : dots + static_cast<std::size_t>(c == '.')) > 1000)
        throw InputError(fmt::format("{}:{}: more than 1000 dots in one key or value; shorten it",
                                     file.string(), number));
  }
}

} // namespace

Setting::Setting(std::shared_ptr<const Node> node, std::string own_key, std::string full_key)
    : node(std::move(node)), own_key(std::move(own_key)), full_key(std::move(full_key)) {}

Setting Setting::read(const std::filesystem::path &file,
                      const std::vector<std::string> &overrides) {
  return parse(read_text(file), file, overrides);
}

Setting Setting::parse(const std::string &text, const std::filesystem::path &file,
                       const std::vector<std::string> &overrides) {
  check_key_depth(text, file);
  const auto document = std::make_shared<Document>();
  document->file = file;
  try {
    document->root = toml::parse(text, file.string());
  } catch (const toml::parse_error &error) {
    throw InputError(fmt::format("{}:{}: {}; correct the TOML (text and numbers with units go in "
                                 "straight quotes)",
                                 file.string(), error.source().begin.line, error.description()));
  }
  for (const std::string &assignment : overrides) {
    toml::table parsed = parse_override(assignment);
    merge(document->root, parsed);
  }
  return {std::make_shared<const Node>(Node{document, document->root}), "", ""};
}

std::string Setting::place() const {
  std::string file = node->document->file.string();
  if (full_key.empty())
    return file;
  const toml::source_region &source = node->value.source();
  if (!source.path || *source.path == override_source)
    return fmt::format("{}: --set {}", file, full_key);
  return fmt::format("{}:{}: {}", file, source.begin.line, full_key);
}

void Setting::fail(const std::string &cause_and_remedy) const {
  throw InputError(place() + ": " + cause_and_remedy);
}

bool Setting::is_table() const {
  return node->value.is_table();
}

bool Setting::is_list() const {
  return node->value.is_array();
}

bool Setting::is_text() const {
  return node->value.is_string();
}

std::optional<Setting> Setting::find(const std::string &key) const {
  if (!is_table())
    fail("this must be a table; write [" + full_key + "] with its keys below");
  const toml::node *const found = node->value.as_table()->get(key);
  if (found == nullptr)
    return std::nullopt;
  const bool is_plain =
      std::none_of(key.begin(), key.end(), [](unsigned char c) { return c < '-'; });
  return Setting(node->child(*found), key,
                 full_key + (full_key.empty() ? "" : ".") + (is_plain ? key : quote(key)));
}

Setting Setting::at(const std::string &key) const {
  if (auto found = find(key))
    return *found;
  fail("the key " + quote(key) + " is missing; add it");
}

std::vector<Setting> Setting::entries() const {
  find(""); // refuses anything but a table
  std::vector<Setting> result;
  for (const auto &[key, value] : *node->value.as_table())
    result.push_back(at(std::string(key.str())));
  std::stable_sort(result.begin(), result.end(), [](const Setting &a, const Setting &b) {
    return a.node->value.source().begin < b.node->value.source().begin;
  });
  return result;
}

std::vector<Setting> Setting::entries_of(const std::string &key) const {
  const auto found = find(key);
  return found ? found->entries() : std::vector<Setting>();
}

void Setting::allow_only(const std::vector<std::string> &keys) const {
  for (const Setting &entry : entries())
    if (std::count(keys.begin(), keys.end(), entry.key()) == 0)
      entry.fail("unknown key; " + suggest(entry.key(), keys));
}

void Setting::check_format(const std::string &kind) const {
  if (const auto format = find("format"); format && format->count(1, 1000) > format_version)
    format->fail("this " + kind + " is in a newer format; upgrade Remanence");
}

std::vector<Setting> Setting::items() const {
  if (!is_list())
    return {*this};
  std::vector<Setting> result;
  for (const toml::node &item : *node->value.as_array())
    result.push_back(Setting(node->child(item), own_key, full_key));
  return result;
}

std::string Setting::text() const {
  if (!is_text())
    fail("this must be text; write it in quotes");
  return node->value.as_string()->get();
}

std::string Setting::name() const {
  return node->value.is_integer() ? std::to_string(node->value.as_integer()->get()) : text();
}

bool Setting::flag() const {
  if (!node->value.is_boolean())
    fail("write true or false, without quotes");
  return node->value.as_boolean()->get();
}

std::size_t Setting::choice(const std::vector<std::string> &words) const {
  const auto found = find_choice(name(), words);
  return found ? *found : one_of(words);
}

std::size_t Setting::one_of(const std::vector<std::string> &names) const {
  const auto found = std::find(names.begin(), names.end(), name());
  if (found == names.end())
    fail("unknown choice " + quote(name()) + "; " + suggest(name(), names));
  return found - names.begin();
}

unsigned int Setting::count(const unsigned int least, const unsigned int most) const {
  const double number = node->value.is_number() ? node->value.value_or(-1.0) : -1.0;
  if (!(number >= least && number <= most) || number != std::floor(number))
    fail(fmt::format("give a whole number from {} to {}", least, most));
  return static_cast<unsigned int>(number);
}

double Setting::quantity(const std::string &si_unit, const Range &range) const {
  if (!is_text() && !node->value.is_number())
    fail(si_unit.empty() ? "give a number"
                         : "give a number in " + si_unit + ", or a number and its unit in quotes");
  double number = 0;
  if (is_text())
    number = locating_errors([&] { return parse_quantity(text(), si_unit); });
  else if (node->value.is_integer())
    number = static_cast<double>(node->value.as_integer()->get());
  else
    number = node->value.as_floating_point()->get();
  if (!contains(range, number))
    fail(fmt::format("{:g} is out of range; give a number that is {}", number, describe(range)));
  return number;
}

std::vector<double> Setting::quantities(const std::string &si_unit) const {
  std::vector<double> numbers;
  for (const Setting &item : items())
    numbers.push_back(item.quantity(si_unit));
  return numbers;
}

std::filesystem::path Setting::path() const {
  return node->document->file.parent_path() / text();
}

Value::Columns Setting::table(const std::vector<Column> &wanted, const bool is_waveform) const {
  if (is_list()) {
    Value::Columns columns(wanted.size());
    for (const Setting &row : items()) {
      const std::vector<Setting> cells = row.items();
      if (cells.size() != wanted.size())
        row.fail(fmt::format("write each row as [{}]", fmt::join(names_of(wanted), ", ")));
      for (std::size_t i = 0; i < wanted.size(); ++i)
        columns[i].push_back(cells[i].quantity(wanted[i].unit));
    }
    return columns;
  }
  TableOptions options;
  options.may_assume_si = is_waveform;
  options.where_they_go = " (options go beside the file: { file = ..., columns = ... })";
  if (is_table()) {
    allow_only(is_waveform ? std::vector<std::string>{"file", "columns", "decimal", "period"}
                           : std::vector<std::string>{"file", "columns", "decimal"});
    options.columns = find("columns") ? at("columns").text() : "";
    options.decimal = find("decimal") ? at("decimal").text() : "";
  }
  const std::filesystem::path file = is_table() ? at("file").path() : path();
  try {
    return parse_columns(read_text(file), file.string(), wanted, options);
  } catch (const InputError &error) {
    const std::string message = error.what();
    const bool names_option = message.find("set `") != std::string::npos;
    fail(message + (names_option ? options.where_they_go : ""));
  }
}

} // namespace remanence::internal
