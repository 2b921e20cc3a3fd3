#include "app/case/slot_layout.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <array>
#include <map>
#include <numeric>
#include <sstream>

namespace remanence::internal {

SlotLayer parse_layer(const std::string &text) {
  SlotLayer layer;
  std::istringstream words(text);
  for (std::string word; words >> word;)
    if (word == "0")
      layer.emplace_back();
    else if (word.size() == 2 && word[0] >= 'A' && word[0] <= 'Z' &&
             (word[1] == '+' || word[1] == '-'))
      layer.push_back({word[0], word[1] == '+' ? 1 : -1});
    else
      throw InputError(quote(word) + " is no side of a coil; write a capital letter and a sign, "
                                     "as in \"A+ C- B+\", or 0 for an empty slot");
  return layer;
}

std::string layer_text(const SlotLayer &layer) {
  std::string text;
  for (const CoilSide &side : layer) {
    text += text.empty() ? "" : " ";
    text += side.sign == 0 ? "0" : std::string{side.phase, side.sign > 0 ? '+' : '-'};
  }
  return text;
}

bool can_balance(const unsigned int n_slots, const unsigned int n_poles) {
  return n_slots % (3 * std::gcd(n_slots, n_poles / 2)) == 0;
}

SlotLayer star_of_slots(const unsigned int n_slots, const unsigned int n_poles) {
  constexpr std::array<CoilSide, 6> belts = {
      {{'A', 1}, {'C', -1}, {'B', 1}, {'A', -1}, {'C', 1}, {'B', -1}}};
  SlotLayer layer(n_slots);
  for (std::size_t slot = 0; slot < n_slots; ++slot)
    layer[slot] = belts[slot * 3 * n_poles / n_slots % belts.size()];
  return layer;
}

SlotLayer returns_of(const SlotLayer &layer, const unsigned int pitch) {
  SlotLayer returns(layer.size());
  for (std::size_t slot = 0; slot < layer.size(); ++slot)
    returns[(slot + pitch) % layer.size()] = layer[slot].reversed();
  return returns;
}

unsigned int most_paths(const std::vector<SlotLayer> &layers, const char phase,
                        const unsigned int n_poles) {
  // Each path needs its share of the sides at every electrical angle, here in pi / slots.
  std::map<std::size_t, unsigned int> n_at_angle;
  unsigned int n_sides = 0;
  for (const SlotLayer &layer : layers)
    for (std::size_t slot = 0, n = layer.size(); slot < n; ++slot)
      if (layer[slot].phase == phase) {
        ++n_at_angle[n_poles == 0 ? 0
                                  : (slot * n_poles + (layer[slot].sign < 0 ? n : 0)) % (2 * n)];
        ++n_sides;
      }
  unsigned int most = n_sides / 2;
  for (const auto &[angle, count] : n_at_angle)
    most = std::gcd(most, count);
  return most;
}

} // namespace remanence::internal
