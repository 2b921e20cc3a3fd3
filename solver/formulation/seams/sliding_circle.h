// The circle on which two meshes slide, with the angle as the s of mortar.h. In a sector, copies of
// the leader's arc follow one another round the circle, with the sign of the periodicity.
//
// The reactions on the follower's nodes, over their shares, weight the psi to give the multiplier
// lambda, which is the tangential H. By virtual work the torque on the leader is
//
//   integral of lambda du/ds ds
//
// It is summed over those Fourier modes that both sides resolve. The higher ones are only aliases
// of the two meshes, and would ripple as nodes pass each other.
#pragma once

#include "solver/formulation/seams/mortar.h"
#include "solver/formulation/seams/periodicity.h"

#include <complex>

namespace remanence::internal {

class SlidingCircle {
public:
  /// Each trace is one arc, of a whole turn over `periodicity.n_sectors`.
  SlidingCircle(const Trace &follower, const Trace &leader, const Periodicity &periodicity);

  /// With the leader turned by `shift`. For a few calls that go on as the last two did, the sums
  /// list the same entries, some with no weight, so that a matrix can keep its pattern.
  Ties ties_at(double shift);

  /// `reaction` is of the follower's nodes, and `potential` of the leader's.
  using Entry = std::function<double(unsigned int dof)>;
  double torque_on_leader(double shift, const Entry &reaction, const Entry &potential) const;

  /// The anticlockwise angle from the start of the follower's arc to that of the leader's.
  double offset() const { return leaders.front().from - followers.front().from; }

private:
  using Spectrum = std::vector<std::complex<double>>;

  /// The last node of an arc stands for the first: this gives that dof, and the sign.
  std::pair<unsigned int, double> row_of(const Segment &follower, std::size_t node) const;
  /// Calls `visit(leader, its shift, its sign)` for all that may face the stretch.
  template <typename Visit>
  void for_each_facing(double from, double to, double shift, const Visit &visit) const;
  void plan_ahead(double shift);
  double wavenumber(std::size_t mode) const;
  /// Of `value(segment, s)`.
  template <typename Value>
  Spectrum spectrum(const std::vector<Segment> &segments, const Value &value) const;

  double period, sign;
  std::vector<Segment> followers, leaders;
  std::map<unsigned int, double> shares;
  std::size_t n_modes;

  std::optional<double> last_shift;
  std::array<double, 2> planned{}; ///< the shifts that `blank` has room for
  Ties blank;
};

} // namespace remanence::internal
