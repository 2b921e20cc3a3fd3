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

std::size_t PointStore::add_group(const std::shared_ptr<const Law> &law, const std::size_t count) {
  const std::size_t state_size = law->state_names(n_components).size();
  groups.push_back({law, n_points, count, state_size, states.size(), losses.size()});
  states.resize(states.size() + state_size * count);
  losses.resize(losses.size() + (state_size > 0 ? count : 0));
  n_points += count;
  return groups.back().first_point;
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

Trial PointStore::make_trial() const {
  Trial trial;
  trial.n_components = n_components;
  trial.fields.resize(n_components * n_points);
  trial.conjugates.resize(n_components * n_points);
  trial.tangents.resize(n_components * trial.fields.size());
  trial.losses.resize(n_points);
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
    batch.status = &trial.statuses[first];
    ((*group.law).*update)(batch);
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

std::size_t PointStore::record_size(const std::size_t point) const {
  const std::size_t state_size = group_of(point).state_size;
  return state_size > 0 ? state_size + 1 : 0;
}

void PointStore::append_record(const std::size_t point, std::vector<double> &records) const {
  if (record_size(point) == 0)
    return;
  for (const double entry : state(point))
    records.push_back(entry);
  records.push_back(loss(point));
}

void PointStore::set_record(const std::size_t point, const double *const record) {
  const Group &group = group_of(point);
  if (group.state_size == 0)
    return;
  const std::size_t offset = point - group.first_point;
  for (std::size_t entry = 0; entry < group.state_size; ++entry)
    states[group.state_offset + entry * group.n_points + offset] = record[entry];
  losses[group.loss_offset + offset] = record[group.state_size];
  generation = new_stamp();
}

} // namespace remanence::internal
