// The committed state of one rank's points, in one buffer, with no knowledge of the mesh.
#pragma once

#include <remanence/trial.h>

#include <memory>
#include <vector>

namespace remanence::internal {

class PointStore {
public:
  using Update = void (Law::*)(const Batch &) const;

  /// A run of points that share a law.
  struct Group {
    std::shared_ptr<const Law> law;
    std::size_t first_point;
    std::size_t n_points;
    std::size_t state_size;
    std::size_t state_offset;
    std::size_t loss_offset;
  };

  explicit PointStore(unsigned int n_components);

  /// Appends demagnetised points, and returns the number of the first.
  std::size_t add_group(const std::shared_ptr<const Law> &law, std::size_t n_points);

  const Group &group_of(std::size_t point) const;

  /// A batch with its sizes, time step and old state filled in.
  Batch batch_at(std::size_t first_point, std::size_t n_points) const;

  Trial make_trial() const;
  Status evaluate(Update update, Trial &trial) const;
  bool can_commit(const Trial &trial) const { return trial.generation == generation; }
  void commit(Trial &trial);

  void restore_loss_and_time_step(const PointStore &earlier) {
    losses = earlier.losses;
    time_step = earlier.time_step;
  }

  std::vector<double> state(std::size_t point) const;
  double loss(std::size_t point) const;

  /// A point's record is its state and then its loss, or nothing if its law has no memory.
  std::size_t record_size(std::size_t point) const;
  void append_record(std::size_t point, std::vector<double> &records) const;
  void set_record(std::size_t point, const double *record);

  double time_step = quasi_static;

private:
  unsigned int n_components;
  std::size_t n_points = 0;
  std::vector<Group> groups;
  std::vector<double> states;
  std::vector<double> losses; ///< only for points with memory
  std::uint64_t layout;
  std::uint64_t generation;
};

} // namespace remanence::internal
