#pragma once

#include <string>
#include <vector>

namespace remanence::internal {

/// The remedy for an unknown name: the nearest of `known` if one is close, or else all of them.
std::string suggest(const std::string &unknown, const std::vector<std::string> &known);

/// A user's text in quotes, shortened and kept on one line, for a message.
std::string quote(const std::string &text);

std::string lower_case(std::string text);

/// The `name` of every item.
template <typename Items>
std::vector<std::string> names_of(const Items &items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto &item : items)
    names.push_back(item.name);
  return names;
}

} // namespace remanence::internal
