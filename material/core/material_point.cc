#include <remanence/material_point.h>

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence {

MaterialPoint::MaterialPoint(std::shared_ptr<const Law> law, const unsigned int n_components)
    : law(std::move(law)), n_components(n_components) {
  if (!this->law || n_components < 1 || n_components > 3)
    throw InputError("MaterialPoint: give it a law, and 1, 2 or 3 components");
  this->law->check_components(n_components);
  current_state.resize(this->law->state_names(n_components).size());
  trial_state = current_state;
  if (const std::size_t n_channels = this->law->loss_names().size(); n_channels > 1)
    channel_losses = step_losses = std::vector<double>(n_channels);
}

double MaterialPoint::loss(const std::string &channel) const {
  const std::vector<std::string> names = law->loss_names();
  const auto found = std::find(names.begin(), names.end(), channel);
  if (found == names.end())
    throw InputError("MaterialPoint: the law has no loss called " + internal::quote(channel) +
                     "; " + internal::suggest(channel, names));
  return channel_losses.empty() ? total_loss : channel_losses[found - names.begin()];
}

const MaterialPoint::Field &MaterialPoint::apply_h(const Field &H, const double time_step) {
  step(&Law::b_from_h, H, time_step, field_H, field_B);
  return field_B;
}

const MaterialPoint::Field &MaterialPoint::apply_b(const Field &B, const double time_step) {
  step(&Law::h_from_b, B, time_step, field_B, field_H);
  return field_H;
}

std::vector<double> MaterialPoint::snapshot() const {
  std::vector<double> numbers = current_state;
  numbers.insert(numbers.end(), field_H.begin(), field_H.end());
  numbers.insert(numbers.end(), field_B.begin(), field_B.end());
  numbers.insert(numbers.end(), derivative.begin(), derivative.end());
  numbers.insert(numbers.end(), channel_losses.begin(), channel_losses.end());
  numbers.insert(numbers.end(), {total_loss, guarded ? 1.0 : 0.0});
  return numbers;
}

void MaterialPoint::restore(const std::vector<double> &numbers) {
  if (numbers.size() != snapshot().size())
    throw InputError("MaterialPoint: this snapshot is from another law or number of components; "
                     "build the point as that one was built");
  auto next = numbers.begin();
  const auto fill = [&next](auto &entries) {
    for (double &entry : entries)
      entry = *next++;
  };
  fill(current_state);
  fill(field_H);
  fill(field_B);
  fill(derivative);
  fill(channel_losses);
  total_loss = next[0];
  guarded = next[1] != 0;
}

void MaterialPoint::step(void (Law::*update)(const Batch &) const, const Field &target,
                         const double time_step, Field &given, Field &conjugate) {
  if (std::any_of(target.begin() + n_components, target.end(), [](double x) { return x != 0; }))
    throw InputError(fmt::format("MaterialPoint: the field ({}) has more than the point's {} "
                                 "components; build the point with more",
                                 fmt::join(target, ", "), n_components));
  Field result{};
  std::array<double, 9> new_derivative{};
  double loss = 0;
  Status status = Status::failed;
  Batch batch;
  batch.n_points = 1;
  batch.n_components = n_components;
  batch.time_step = time_step;
  batch.field = {target.data()};
  batch.old_state = {current_state.data()};
  batch.conjugate = {result.data()};
  batch.tangent = {new_derivative.data()};
  batch.new_state = {trial_state.data()};
  batch.loss = &loss;
  batch.status = &status;
  if (!step_losses.empty())
    batch.loss_channels = {step_losses.data()};
  ((*law).*update)(batch);
  if (status == Status::failed)
    throw ConvergenceError(fmt::format("the law found no answer for the step from ({}) to ({}) {}",
                                       fmt::join(given, ", "), fmt::join(target, ", "),
                                       &given == &field_B ? "T" : "A/m"));
  given = target;
  conjugate = result;
  derivative = new_derivative;
  total_loss += loss;
  for (std::size_t i = 0; i < step_losses.size(); ++i)
    channel_losses[i] += step_losses[i];
  guarded = guarded || status == Status::guarded;
  current_state.swap(trial_state);
}

} // namespace remanence
