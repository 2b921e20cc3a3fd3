#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace remanence::benchmarks {

/// Random numbers without a state: each depends on the seed and on its own name alone. So a draw
/// that is added moves no other, and neither does a compiler's order of evaluation.
class Dice {
public:
  explicit Dice(const std::uint64_t seed) : bits(mix(seed)) {}

  /// Dice of their own, under this name.
  Dice operator[](const std::string &name) const {
    Dice part = *this;
    for (const unsigned char letter : name)
      part.bits = mix(part.bits ^ letter);
    return part;
  }
  Dice operator[](const std::size_t number) const { return (*this)[std::to_string(number)]; }

  double between(const double low, const double high) const {
    return low + (high - low) * std::ldexp(static_cast<double>(bits >> 11), -53);
  }
  /// Evenly in the logarithm.
  double scale(const double low, const double high) const {
    return low * std::pow(high / low, between(0, 1));
  }
  double factor(const double largest) const { return scale(1 / largest, largest); }
  bool chance(const double share) const { return between(0, 1) < share; }
  unsigned int count(const unsigned int least, const unsigned int most) const {
    return least + static_cast<unsigned int>(bits % (most - least + 1));
  }
  template <typename Item>
  Item one_of(const std::vector<Item> &items) const {
    return items[bits % items.size()];
  }

private:
  /// One step of Vigna's SplitMix64.
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  std::uint64_t bits;
};

/// To five digits, which hides how the platforms' pow and sin differ in the last one.
inline double rounded(const double number) {
  return std::stod(fmt::format("{:.5g}", number));
}

} // namespace remanence::benchmarks
