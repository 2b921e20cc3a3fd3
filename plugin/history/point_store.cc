#include "plugin/history/point_store.h"

#include <algorithm>
#include <atomic>
#include <stdexcept>

namespace remanence::internal {
namespace {

/// Unique across all stores, so that one store never accepts another's trial.
std::uint64_t new_stamp() {
  static std::atomic<std::uint64_t> last{0};
  return ++last;
}

} // namespace

PointStore::PointStore(const unsigned int n_components)
    : n_components(n_components), layout(new_stamp()), generation(new_stamp()) {}

void PointStore::add_group(const std::shared_ptr<const Law> &law, const std::size_t count,
                           const bool is_vacuum) {
  const std::size_t state_size = law->state_names(n_components).size();
  groups.push_back({law, n_points, count, state_size, states.size(), losses.size(),
                    channel_losses.size(), law->loss_names(), is_vacuum,
                    Orientations(n_components, count)});
  states.resize(states.size() + state_size * count);
  losses.resize(losses.size() + (state_size > 0 ? count : 0));
  channel_losses.resize(channel_losses.size() + groups.back().n_kept_channels() * count);
  keep_laps(has_laps);
  n_points += count;
}

const PointStore::Group &PointStore::group_of(const std::size_t point) const {
  return *std::partition_point(groups.begin(), groups.end(), [point](const Group &group) {
    return group.first_point + group.n_points <= point;
  });
}

Batch PointStore::batch_at(const std::size_t first_point, const std::size_t count) const {
  const Group &group = group_of(first_point);
  Batch batch;
  batch.n_points = count;
  batch.n_components = n_components;
  batch.time_step = time_step;
  if (group.state_size > 0)
    batch.old_state = {&states[group.state_offset + first_point - group.first_point],
                       group.n_points};
  return batch;
}

void PointStore::apply(const Update update, const std::size_t first_point, Batch batch,
                       std::vector<double> &scratch) const {
  const Group &group = group_of(first_point);
  if (group.orientations.have_turned())
    group.orientations.to_body(first_point - group.first_point, batch, scratch);
  ((*group.law).*update)(batch);
  if (group.orientations.have_turned())
    group.orientations.to_mesh(first_point - group.first_point, batch);
}

Trial PointStore::make_trial() const {
  Trial trial;
  trial.n_components = n_components;
  trial.fields.resize(n_components * n_points);
  trial.conjugates.resize(n_components * n_points);
  trial.tangents.resize(n_components * trial.fields.size());
  trial.losses.resize(n_points);
  trial.channel_losses.resize(channel_losses.size());
  trial.new_state.resize(states.size());
  trial.statuses.resize(n_points);
  trial.layout = layout;
  return trial;
}

Status PointStore::evaluate(const Update update, Trial &trial) const {
  if (trial.layout != layout)
    throw std::logic_error("this Trial is from another History or an earlier mesh; make a new one");
  const bool has_earlier_try = can_commit(trial);
  trial.generation = 0; // in case a user's law throws
  for (const Group &group : groups) {
    if (group.n_points == 0)
      continue;
    const std::size_t first = group.first_point;
    Batch batch = batch_at(first, group.n_points);
    batch.field = {&trial.fields[first], n_points};
    batch.conjugate = {&trial.conjugates[first], n_points};
    batch.tangent = {&trial.tangents[first], n_points};
    batch.new_state = {trial.new_state.data() + group.state_offset, group.n_points};
    if (has_earlier_try)
      batch.nearby_state = {batch.new_state.data, batch.new_state.stride};
    batch.loss = &trial.losses[first];
    if (group.n_kept_channels() > 0)
      batch.loss_channels = {&trial.channel_losses[group.channel_offset], group.n_points};
    batch.follows_nearby_state = trial.follows_last_answers;
    batch.status = &trial.statuses[first];
    apply(update, first, batch, trial.turned_fields);
  }
  Status worst = Status::ok;
  for (const Status status : trial.statuses)
    worst = std::max(worst, status);
  trial.generation = worst == Status::failed ? 0 : generation;
  return worst;
}

void PointStore::commit(Trial &trial) {
  states.swap(trial.new_state);
  for (const Group &group : groups)
    if (group.state_size > 0)
      for (std::size_t point = 0; point < group.n_points; ++point)
        losses[group.loss_offset + point] += trial.losses[group.first_point + point];
  for (std::size_t i = 0; i < channel_losses.size(); ++i)
    channel_losses[i] += trial.channel_losses[i];
  generation = new_stamp();
}

std::vector<double> PointStore::state(const std::size_t point) const {
  std::vector<double> entries(group_of(point).state_size);
  const Batch batch = batch_at(point, 1);
  for (std::size_t entry = 0; entry < entries.size(); ++entry)
    entries[entry] = batch.old_state(entry, 0);
  return entries;
}

double PointStore::loss(const std::size_t point) const {
  const Group &group = group_of(point);
  return group.state_size > 0 ? losses[group.loss_offset + point - group.first_point] : 0.0;
}

std::optional<double> PointStore::loss(const std::size_t point, const std::string &channel) const {
  const Group &group = group_of(point);
  const auto found = std::find(group.channels.begin(), group.channels.end(), channel);
  if (found == group.channels.end())
    return std::nullopt;
  if (group.n_kept_channels() == 0)
    return loss(point);
  return channel_losses[group.channel_offset + (found - group.channels.begin()) * group.n_points +
                        point - group.first_point];
}

void PointStore::keep_laps(const bool is_wanted) {
  has_laps = is_wanted;
  laps.resize(has_laps ? losses.size() : 0);
}

void PointStore::end_lap() {
  keep_laps(true);
  for (std::size_t i = 0; i < laps.size(); ++i)
    laps[i] = {losses[i], losses[i] - laps[i].loss_at_end};
}

double PointStore::lap_loss(const std::size_t point) const {
  const Group &group = group_of(point);
  return has_laps && group.state_size > 0 ? laps[group.loss_offset + point - group.first_point].loss
                                          : 0.0;
}

Orientations &PointStore::orientations_at(const std::size_t point) {
  return groups[&group_of(point) - groups.data()].orientations;
}

void PointStore::turn(const std::size_t point, const Orientations::Rotation &rotation) {
  orientations_at(point).turn(point - group_of(point).first_point, rotation);
}

void PointStore::keep_orientations() {
  has_orientations = true;
  generation = new_stamp();
}

void PointStore::adopt(const RecordLayout &records) {
  keep_laps(records.has_laps);
  has_orientations = records.orientation_size > 0;
  for (Group &group : groups)
    group.orientations.clear();
  generation = new_stamp();
}

std::size_t PointStore::record_size(const std::size_t point) const {
  const Group &group = group_of(point);
  return group.is_vacuum ? 0 : record_layout().size(group.state_size, group.channels.size());
}

void PointStore::append_record(const std::size_t point, std::vector<double> &records) const {
  const Group &group = group_of(point);
  const std::size_t offset = point - group.first_point;
  if (has_orientations && !group.is_vacuum) {
    const Orientations::Rotation rotation = group.orientations.get(offset);
    records.insert(records.end(), rotation.begin(), rotation.begin() + n_components * n_components);
  }
  if (group.state_size == 0)
    return;
  for (const double entry : state(point))
    records.push_back(entry);
  records.push_back(loss(point));
  for (std::size_t channel = 0; channel < group.n_kept_channels(); ++channel)
    records.push_back(channel_losses[group.channel_offset + channel * group.n_points + offset]);
  if (has_laps) {
    const Lap &lap = laps[group.loss_offset + offset];
    records.insert(records.end(), {lap.loss_at_end, lap.loss});
  }
}

const double *PointStore::set_record(const std::size_t point, const double *record,
                                     const bool has_channels) {
  const Group &group = group_of(point);
  const std::size_t offset = point - group.first_point;
  if (has_orientations && !group.is_vacuum) {
    orientations_at(point).set(offset, record);
    record += n_components * n_components;
  }
  if (group.state_size == 0)
    return record;
  for (std::size_t entry = 0; entry < group.state_size; ++entry)
    states[group.state_offset + entry * group.n_points + offset] = *record++;
  losses[group.loss_offset + offset] = *record++;
  for (std::size_t channel = 0; channel < group.n_kept_channels(); ++channel)
    channel_losses[group.channel_offset + channel * group.n_points + offset] =
        has_channels ? *record++ : 0;
  if (has_laps) {
    laps[group.loss_offset + offset] = {record[0], record[1]};
    record += 2;
  }
  generation = new_stamp();
  return record;
}

} // namespace remanence::internal
