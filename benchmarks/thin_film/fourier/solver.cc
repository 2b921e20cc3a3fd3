#include "benchmarks/thin_film/fourier/solver.h"

#include "benchmarks/thin_film/fourier/coupling.h"
#include "benchmarks/thin_film/fourier/film_response.h"
#include "benchmarks/thin_film/fourier/kernels.h"
#include "benchmarks/thin_film/fourier/sampling.h"
#include "material/core/root.h"

#include <remanence/constants.h>
#include <remanence/internal/line_search.h>

#include <fmt/format.h>

namespace remanence::film {

class Solver::Implementation {
public:
  explicit Implementation(const Problem &problem)
      : problem(problem), n(static_cast<Eigen::Index>(problem.n_points())), coupling(problem),
        per_ampere(field_of(problem.conductors)), fixed_field(per_ampere.size()),
        thickness(fixed_field), q(Values::Zero(per_ampere.size())), applied(q), H(q), M(q), chi(q) {
    for (const Film &film : problem.films) {
      set(thickness, responses.size(), FilmResponse(problem, film).thickness);
      set(fixed_field, responses.size(), sample(problem, problem.field_table));
      responses.emplace_back(problem, film);
    }
    // The edge of a saturated zone moves only a few points in an iteration, so a coarser solve
    // places it first.
    const bool has_law = std::any_of(problem.films.begin(), problem.films.end(),
                                     [](const Film &film) { return film.law != nullptr; });
    if (problem.n_modes > 256 && !has_law) {
      Problem coarser = problem;
      coarser.n_modes /= 4;
      coarse = std::make_unique<Implementation>(coarser);
    }
  }

  void solve(const Drive &drive) {
    const Values previous =
        std::exchange(applied, drive.current * per_ampere + drive.uniform_field + fixed_field);
    if (coarse) {
      coarse->solve(drive);
      start_from_coarse();
    } else if (n_iterations > 0) {
      // Starting where H has not moved keeps every point off the far side of its loop.
      q += coupling.solve(thickness * chi, thickness * chi * (applied - previous), 1e-6);
    }
    if (!iterate())
      throw ConvergenceError(fmt::format("the films did not converge at {:g} A and {:g} A/m; take "
                                         "more drive.steps, or check the material",
                                         drive.current, drive.uniform_field));
    for (FilmResponse &response : responses)
      response.commit();
  }

  /// The length over which a film's |H| is above critical, or if there is none, minus how
  /// far the nearest point falls short, as a share.
  double saturation(const std::size_t f) const {
    const auto excess = [&](Eigen::Index p) {
      return responses[f].is_opposed(p % n)
                 ? -1
                 : std::abs(H[static_cast<Eigen::Index>(f) * n + p % n]) /
                           responses[f].critical_field(p % n) -
                       1;
    };
    double width = 0, nearest = -1;
    for (Eigen::Index p = 0; p < n; ++p) {
      const double low = std::min(excess(p), excess(p + 1)),
                   high = std::max(excess(p), excess(p + 1));
      nearest = std::max(nearest, high);
      width += high <= 0 ? 0 : problem.spacing() * (low >= 0 ? 1 : high / (high - low));
    }
    return nearest > 0 ? width : nearest * problem.spacing();
  }

  Values field_of(const std::vector<Conductor> &conductors) const {
    Values field(n * static_cast<Eigen::Index>(problem.films.size()));
    for (std::size_t f = 0; f < problem.films.size(); ++f) {
      Spectrum spectrum(problem.n_modes + 1);
      for (std::size_t mode = 0; mode < problem.n_modes; ++mode)
        spectrum[mode] =
            conductor_field(problem, wavenumber(problem, mode), problem.films[f].level, conductors);
      set(field, f, to_profile(spectrum));
    }
    return field;
  }

  Spectrum moment_spectrum(const std::size_t f) const { return to_spectrum(q.data() + f * n, n); }
  Profile get(const Values &values, const std::size_t f) const {
    return {values.data() + f * n, values.data() + (f + 1) * n};
  }
  void set(Values &values, const std::size_t f, const Profile &profile) const {
    std::copy(profile.begin(), profile.end(), values.data() + f * n);
  }

  Problem problem;
  Eigen::Index n;
  Coupling coupling;
  Values per_ampere, fixed_field, thickness, q, applied, H, M, chi;
  std::vector<FilmResponse> responses;
  unsigned int n_iterations = 0;

private:
  /// One Newton step from the coarse solve's H. Its moment would be no start: G makes ripples of
  /// what that lacks, and those would pass for many small saturated zones.
  void start_from_coarse() {
    Values field(q.size());
    const Eigen::Index ratio = n / coarse->n;
    for (Eigen::Index p = 0; p < field.size(); ++p) {
      const Eigen::Index first = p / n * coarse->n, left = p % n / ratio;
      const double before = coarse->H[first + left],
                   after = coarse->H[first + (left + 1) % coarse->n];
      // The nearer value: H rises so steeply into a saturated zone that a mean would widen it.
      const Eigen::Index past_middle = 2 * (p % ratio) - ratio;
      field[p] = past_middle < 0 || (past_middle == 0 && std::abs(before) < std::abs(after))
                     ? before
                     : after;
    }
    q = -residual_at(Values::Zero(q.size()), field);
    q += coupling.solve(thickness * chi,
                        thickness * chi * (applied - coupling.demagnetising(q) - field), 1e-6);
  }

  /// q - T M, which is not finite if a law fails.
  Values residual_at(const Values &moment, const Values &field) {
    H = field;
    for (std::size_t f = 0; f < responses.size(); ++f)
      if (!responses[f].evaluate(H.data() + f * n, M.data() + f * n, chi.data() + f * n))
        return Values::Constant(q.size(), std::numeric_limits<double>::quiet_NaN());
    return moment - thickness * M;
  }

  bool iterate() {
    Values residual = residual_at(q, applied - coupling.demagnetising(q));
    for (int iteration = 0; iteration < 300 && residual.allFinite(); ++iteration) {
      // H is a small difference of large fields in a thick film, which limits its precision.
      const double scale =
          q.abs().maxCoeff() + 1e-3 * (thickness * chi).maxCoeff() * applied.abs().maxCoeff();
      if (residual.abs().maxCoeff() <= 1e-8 * std::max(scale, largest_moment)) {
        largest_moment = std::max(largest_moment, q.abs().maxCoeff());
        return true;
      }
      ++n_iterations;
      const Values step = coupling.solve(thickness * chi, -residual, 1e-6),
                   field_step = coupling.demagnetising(step);
      const Values start = q, start_field = H;
      // G times the residual is the gradient of a convex energy.
      const auto slope_at = [&](double length) {
        q = start + length * step;
        residual = residual_at(q, start_field - length * field_step);
        return coupling.dot(field_step, residual);
      };
      if (const double slope = coupling.dot(field_step, residual); slope < 0)
        internal::search_on_slope(slope, 30, slope_at);
      else
        slope_at(1);
    }
    return false;
  }

  std::unique_ptr<Implementation> coarse;
  double largest_moment = 0;
};

Solver::Solver(const Problem &problem)
    : implementation(std::make_unique<Implementation>(problem)) {}

Solver::~Solver() = default;

void Solver::solve(const Drive &drive) {
  implementation->solve(drive);
}

unsigned int Solver::n_iterations() const {
  return implementation->n_iterations;
}

double Solver::saturate(const double width, const double uniform_field) {
  const Problem &problem = implementation->problem;
  const double strongest = implementation->per_ampere.head(implementation->n).abs().maxCoeff();
  if (std::any_of(problem.films.begin(), problem.films.end(),
                  [](const Film &film) { return film.law || film.bias != 0; }) ||
      !(strongest > 0))
    throw InputError("only films with Hk and no bias, under a conductor, saturate at a definite "
                     "current; give the current instead");
  const auto excess = [&](double current) {
    solve({current, uniform_field});
    return implementation->saturation(0) - width;
  };
  if (excess(0) > 0)
    throw InputError(
        "the film is saturated that widely without any current; lower the applied field");
  double low = 0, high = problem.films[0].Hk / strongest;
  for (int doubling = 0; excess(high) < 0; ++doubling, low = std::exchange(high, 2 * high))
    if (doubling == 20)
      throw InputError("no current saturates the film that widely; give a smaller width");
  const double current = internal::root_between(excess, low, high, 1e-6);
  solve({current, uniform_field});
  return current;
}

FilmProfiles Solver::film(const std::size_t index) const {
  const Implementation &self = *implementation;
  const FilmResponse &response = self.responses.at(index);
  FilmProfiles film{response.thickness, self.get(self.applied, index), self.get(self.H, index),
                    self.get(self.M, index), std::max(0.0, self.saturation(index))};
  const double Ms = self.problem.films[index].Ms;
  for (std::size_t p = 0; p < film.M.size(); ++p) {
    if (film.thickness[p] == 0)
      film.M[p] = 0;
    if (!self.problem.films[index].law)
      film.readout_length += self.problem.spacing() * response.easy_sign[p] *
                             (1 - std::sqrt(1 - std::pow(film.M[p] / Ms, 2)));
    if (const double x = self.problem.x(p);
        response.is_opposed(p) && std::abs(film.H[p]) >= response.critical_field(p))
      film.unstable = Span{film.unstable ? film.unstable->from : x, x};
  }
  return film;
}

Profile Solver::field_at(const double level) const {
  const Problem &problem = implementation->problem;
  Spectrum field(problem.n_modes + 1);
  for (std::size_t f = 0; f < problem.films.size(); ++f) {
    const Spectrum moment = implementation->moment_spectrum(f);
    for (std::size_t mode = 0; mode < field.size(); ++mode)
      field[mode] -=
          sheet_kernel(problem, wavenumber(problem, mode), level, problem.films[f].level) *
          moment[mode];
  }
  return to_profile(field);
}

double Solver::linkage(const std::vector<Conductor> &winding) const {
  // By reciprocity, a moment links as much flux as the winding's own field at its place says.
  // This gives the paper's (17) and (18a), and replaces its misprinted (18b).
  const Implementation &self = *implementation;
  return mu0 * (self.problem.is_cylindrical ? 2 * pi : 1) * self.problem.spacing() *
         self.coupling.dot(self.field_of(winding), self.q);
}

} // namespace remanence::film
