#include "solver/physics/loops.h"

#include <Eigen/Eigenvalues>

#include <numeric>

namespace remanence::internal {
namespace {

/// A share, or a sum of voltages, that is so small beside its terms is only their rounding.
constexpr double cancelled = 1e-9;

using Shares = std::vector<Loop::Share>;

/// The currents that add up to zero at the neutral, along the axes of the resistance.
std::vector<Shares> star_loops(const Model &model, const Polyphase &winding) {
  std::vector<std::size_t> fed;
  for (std::size_t k = 0; k < winding.size(); ++k)
    if (winding.has_voltage[k])
      fed.push_back(winding.first + k);
  const auto n = static_cast<Eigen::Index>(fed.size());
  if (n < 2)
    return {};
  Eigen::MatrixXd basis = Eigen::MatrixXd::Zero(n, n - 1);
  for (Eigen::Index j = 1; j < n; ++j) {
    basis.col(j - 1).head(j).setOnes();
    basis(j, j - 1) = -static_cast<double>(j);
  }
  basis.colwise().normalize();
  const Eigen::VectorXd R = Eigen::VectorXd::NullaryExpr(
      n, [&](const Eigen::Index k) { return model.coils[fed[k]].resistance; });
  // Among equal resistances any axes will do, and rounding should not choose them.
  if (R.minCoeff() < R.maxCoeff())
    basis *=
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(basis.transpose() * R.asDiagonal() * basis)
            .eigenvectors();
  std::vector<Shares> loops(n - 1);
  for (Eigen::Index j = 0; j < n - 1; ++j)
    for (Eigen::Index k = 0; k < n; ++k)
      if (std::abs(basis(k, j)) > cancelled)
        loops[j].push_back({fed[k], basis(k, j)});
  return loops;
}

/// The phases from each terminal that has a voltage to the next, or else the whole ring.
std::vector<Shares> delta_loops(const Polyphase &winding) {
  const std::vector<bool> &is_fed = winding.has_voltage;
  const std::size_t start = std::find(is_fed.begin(), is_fed.end(), true) - is_fed.begin();
  std::vector<Shares> loops;
  for (std::size_t i = 0; i < winding.size(); ++i) {
    const std::size_t k = (start + i) % winding.size();
    if (i == 0 || is_fed[k])
      loops.emplace_back();
    loops.back().push_back({winding.first + k, 1});
  }
  for (Shares &shares : loops)
    for (Loop::Share &share : shares)
      share.current /= std::sqrt(shares.size());
  return loops;
}

Loop joint_loop(const Model &model, const Shares &shares) {
  Loop loop;
  loop.shares = shares;
  loop.leader = std::max_element(shares.begin(), shares.end(), [](const auto &a, const auto &b) {
                  return std::abs(a.current) < std::abs(b.current);
                })->coil;
  loop.end_inductance = model.coils[loop.leader].end_inductance;
  std::vector<std::pair<double, VoltSeconds>> sources;
  for (const auto &[coil, share] : shares) {
    loop.resistance += share * share * model.coils[coil].resistance;
    if (model.coils[coil].is_voltage_driven())
      sources.emplace_back(share, model.coils[coil].volt_seconds);
  }
  loop.has_source = !sources.empty();
  loop.volt_seconds = [sources](const double from, const double to) {
    double net = 0, gross = 0;
    for (const auto &[share, volt_seconds] : sources) {
      const double term = share * volt_seconds(from, to);
      net += term;
      gross += std::abs(term);
    }
    // What is left of voltages that cancel would pass for a string of jumps.
    return std::abs(net) > cancelled * gross ? net : 0;
  };
  return loop;
}

Loop series_loop(const Model &model, const std::size_t leader) {
  Loop loop;
  loop.leader = leader;
  loop.volt_seconds = model.coils[leader].volt_seconds;
  loop.end_inductance = model.coils[leader].end_inductance;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (model.coils[c].leader == leader) {
      loop.shares.push_back({c, 1});
      loop.resistance += model.coils[c].resistance;
    }
  return loop;
}

} // namespace

double Loop::sum_of(const std::vector<double> &by_coil) const {
  double sum = 0;
  for (const Share &share : shares)
    sum += share.current * by_coil[share.coil];
  return sum;
}

double Loop::current_in(const Model &model, const std::vector<double> &currents) const {
  double sum = 0;
  for (const Share &share : shares)
    if (model.coils[share.coil].leader == share.coil)
      sum += share.current * currents[share.coil];
  return sum;
}

std::vector<Loop> loops_of(const Model &model) {
  std::vector<Loop> loops;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (const Polyphase *const winding = model.winding_of(c);
        model.coils[c].is_voltage_driven() &&
        (winding == nullptr || winding->connection == Polyphase::Connection::separate))
      loops.push_back(series_loop(model, c));
  for (const Polyphase &winding : model.windings)
    if (winding.connection != Polyphase::Connection::separate)
      for (const Shares &shares :
           winding.is_delta() ? delta_loops(winding) : star_loops(model, winding))
        loops.push_back(joint_loop(model, shares));
  return loops;
}

void share_among_phases(const Model &model, const Polyphase &winding, std::vector<double> &values) {
  if (!winding.is_delta())
    return;
  double *const first = &values[winding.first], *const last = first + winding.size();
  if (winding.is_voltage_driven()) {
    const std::vector<double> terminals(first, last);
    for (std::size_t k = 0; k < winding.size(); ++k)
      first[k] -= terminals[winding.next(k)];
    return;
  }
  // Any current round the ring may be added. That of a direct current leaves no drop round it.
  std::partial_sum(first, last, first);
  double drop = 0, resistance = 0;
  for (std::size_t k = 0; k < winding.size(); ++k) {
    drop += model.coils[winding.first + k].resistance * first[k];
    resistance += model.coils[winding.first + k].resistance;
  }
  const double circulating =
      resistance > 0 ? drop / resistance
                     : std::accumulate(first, last, 0.0) / static_cast<double>(winding.size());
  std::for_each(first, last, [circulating](double &current) { current -= circulating; });
}

} // namespace remanence::internal
