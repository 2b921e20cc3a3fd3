// The committed state of one rank's points, in one buffer, with no knowledge of the mesh.
#pragma once

#include <remanence/trial.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace remanence::internal {

/// A point's record is its state, its loss, and then these; or nothing if its law has no memory.
struct RecordLayout {
  bool has_channels = true; ///< the loss in each, if the law has several
  bool has_laps = false;    ///< the loss when the last lap ended, and the loss in that lap

  std::size_t size(std::size_t state_size, std::size_t n_channels) const {
    return state_size == 0 ? 0
                           : state_size + 1 + (has_channels && n_channels > 1 ? n_channels : 0) +
                                 (has_laps ? 2 : 0);
  }
};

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
    std::size_t channel_offset;
    std::vector<std::string> channels;

    /// A single channel is the loss itself, and needs no room.
    std::size_t n_kept_channels() const {
      return state_size > 0 && channels.size() > 1 ? channels.size() : 0;
    }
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
    channel_losses = earlier.channel_losses;
    time_step = earlier.time_step;
  }

  std::vector<double> state(std::size_t point) const;
  double loss(std::size_t point) const;
  /// Nothing if the point's law has no such channel.
  std::optional<double> loss(std::size_t point, const std::string &channel) const;

  /// Laps take no room until they are asked for.
  void keep_laps(bool is_wanted);
  void end_lap();
  double lap_loss(std::size_t point) const;

  /// Of the records that this store writes.
  RecordLayout record_layout() const { return {true, has_laps}; }
  std::size_t record_size(std::size_t point) const;
  void append_record(std::size_t point, std::vector<double> &records) const;
  /// Returns the record's end. Channels that it lacks are zero.
  const double *set_record(std::size_t point, const double *record, bool has_channels = true);

  double time_step = quasi_static;

private:
  struct Lap {
    double loss_at_end = 0, loss = 0;
  };

  unsigned int n_components;
  std::size_t n_points = 0;
  std::vector<Group> groups;
  std::vector<double> states;
  std::vector<double> losses; ///< only for points with memory
  std::vector<double> channel_losses;
  bool has_laps = false;
  std::vector<Lap> laps; ///< as `losses`
  std::uint64_t layout;
  std::uint64_t generation;
};

} // namespace remanence::internal
