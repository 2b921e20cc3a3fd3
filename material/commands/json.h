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

} // namespace remanence::internal
