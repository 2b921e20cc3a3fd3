// A state is a struct that names its members, in the order in which they are stored:
//
//   template <typename Visit> void members(Visit &&visit) { visit("He", He); visit("W", W); }
//
// A member is a number, a Vector, or a std::array of either.
#pragma once

#include <remanence/internal/small_vector.h>

#include <string>
#include <vector>

namespace remanence::internal {

template <typename Number, typename Action>
inline void for_each_number_of(Number &number, const Action &action) {
  action(number);
}

template <typename Number, int n, typename Action>
inline void for_each_number_of(SmallVector<Number, n> &vector, const Action &action) {
  for (int i = 0; i < n; ++i)
    action(vector[i]);
}

template <typename Item, std::size_t size, typename Action>
inline void for_each_number_of(std::array<Item, size> &items, const Action &action) {
  for (Item &item : items)
    for_each_number_of(item, action);
}

template <typename State, typename Action>
inline void for_each_number(State &state, const Action &action) {
  state.members([&](const char * /*name*/, auto &member) { for_each_number_of(member, action); });
}

template <typename State>
inline std::size_t n_entries() {
  State state{};
  std::size_t count = 0;
  for_each_number(state, [&](const auto & /*number*/) { ++count; });
  return count;
}

inline void append_names(const std::string &name, double /*number*/,
                         std::vector<std::string> &names) {
  names.push_back(name);
}

/// "He_1", "He_2": the numbers count material axes.
template <int n>
void append_names(const std::string &name, const Vector<n> & /*vector*/,
                  std::vector<std::string> &names) {
  for (int i = 1; i <= n; ++i)
    names.push_back(name + "_" + std::to_string(i));
}

/// "s1", "s2", or of vectors "s1_1", "s1_2", "s2_1", "s2_2".
template <typename Item, std::size_t size>
void append_names(const std::string &name, const std::array<Item, size> &items,
                  std::vector<std::string> &names) {
  for (std::size_t k = 0; k < size; ++k)
    append_names(name + std::to_string(k + 1), items[k], names);
}

/// Of `Owner::State<n_components>`.
template <typename Owner, int n = 1>
std::vector<std::string> state_names_of(const unsigned int n_components) {
  if constexpr (n < 3)
    if (n_components > n)
      return state_names_of<Owner, n + 1>(n_components);
  std::vector<std::string> names;
  typename Owner::template State<n> state{};
  state.members([&](const char *name, const auto &member) { append_names(name, member, names); });
  return names;
}

} // namespace remanence::internal
