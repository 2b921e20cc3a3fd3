#pragma once

#include <remanence/parameters.h>

#include <nlohmann/json.hpp>

namespace remanence::internal {

using Json = nlohmann::ordered_json;

/// In SI. A single number stands bare, and a table is a list of its columns.
inline Json to_json(const Parameters &parameters) {
  Json json = Json::object();
  for (const auto &[name, value] : parameters)
    if (value.holds<std::string>())
      json[name] = value.word();
    else if (value.holds<Value::Columns>())
      json[name] = value.columns();
    else
      json[name] = value.numbers().size() == 1 ? Json(value.number()) : Json(value.numbers());
  return json;
}

/// A file name need not be valid UTF-8, so stray bytes are replaced rather than refused.
inline std::string to_text(const Json &json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace remanence::internal
