#include "material/core/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr std::size_t longest_shown = 60, most_listed = 30;

/// Edits between two words, where swapping neighbours counts as one.
std::size_t edit_distance(const std::string &a, const std::string &b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a.size()][b.size()];
}

} // namespace

std::string suggest(const std::string &unknown, const std::vector<std::string> &known) {
  if (known.empty())
    return "there are none to choose from";
  const std::string word = lower_case(unknown.substr(0, longest_shown));
  const std::string *nearest = nullptr;
  std::size_t least = std::min(word.size() / 3 + 2, word.size());
  for (const std::string &candidate : known)
    if (const auto distance = edit_distance(word, lower_case(candidate.substr(0, longest_shown)));
        distance < least) {
      least = distance;
      nearest = &candidate;
    }
  if (nearest != nullptr)
    return fmt::format("did you mean {}?", quote(*nearest));

  std::vector<std::string> listed;
  for (std::size_t i = 0; i < std::min<std::size_t>(known.size(), most_listed); ++i)
    listed.push_back(quote(known[i]));
  return fmt::format("use one of {}{}", fmt::join(listed, ", "),
                     listed.size() < known.size() ? ", ..." : "");
}

std::string quote(const std::string &text) {
  std::size_t end = std::min(text.size(), longest_shown);
  while (end > 0 && end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U)
    --end; // not inside a UTF-8 character
  std::string shown = text.substr(0, end);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return "'" + shown + (end < text.size() ? "...'" : "'");
}

std::string lower_case(std::string text) {
  for (char &c : text)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return text;
}

} // namespace remanence::internal
