// The committed state of one rank's points, in one buffer, with no knowledge of the mesh.
#pragma once

#include "plugin/history/orientations.h"

#include <remanence/trial.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace remanence::internal {

/// A point's record is its orientation; and then, if its law has memory, its state, its loss, and
/// the other losses below. Vacuum has none.
struct RecordLayout {
  bool has_channels = true;         ///< the loss in each, if the law has several
  bool has_laps = false;            ///< the loss when the last lap ended, and the loss in that lap
  std::size_t orientation_size = 0; ///< until a body has turned

  std::size_t size(std::size_t state_size, std::size_t n_channels) const {
    if (state_size == 0)
      return orientation_size;
    return orientation_size + state_size + 1 + (has_channels && n_channels > 1 ? n_channels : 0) +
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
    bool is_vacuum;
    Orientations orientations;

    /// A single channel is the loss itself, and needs no room.
    std::size_t n_kept_channels() const {
      return state_size > 0 && channels.size() > 1 ? channels.size() : 0;
    }
  };

  explicit PointStore(unsigned int n_components);

  /// Appends demagnetised points.
  void add_group(const std::shared_ptr<const Law> &law, std::size_t n_points, bool is_vacuum);

  const Group &group_of(std::size_t point) const;

  /// A batch with its sizes, time step and old state filled in.
  Batch batch_at(std::size_t first_point, std::size_t n_points) const;

  /// Runs the law on such a batch, whose fields are in the mesh's axes.
  void apply(Update update, std::size_t first_point, Batch batch,
             std::vector<double> &scratch) const;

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

  void end_lap();
  double lap_loss(std::size_t point) const;

  /// Every rank must then keep orientations, so that all write the same records.
  void turn(std::size_t point, const Orientations::Rotation &rotation);
  void keep_orientations();

  /// Of the records that this store writes.
  RecordLayout record_layout() const {
    return {true, has_laps, has_orientations ? n_components * n_components : 0};
  }
  /// Before setting every record: keeps laps and orientations only if those records do.
  void adopt(const RecordLayout &records);
  std::size_t record_size(std::size_t point) const;
  void append_record(std::size_t point, std::vector<double> &records) const;
  /// Returns the record's end. Channels that it lacks are zero.
  const double *set_record(std::size_t point, const double *record, bool has_channels = true);

  double time_step = quasi_static;

private:
  struct Lap {
    double loss_at_end = 0, loss = 0;
  };

  void keep_laps(bool is_wanted);
  Orientations &orientations_at(std::size_t point);

  unsigned int n_components;
  std::size_t n_points = 0;
  std::vector<Group> groups;
  std::vector<double> states;
  std::vector<double> losses; ///< only for points with memory
  std::vector<double> channel_losses;
  bool has_laps = false, has_orientations = false;
  std::vector<Lap> laps; ///< as `losses`
  std::uint64_t layout;
  std::uint64_t generation;
};

} // namespace remanence::internal
