#include "solver/mesh/script_parameters.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

using Tokens = std::vector<std::string_view>;

/// Names, and single signs. Comments and strings are left out.
Tokens tokens_of(const std::string_view script) {
  const auto is_in_name = [&](const std::size_t i) {
    return i < script.size() &&
           (std::isalnum(static_cast<unsigned char>(script[i])) != 0 || script[i] == '_');
  };
  Tokens tokens;
  for (std::size_t i = 0, end = 0; i < script.size(); i = end) {
    const auto past = [&](const std::string_view closing, const std::size_t from) {
      return std::min(script.find(closing, from), script.size()) + closing.size();
    };
    end = i + 1;
    if (script.substr(i, 2) == "//" || script.substr(i, 2) == "/*") {
      end = past(script[i + 1] == '/' ? "\n" : "*/", i + 2);
    } else if (script[i] == '"') {
      end = past("\"", i + 1);
    } else if (std::isspace(static_cast<unsigned char>(script[i])) == 0) {
      while (is_in_name(i) && is_in_name(end))
        ++end;
      tokens.push_back(script.substr(i, end - i));
    }
  }
  return tokens;
}

/// Whether the script reads the variable before a statement of its own sets it.
bool takes_value_of(const Tokens &tokens, const std::string &name) {
  const auto first = std::find(tokens.begin(), tokens.end(), name);
  if (tokens.end() - first < 3)
    return false;
  if (first[1] != "=" || first[2] == "=" ||
      (first != tokens.begin() && (first[-1] == "[" || first[-1] == ",")))
    return true;
  const auto end = std::find(first, tokens.end(), ";");
  return std::find(first + 1, end, name) != end;
}

} // namespace

void check_parameters(const MeshSource &source) {
  if (source.parameters.empty())
    return;
  const std::string text = read_text(source.file);
  const Tokens tokens = tokens_of(text);
  const bool includes = text.find("Include") != std::string::npos;
  for (const auto &[name, value] : source.parameters) {
    const bool is_named = std::count(tokens.begin(), tokens.end(), name) != 0;
    if (is_named ? takes_value_of(tokens, name) : includes)
      continue;
    const std::string message =
        fmt::format("{}: it {} {}; correct mesh.parameters, or write DefineConstant[ {} = ... ];",
                    source.file.string(), is_named ? "sets its own value of" : "does not use",
                    quote(name), name);
    if (text.find(name) == std::string::npos)
      throw InputError(message);
    warn(message);
  }
}

} // namespace remanence::internal
