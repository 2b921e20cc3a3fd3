// Hodgdon's pulse response, equations (8) to (10). The polarisation lags behind that of the static
// law through relaxation times tau that are spread evenly in ln(tau) from tau1 to tau2:
//
//   B = B_static - mean of d(tau)            dd/dt = -d / tau + dJ_static/dt
//
// A Gauss rule in ln(tau) gives the state a fixed size. J_static is taken as linear over a step.
#pragma once

#include "material/core/relaxation.h"

#include <remanence/constants.h>
#include <remanence/internal/step.h>
#include <remanence/parameters.h>

namespace remanence::internal {

/// The share of a step in J_static that has arrived after `time`, in closed form.
double step_response(double time, double tau1, double tau2);

struct RelaxationTime {
  double tau;
  double weight;
};

/// None if the material has no tau1 and tau2.
std::vector<RelaxationTime> relaxation_times(const Parameters &parameters);

template <typename Static>
class Pulsed : public Static {
public:
  static constexpr Driver driver = Driver::inner;
  static constexpr bool has_lanes = false;

  Pulsed(Static law, std::vector<RelaxationTime> times)
      : Static(std::move(law)), times(std::move(times)) {
    for (unsigned int n = 1; n <= 3; ++n)
      static_size[n - 1] = Static::state_names(n).size();
  }

  /// It follows the static law's state, and a Lag for each relaxation time follows it.
  template <int n>
  struct State {
    Vector<n> last_H, J_static;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("last_H", last_H);
      visit("J_static", J_static);
    }
  };

  template <int n>
  struct Lag {
    Vector<n> d;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("lag", d);
    }
  };

  std::vector<std::string> state_names(const unsigned int n_components) const {
    std::vector<std::string> names = Static::state_names(n_components);
    for (const std::string &name : state_names_of<Pulsed>(n_components))
      names.push_back(name);
    for (std::size_t k = 1; k <= times.size(); ++k)
      for (unsigned int i = 1; i <= n_components; ++i)
        names.push_back("lag" + std::to_string(k) + "_" + std::to_string(i));
    return names;
  }

  double cost() const { return 10; }

  template <int n, typename Start>
  Response<n> advance(const DualVector<n> &driver_value, const Start &step) const {
    Response<n> response = Static::template advance<n>(driver_value, step);
    const Step<> own = step.after(static_size[n - 1]);
    const auto old = own.old<State<n>>();
    const DualVector<n> J = response.B - mu0 * response.H, rise = J - old.J_static;
    const Vector<n> change_in_H = value(response.H) - old.last_H;
    own.keep(State<n>{value(response.H), value(J)});
    for (std::size_t k = 0; k < times.size(); ++k) {
      const double z = std::min(step.batch.time_step / times[k].tau, 1 / negligible);
      const Relaxation relaxation(z);
      const Step<> of_lag = own.after(n_entries<State<n>>() + k * n_entries<Lag<n>>());
      const Vector<n> old_lag = of_lag.old<Lag<n>>().d;
      const DualVector<n> lag = std::exp(-z) * old_lag + relaxation.first * rise;
      of_lag.keep(Lag<n>{value(lag)});
      response.B = response.B - times[k].weight * lag;
      response.loss +=
          times[k].weight *
          dot(relaxation.first * old_lag + relaxation.second * value(rise), change_in_H);
    }
    return response;
  }

private:
  std::vector<RelaxationTime> times;
  std::array<std::size_t, 3> static_size{};
};

} // namespace remanence::internal
