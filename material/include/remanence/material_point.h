#pragma once

#include <remanence/law.h>

#include <array>
#include <memory>
#include <vector>

namespace remanence {

/// One point of material with its own history. It starts demagnetised, and a copy goes its own way.
class MaterialPoint {
public:
  /// Components beyond those in use are zero.
  using Field = std::array<double, 3>;

  explicit MaterialPoint(std::shared_ptr<const Law> law, unsigned int n_components = 1);

  /// These take one step and keep it. If the law fails they throw ConvergenceError, and the point
  /// stays as it was.
  const Field &apply_h(const Field &H, double time_step = quasi_static); ///< returns B
  const Field &apply_b(const Field &B, double time_step = quasi_static); ///< returns H

  const Field &H() const { return field_H; }
  const Field &B() const { return field_B; }

  /// d conjugate_i / d given_j of the last step.
  double tangent(unsigned int i, unsigned int j) const { return derivative[i * n_components + j]; }

  /// The loss so far, in J/m^3.
  double loss() const { return total_loss; }

  /// Its part in one of the law's `loss_names`. Throws InputError for any other name.
  double loss(const std::string &channel) const;

  /// Whether the law has had to hold its slope positive in any step so far.
  bool was_guarded() const { return guarded; }

  const std::vector<double> &state() const { return current_state; }

  /// The whole point as numbers, for a checkpoint. `restore` throws InputError if they are from a
  /// point with another size of state.
  std::vector<double> snapshot() const;
  void restore(const std::vector<double> &snapshot);

private:
  void step(void (Law::*update)(const Batch &) const, const Field &target, double time_step,
            Field &given, Field &conjugate);

  std::shared_ptr<const Law> law;
  unsigned int n_components;
  Field field_H{};
  Field field_B{};
  std::array<double, 9> derivative{};
  double total_loss = 0;
  std::vector<double> channel_losses, step_losses; ///< empty if the law has one channel
  bool guarded = false;
  std::vector<double> current_state;
  std::vector<double> trial_state;
};

} // namespace remanence
