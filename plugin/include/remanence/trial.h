#pragma once

#include <remanence/law.h>

#include <cstdint>
#include <vector>

namespace remanence {
namespace internal {
class PointStore;
}

/// A trial field at all of one rank's quadrature points, and what the laws make of it.
/// `History::make_trial` makes one. Dropping it rejects it.
class Trial {
public:
  std::size_t n_points() const { return statuses.size(); }

  double &field(std::size_t point, unsigned int i) { return fields[i * n_points() + point]; }
  double field(std::size_t point, unsigned int i) const { return fields[i * n_points() + point]; }

  double conjugate(std::size_t point, unsigned int i) const {
    return conjugates[i * n_points() + point];
  }
  /// d conjugate_i / d field_j
  double tangent(std::size_t point, unsigned int i, unsigned int j) const {
    return tangents[(i * n_components + j) * n_points() + point];
  }
  Status status(std::size_t point) const { return statuses[point]; }

  /// Where a law has several answers, keep to the one of the last evaluation since the last commit.
  /// The answer then depends on those evaluations, but no longer flips between them.
  void keep_to_last_answers(bool is_wanted) { follows_last_answers = is_wanted; }

private:
  friend class internal::PointStore;

  unsigned int n_components = 0;
  std::vector<double> fields, conjugates, tangents, losses, channel_losses, new_state;
  std::vector<double> turned_fields; ///< empty unless a body has turned
  std::vector<Status> statuses;
  std::uint64_t layout = 0;     ///< of the store that sized it
  std::uint64_t generation = 0; ///< of the state that it was evaluated from; 0 if that failed
  bool follows_last_answers = false;
};

} // namespace remanence
