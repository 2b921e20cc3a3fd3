// Many plausible guesses are screened on thinned loops, the best few are improved, and the winner
// is polished on the full data.

#include <remanence/fit.h>

#include "material/catalogue/registry.h"
#include "material/fit/branches.h"
#include "material/fit/conditions.h"
#include "material/fit/objective.h"
#include "material/fit/stop/fit.h"
#include "material/fit/variables.h"
#include "material/fit/verdict.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence {
namespace {

using namespace internal;

constexpr std::size_t max_loops = 100;
/// Measurements whose angles' sines differ by less lie in one direction.
constexpr double same_direction = 1e-3;
/// Points of a loop: while starts compete, for the doubts, and for the winner.
constexpr std::size_t rough_points = 32, doubt_points = 100, full_points = 400;
/// Guesses, and those of them that are improved. A data sheet has fewer local minima than loops.
constexpr int loop_guesses = 120, sheet_guesses = 40;
constexpr std::size_t loop_starts = 8, sheet_starts = 4, starts_beside_hint = 2;
/// The iterations of each round of the starts, with the number that go on; and of the winner.
constexpr std::array<std::pair<int, int>, 2> rounds = {{{12, 3}, {40, 1}}};
constexpr int polishing_iterations = 60;
/// The summed relative errors in Hc and Br within which a data sheet counts as met.
constexpr double sheet_tolerance = 0.005;

double across(const Measurement &measurement) {
  return std::abs(std::sin(measurement.angle.value_or(0)));
}

/// What a law other than `stop` can use.
void check_kinds(const std::vector<Measurement> &measurements) {
  for (const Measurement &measurement : measurements) {
    if (!measurement.losses.empty())
      throw InputError(measurement.name + ": only the law `stop` is fitted to losses; use that");
    if (measurement.loops.empty() && measurement.data_sheet.empty())
      throw InputError(
          measurement.name +
          ": it holds no loop and no data sheet; make loops of a normal curve with lin_loops");
    if (measurement.loops.empty())
      check_data_sheet(measurement.data_sheet);
  }
}

void check_loops(const std::vector<Measurement> &measurements) {
  std::size_t n_loops = 0;
  for (const Measurement &measurement : measurements) {
    for (const MeasuredLoop &loop : measurement.loops)
      if (const auto &[H, B] = loop.falling; H.size() < 3 || B.size() != H.size() ||
                                             !(loop.amplitude > 0) || !std::isfinite(loop.bias) ||
                                             !std::is_sorted(H.rbegin(), H.rend()))
        throw InputError(measurement.name +
                         ": a loop is not a sorted falling branch; make it with find_loops");
    n_loops += measurement.loops.size();
  }
  if (measurements.empty() || n_loops > max_loops)
    throw InputError(fmt::format("a fit takes a data sheet, or 1 to {} loops, not {}; choose some",
                                 max_loops, n_loops));
}

/// The measurements nearest to each axis; one group if all lie in one direction.
std::vector<std::vector<Measurement>> by_axis(const std::vector<Measurement> &measurements) {
  const auto [first, last] =
      std::minmax_element(measurements.begin(), measurements.end(),
                          [](const auto &a, const auto &b) { return across(a) < across(b); });
  std::vector<std::vector<Measurement>> groups(across(*last) - across(*first) > same_direction ? 2
                                                                                               : 1);
  for (Measurement measurement : measurements) {
    const double position = across(measurement);
    measurement.angle = 0;
    if (position <= across(*first) + same_direction)
      groups.front().push_back(measurement);
    else if (position >= across(*last) - same_direction)
      groups.back().push_back(measurement);
  }
  return groups;
}

Outline outline_of_group(const std::vector<Measurement> &group) {
  Outline widest = outline_of(group.front());
  for (const Measurement &measurement : group)
    if (const Outline outline = outline_of(measurement); outline.H > widest.H)
      widest = outline;
  return widest;
}

class Search {
public:
  Search(const std::vector<Measurement> &measurements, const FitRequest &request,
         const std::vector<Outline> &outlines)
      : measurements(measurements), request(request), outlines(outlines),
        variables(request, outlines),
        has_loops(std::any_of(measurements.begin(), measurements.end(),
                              [](const auto &m) { return !m.loops.empty(); })) {}

  /// `hint` has a set of parameters for each axis, if it is not empty.
  Numbers run(const std::vector<Parameters> &hint, const bool keeps_restriction) const {
    const Objective rough(measurements, rough_points, keeps_restriction),
        full(measurements, full_points, keeps_restriction);
    const Residuals rough_residuals = residuals_of(rough), full_residuals = residuals_of(full);
    std::vector<Candidate> candidates = screen(rough_residuals);
    candidates.resize(hint.empty() ? (has_loops ? loop_starts : sheet_starts) : starts_beside_hint);
    if (!hint.empty())
      candidates.push_back(evaluate(rough_residuals, variables.encode(hint)));
    for (const auto &[n_iterations, n_kept] : rounds) {
      for (Candidate &candidate : candidates)
        candidate =
            minimise(rough_residuals, candidate, variables.lower, variables.upper, n_iterations);
      sort(candidates);
      candidates.resize(n_kept);
    }
    const Candidate best = minimise(full_residuals, evaluate(full_residuals, candidates[0].x),
                                    variables.lower, variables.upper, polishing_iterations);
    if (!std::isfinite(best.cost))
      throw ConvergenceError("no valid material was found for these data; check their units, and "
                             "any fixed values and bounds");
    return best.x;
  }

  /// Open means that a change by a factor of two costs less than a third of the misfit, or than a
  /// thousandth of the peak.
  std::vector<std::string> doubts(const Numbers &x) const {
    const Objective objective(measurements, doubt_points, false);
    const Residuals residuals = residuals_of(objective);
    const double resolution =
        has_loops ? std::max(1e-3, std::sqrt(evaluate(residuals, x).cost) / 3) : 1e-3;
    const Numbers slack = slackness(residuals, x);
    std::vector<std::string> open, result;
    for (std::size_t i = 0; i < x.size(); ++i)
      if (const bool on_bound =
              std::min(x[i] - variables.lower[i], variables.upper[i] - x[i]) < 1e-6;
          on_bound && variables.is_bounded(i))
        result.push_back(variables.name(i) + " ended on its bound");
      else if (slack[i] * resolution > std::log(2.0))
        open.push_back(variables.name(i));
      else if (on_bound)
        result.push_back(variables.name(i) + " ended on the limit of its range");
    if (!open.empty())
      result.push_back(fmt::format("the data leave {} undetermined; fix or bound what you know, or "
                                   "add loops of other amplitudes",
                                   fmt::join(open, ", ")));
    return result;
  }

  const Variables &space() const { return variables; }

private:
  static void sort(std::vector<Candidate> &candidates) {
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const auto &a, const auto &b) { return a.cost < b.cost; });
  }

  Residuals residuals_of(const Objective &objective) const {
    return [this, &objective](const Numbers &x) { return objective(variables.material(x)); };
  }

  std::vector<Candidate> screen(const Residuals &residuals) const {
    Dice dice;
    std::vector<Candidate> candidates;
    for (int trial = 0; trial < (has_loops ? loop_guesses : sheet_guesses); ++trial) {
      std::vector<Parameters> guesses;
      guesses.reserve(outlines.size());
      for (const Outline &outline : outlines)
        guesses.push_back(guess(request.fixed, outline, trial == 0, dice));
      const Numbers x = variables.encode(guesses);
      candidates.push_back(evaluate(residuals, x));
    }
    sort(candidates);
    // If every guess is refused, the law can say what is wrong with the fixed values.
    if (!std::isfinite(candidates[0].cost))
      build_quietly(variables.material(candidates[0].x))->check_components(outlines.size());
    return candidates;
  }

  const std::vector<Measurement> &measurements;
  const FitRequest &request;
  std::vector<Outline> outlines;
  Variables variables;
  bool has_loops;
};

/// Each axis fitted alone, as the start of the joint fit.
std::vector<Parameters> separate_fits(const std::vector<std::vector<Measurement>> &groups,
                                      const FitRequest &request) {
  std::vector<Parameters> hint;
  for (const std::vector<Measurement> &group : groups) {
    const Search search(group, request, {outline_of_group(group)});
    hint.push_back(search.space().material(search.run({}, false)).parameters);
  }
  return hint;
}

bool misses_its_points(const FitResult &result) {
  return std::any_of(result.loops.begin(), result.loops.end(), [](const LoopFit &loop) {
    return !(std::abs(loop.coercivity.model / loop.coercivity.data - 1) +
                 std::abs(loop.remanence.model / loop.remanence.data - 1) <
             sheet_tolerance);
  });
}

std::vector<std::string> doubts_about(const std::vector<Measurement> &measurements) {
  std::vector<std::string> doubts;
  constexpr double mostly = 0.7;
  bool is_mostly_field = false;
  for (const Measurement &measurement : measurements) {
    const Outline outline = outline_of(measurement);
    const std::vector<MeasuredLoop> &loops = measurement.loops;
    is_mostly_field =
        is_mostly_field || (mu0 * outline.H > mostly * outline.B &&
                            (loops.empty() || !lacks_tips(largest_loop(measurement))));
    if (std::any_of(loops.begin(), loops.end(), is_biased))
      doubts.push_back(measurement.name +
                       ": a biased loop is fitted as settled between its tips, and its B must "
                       "include the constant part; add a symmetric loop if you have one");
  }
  if (is_mostly_field)
    doubts.emplace_back(
        "most of B is the applied field, which flatters the error in B; judge by Hc and Br, "
        "check any volume, or leave out the highest fields");
  if (const std::string difference = temperature_difference(measurements); !difference.empty())
    doubts.push_back(difference + "; fit each temperature alone");
  return doubts;
}

/// The errors against the points as they were given, and the verdict on the corrected ones.
FitResult reported(const FitResult &corrected, std::vector<Measurement> measurements,
                   const FitRequest &request) {
  const Verdict verdict = judge(corrected, measurements, request);
  for (Measurement &measurement : measurements)
    for (MeasuredLoop &loop : measurement.loops)
      loop = as_given(loop);
  FitResult result = compare(corrected.material, measurements);
  result.largest_B = corrected.largest_B;
  result.corrected_rms_error = corrected.rms_error;
  result.quality = verdict.quality;
  result.verdict = verdict.text;
  result.warnings = verdict.doubts;
  return result;
}

} // namespace

FitResult fit(const std::vector<Measurement> &given, const FitRequest &asked) {
  check_loops(given);
  if (is_stop(asked.fixed.law))
    return fit_stop(given, asked);
  check_kinds(given);
  const FitRequest request{fittable(asked.fixed), asked.bounds};
  const std::vector<std::vector<Measurement>> groups = by_axis(given);
  const std::vector<Measurement> &measurements = groups.size() == 1 ? groups[0] : given;
  std::vector<Outline> outlines;
  outlines.reserve(groups.size());
  for (const std::vector<Measurement> &group : groups)
    outlines.push_back(outline_of_group(group));
  const Search search(measurements, request, outlines);
  check_directions(request.fixed, measurements, groups.size());

  const std::vector<Parameters> hint =
      groups.size() == 2 ? separate_fits(groups, request) : std::vector<Parameters>();
  const bool is_sheet = measurements[0].loops.empty();
  Numbers x = search.run(hint, is_sheet);
  FitResult result = compare(search.space().material(x), measurements);
  if (is_sheet && fitting_of(equivalent(result.material, 0).first).restriction_deficit &&
      misses_its_points(result)) {
    // Hc and Br come before the law's restriction.
    x = search.run(hint, false);
    result = compare(search.space().material(x), measurements);
  }
  result = reported(result, measurements, request);
  for (const std::vector<std::string> &doubts : {search.doubts(x), doubts_about(measurements)})
    result.warnings.insert(result.warnings.end(), doubts.begin(), doubts.end());
  if (is_sheet && misses_its_points(result))
    result.warnings.emplace_back(
        "this law cannot pass through both the coercivity and the remanence; try another");
  for (const std::string &warning : build_quietly(result.material)->warnings())
    result.warnings.push_back(warning);
  return result;
}

} // namespace remanence
