#include "solver/mesh/plain_copies.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace remanence::internal {
namespace {

namespace fs = std::filesystem;

std::string first_bytes(const fs::path &file, const std::size_t count) {
  std::string bytes(count, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(stream.gcount());
  return bytes;
}

/// Whether it has a byte-order mark, is in UTF-16, or ends lines with a carriage return alone.
bool needs_decoding(const fs::path &file) {
  const std::string start = first_bytes(file, 4096);
  for (const char *mark : {"\xEF\xBB\xBF", "\xFE\xFF", "\xFF\xFE"})
    if (start.rfind(mark, 0) == 0)
      return true;
  // A binary mesh has zeros too, but starts with text.
  if (const std::size_t zero = start.find('\0'); zero != std::string::npos)
    return zero < 2;
  return std::adjacent_find(start.begin(), start.end(), [](char c, char next) {
           return c == '\r' && next != '\n';
         }) != start.end();
}

/// Gmsh passes over the elements of an ASCII mesh whose line ends change on the way.
bool changes_line_ends(const fs::path &file) {
  const std::string start = first_bytes(file, 64);
  std::ifstream stream(file, std::ios::binary);
  const bool ends_in_return = stream.seekg(-2, std::ios::end).get() == '\r';
  return start.find('\0') == std::string::npos &&
         ends_in_return != (start.find('\r') != std::string::npos);
}

/// The comment, string, word or other character with which a script starts.
std::string_view first_token(const std::string_view script) {
  for (const auto &[opening, closing] : {std::pair<std::string_view, std::string_view>("//", "\n"),
                                         {"/*", "*/"},
                                         {"\"", "\""},
                                         {"'", "'"}})
    if (script.substr(0, opening.size()) == opening)
      return script.substr(0, std::min(script.find(closing, opening.size()), script.size()) +
                                  closing.size());
  const auto end = std::find_if(script.begin(), script.end(),
                                [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; });
  return script.substr(0, std::max<std::size_t>(1, end - script.begin()));
}

/// Up to the semicolon or the bracket that ends the expression with which a script starts.
std::string_view first_expression(const std::string_view script) {
  std::size_t end = 0;
  for (int depth = 0; end < script.size(); end += first_token(script.substr(end)).size()) {
    depth += script[end] == '(' ? 1 : script[end] == ')' ? -1 : 0;
    if (depth < 0 || script[end] == ';')
      break;
  }
  return script.substr(0, end);
}

/// A script that finds its files in `home`, wherever it lies itself. `redirect` is given the
/// command and the path of each file that is named outright, and returns the path to use.
template <typename Redirect>
std::string anchored(std::string_view script, const fs::path &home, const Redirect &redirect) {
  std::string result;
  std::string_view command;
  while (!script.empty()) {
    const std::string_view token = first_token(script);
    script.remove_prefix(token.size());
    if (token == "CurrentDirectory" || token == "CurrentDir")
      result += fmt::format("\"{}/\"", home.string());
    else
      result += token;
    if (token == "ShapeFromFile" || token == "FileExists" || token == "Include" || token == "Merge")
      command = token;
    if (command.empty() || (token != "(" && token != "Include" && token != "Merge"))
      continue;
    const std::string_view expression = first_expression(script), name = trim(expression);
    script.remove_prefix(expression.size());
    if (name.size() > 1 && name[0] == '"' && first_token(name) == name)
      result += fmt::format(" \"{}\"",
                            redirect(command, home / name.substr(1, name.size() - 2)).string());
    else
      result +=
          fmt::format(R"( StrChoice(StrCmp(StrSub({0}, 0, 1), "/"), StrCat("{1}/", {0}), {0}))",
                      anchored(expression, home, redirect), home.string());
    command = {};
  }
  return result;
}

} // namespace

PlainCopies::~PlainCopies() {
  std::error_code ignored;
  if (!folder.empty())
    fs::remove_all(folder, ignored);
}

fs::path PlainCopies::of_mesh(const fs::path &file) {
  if (!needs_decoding(file) && !changes_line_ends(file))
    return file;
  return write_copy(file, decode_text(first_bytes(file, fs::file_size(file)), file.string()));
}

fs::path PlainCopies::of_script(const fs::path &file) {
  const std::string text = read_text(file);
  const auto [entry, is_new] = scripts.emplace(fs::canonical(file), file);
  if (!is_new)
    return original_of.count(entry->second.string()) != 0 ? entry->second : file;
  // Gmsh loses statements on a last line that has no end.
  bool needs_copy = needs_decoding(file) || (!text.empty() && text.back() != '\n');
  const auto redirect = [&](const std::string_view command, const fs::path &named) {
    if (std::error_code ignored; command == "FileExists" || !fs::is_regular_file(named, ignored))
      return named;
    const std::string extension = lower_case(named.extension().string());
    fs::path plain = command == "Include" || extension == ".geo" ? of_script(named)
                     : extension == ".msh"                       ? of_mesh(named)
                                                                 : named;
    needs_copy = needs_copy || plain != named;
    return plain;
  };
  const std::string copy = anchored(text, fs::absolute(file).parent_path(), redirect);
  return entry->second = needs_copy ? write_copy(file, copy + '\n') : file;
}

std::string PlainCopies::in_users_terms(std::string message) const {
  for (const auto &[copy, original] : original_of)
    boost::replace_all(message, copy, original);
  return message;
}

fs::path PlainCopies::write_copy(const fs::path &file, const std::string &text) {
  if (folder.empty()) {
    std::error_code error;
    std::string name = fs::temp_directory_path(error) / "remanence-XXXXXX";
    if (error || mkdtemp(name.data()) == nullptr)
      throw InputError(file.string() + ": Gmsh needs a plain copy of it, and there is no folder "
                                       "for one; set TMPDIR, or save it as UTF-8 without a mark");
    folder = fs::absolute(name);
  }
  fs::path copy = folder / fmt::format("{}{}", original_of.size(), file.extension().string());
  write_text(copy, text);
  original_of[copy.string()] = file.string();
  return copy;
}

} // namespace remanence::internal
