// Laws as users write them. Their names start with "user-" in the registry.
#pragma once

#include <remanence/kernel.h>

/// A sum of two stops on a straight line, stiffer along each further material axis.
struct Stops : remanence::kernel::Kernel {
  static constexpr auto driver = remanence::kernel::Driver::B;
  template <int n>
  using Field = remanence::kernel::DualVector<n>;

  template <int n>
  struct State {
    std::array<remanence::kernel::Vector<n>, 2> p;
    double travel; ///< of both

    template <typename Visit>
    void members(Visit &&visit) {
      visit("p", p);
      visit("travel", travel);
    }
  };

  template <int n>
  remanence::kernel::Outcome<n, State<n>> update(const Field<n> &B, const State<n> &old,
                                                 double /*time_step*/) const {
    Field<n> H = nu * B;
    for (int i = 1; i < n; ++i)
      H[i] += i * hardening * B[i];
    State<n> state = old;
    double loss = 0;
    for (std::size_t k = 0; k < old.p.size(); ++k) {
      const double radius = r * static_cast<double>(k + 1);
      Field<n> s = B - old.p[k];
      // At rest on their rims both slip, whichever way they were rounded.
      if (const auto length = norm(s); length.value > (1 - 1e-10) * radius)
        s = radius * s / length;
      H = H + kappa * s;
      state.p[k] = value(B - s);
      state.travel += norm(state.p[k] - old.p[k]);
      loss += kappa * radius * norm(state.p[k] - old.p[k]);
    }
    return {H, B, state, loss};
  }

  double nu = 200, kappa = 400, r = 0.1, hardening = 0;
};

/// Shows nothing of a law but the public interface, as if a user had written it.
class Opaque : public remanence::Law {
public:
  explicit Opaque(std::shared_ptr<const Law> law) : law(std::move(law)) {}

  void h_from_b(const remanence::Batch &batch) const override { law->h_from_b(batch); }
  void b_from_h(const remanence::Batch &batch) const override { law->b_from_h(batch); }
  std::vector<std::string> state_names(const unsigned int n_components) const override {
    return law->state_names(n_components);
  }
  bool has_symmetric_tangent() const override { return law->has_symmetric_tangent(); }

private:
  std::shared_ptr<const Law> law;
};

inline std::shared_ptr<const remanence::Law> stops() {
  return remanence::kernel::law_of(Stops());
}

/// Enough to take the default stops to 1 T.
inline constexpr double stops_H = 320;
