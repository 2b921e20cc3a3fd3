// The encoding of a checkpoint: 64-bit little-endian words, as docs/clusters.md lays out.
#pragma once

#include "plugin/exchange.h"

#include <cstring>
#include <map>
#include <stdexcept>

namespace remanence::internal {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

inline constexpr std::size_t word_size = sizeof(Words::value_type);

/// Text, numbers or words: their count, and then their bytes, padded with zeros.
template <typename Sequence>
void put(Words &words, const Sequence &items) {
  const std::size_t n_bytes = items.size() * sizeof(items[0]), start = words.size() + 1;
  words.push_back(items.size());
  words.resize(start + (n_bytes + word_size - 1) / word_size);
  if (n_bytes > 0)
    std::memcpy(&words[start], items.data(), n_bytes);
}

template <typename Sequence>
void put(Words &words, const std::map<std::string, Sequence> &entries) {
  words.push_back(entries.size());
  for (const auto &[name, items] : entries) {
    put(words, name);
    put(words, items);
  }
}

/// Reads what `put` wrote. Throws std::out_of_range if the words end first.
class WordReader {
public:
  explicit WordReader(const Words &words) : words(words) {}

  bool is_done() const { return next == words.size(); }
  std::uint64_t word() { return words.at(next++); }

  template <typename Sequence>
  void get(Sequence &items) {
    const std::size_t count = word();
    if (count > (words.size() - next) * word_size / sizeof(items[0]))
      throw std::out_of_range("a count is larger than what follows it");
    items.resize(count);
    const std::size_t n_bytes = count * sizeof(items[0]);
    if (n_bytes > 0)
      std::memcpy(items.data(), &words[next], n_bytes);
    next += (n_bytes + word_size - 1) / word_size;
  }

  template <typename Sequence>
  void get(std::map<std::string, Sequence> &entries) {
    for (std::uint64_t left = word(); left > 0; --left) {
      std::string name;
      get(name);
      get(entries[name]);
    }
  }

private:
  const Words &words;
  std::size_t next = 0;
};

} // namespace remanence::internal
