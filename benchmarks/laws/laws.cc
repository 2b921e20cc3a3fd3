// The speed of every law, with and without SIMD, on the increments of a real solve.

#include "benchmarks/iron_loss/steels.h"
#include "benchmarks/laws/points.h"
#include "material/catalogue/registry.h"

#include <remanence/material.h>

#include <fmt/format.h>

#include <ctime>
#include <numeric>

namespace remanence::benchmarks {
namespace {

using internal::Driver;
using internal::InstructionSet;

/// A field at each time step, laid out as Points::field.
struct Recording {
  unsigned int n_components;
  std::vector<std::vector<double>> steps;

  std::size_t n_points() const { return steps.front().size() / n_components; }

  /// Each field times a matrix, given as its rows.
  Recording mapped(const std::vector<std::array<double, 2>> &rows) const {
    Recording result{static_cast<unsigned int>(rows.size()), {}};
    for (const std::vector<double> &field : steps) {
      std::vector<double> &image = result.steps.emplace_back();
      for (const auto &[x, y] : rows)
        for (std::size_t point = 0; point < n_points(); ++point)
          image.push_back(x * field[point] + y * field[n_points() + point]);
    }
    return result;
  }
  Recording scaled(const double factor) const { return mapped({{factor, 0}, {0, factor}}); }
  Recording tilted_into_space() const {
    return mapped({{1. / 3, 2. / 3}, {2. / 3, 1. / 3}, {2. / 3, -2. / 3}});
  }
};

struct Solve {
  Recording B, H;
};

/// The gapped core at 100 steps a period, seen by a grid of probes that covers its iron.
Solve record(const Benchmark &benchmark, const std::string &material, const double current) {
  const int n_steps = benchmark.coarse ? 6 : 125, spacing = benchmark.coarse ? 12 : 4; // mm
  Words settings = {"regions.core='" + material + "'",
                    fmt::format("coils.primary.current='{} * sin(2 * pi * t)'", current),
                    fmt::format("time.end={}", n_steps / 100.0),
                    fmt::format("time.steps={}", n_steps)};
  Words probes;
  for (int y = -38; y < 40; y += spacing)
    for (int x = -46; x < 48; x += spacing)
      if (const bool in_window = std::abs(y) < 24 && std::abs(std::abs(x) - 24) < 8; !in_window) {
        probes.push_back(fmt::format("p{}", probes.size()));
        settings.push_back(fmt::format("probes.{}=[{}e-3, {}e-3]", probes.back(), x, y));
      }
  const Solution run =
      solve(source("benchmarks/gapped_core/case.toml"), benchmark.folder / material, settings);

  const auto recording = [&](const Words &columns) {
    Recording result{2, std::vector<std::vector<double>>(run["t_s"].size())};
    for (const std::string &column : columns)
      for (const std::string &probe : probes)
        for (std::size_t step = 0; step < result.steps.size(); ++step)
          result.steps[step].push_back(run[probe + column][step]);
    return result;
  };
  return {recording({".Bx_T", ".By_T"}), recording({".Hx_A_per_m", ".Hy_A_per_m"})};
}

struct Row {
  std::string name;
  Material material;
  Driver given;
  Recording fields;
  bool has_target = false;
  /// Each update starts from a trial that was a thousandth of the increment short.
  bool starts_warm = false;
};

/// Other programs disturb it less than wall time. std::clock is too coarse for one batch.
double processor_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Returns the conjugates of all steps, and lowers each step's `best_seconds` if it beats them.
std::vector<double> replay(const Law &law, const Row &row, const InstructionSet set,
                           std::vector<double> &best_seconds) {
  Points points(law, row.fields.n_components, row.fields.n_points());
  std::vector<double> conjugates;
  for (std::size_t step = 0; step < row.fields.steps.size(); ++step) {
    const std::vector<double> &field = row.fields.steps[step];
    if (row.starts_warm) {
      for (std::size_t i = 0; i < field.size(); ++i)
        points.field[i] += 0.999 * (field[i] - points.field[i]);
      points.starts_warm = false;
      points.evaluate(law, row.given, set);
      points.starts_warm = true;
    }
    points.field = field;
    const double start = processor_seconds();
    points.evaluate(law, row.given, set);
    best_seconds[step] = std::min(best_seconds[step], processor_seconds() - start);
    if (std::count(points.status.begin(), points.status.end(), Status::failed) > 0)
      throw std::runtime_error(row.name + ": an update failed");
    points.commit();
    conjugates.insert(conjugates.end(), points.conjugate.begin(), points.conjugate.end());
  }
  return conjugates;
}

/// Returns the million updates a second of the widest instruction set.
double measure(Benchmark &benchmark, const Row &row) {
  const std::shared_ptr<const Law> law = internal::build_quietly(row.material);
  const unsigned int n = row.fields.n_components;
  Benchmark::heading(fmt::format("{}: {} in {}D, {} bytes of state a point", row.name,
                                 row.given == Driver::B ? "H from B" : "B from H", n,
                                 sizeof(double) * law->state_names(n).size()));

  // The paths take turns, so that a busy spell slows them alike.
  const std::vector<InstructionSet> sets = instruction_sets(*law);
  std::vector seconds(sets.size(), std::vector(row.fields.steps.size(), HUGE_VAL));
  std::vector<std::vector<double>> conjugates(sets.size());
  for (int round = 0; round < (benchmark.coarse ? 1 : 9); ++round)
    for (std::size_t i = 0; i < sets.size(); ++i)
      conjugates[i] = replay(*law, row, sets[i], seconds[i]);

  const auto speed = [&](const std::size_t i) {
    return 1e-6 * static_cast<double>(seconds[i].size() * row.fields.n_points()) /
           std::accumulate(seconds[i].begin(), seconds[i].end(), 0.0);
  };
  const std::string name = "Million updates with tangent a second, ";
  Benchmark::report(name + name_of(sets[0]), speed(0));
  double difference = 0;
  for (std::size_t i = 1; i < sets.size(); ++i) {
    const bool has_target = row.has_target && sets[i] == InstructionSet::avx2;
    Benchmark::report(name + name_of(sets[i]), speed(i),
                      fmt::format("{:.2f} times scalar", speed(i) / speed(0)));
    if (has_target)
      Benchmark::speed("AVX2 against scalar", speed(i) / speed(0), Range::at_least(2.5));
    difference = peak({difference, worst_error(conjugates[i], conjugates[0])});
  }
  if (sets.size() > 1)
    benchmark.at_most("SIMD against scalar, worst update, share of peak", difference, 1e-10);
  return speed(sets.size() - 1);
}

Material with(Material material, const Parameters &more) {
  for (const auto &[name, value] : more)
    material.parameters[name] = value;
  return material;
}

} // namespace

void laws(Benchmark &benchmark) {
  const Solve in_steel = record(benchmark, "steel", 8);
  // Starting the solver is most of a coarse run, so that makes do with one solve.
  const Solve stand_in{in_steel.B.scaled(0.25), in_steel.H.scaled(0.01)};
  const Solve in_permalloy = benchmark.coarse ? stand_in : record(benchmark, "permalloy", 1.4),
              in_ferrite = benchmark.coarse ? stand_in : record(benchmark, "cmd5005", 0.5);
  const Material steel{"jiles-atherton",
                       {{"Ms", 1.6e6}, {"a", 560}, {"k", 1200}, {"c", 0.1}, {"alpha", 7e-4}}};
  const Material curve{"curve",
                       {{"table", Value::Columns{{100, 200, 400, 1000, 5000, 20000},
                                                 {0.2, 0.7, 1.1, 1.4, 1.65, 1.85}}}}};
  const Material stop = read_material(without_sheets(sample_steel(benchmark).file));
  const Material permalloy = read_material("permalloy"), mn_zn = read_material("mn-zn");
  const Material smooth_film = with(read_material("cocr-1"), {{"turning", "smooth"}});
  const Recording film_H = in_steel.B.scaled(3e5).tilted_into_space(); // to closure, in A/m

  // The laws without a solve of their own take the steel's B, scaled to their range.
  const std::vector<Row> rows = {
      {"Jiles-Atherton", steel, Driver::B, in_steel.B, true},
      {"Jiles-Atherton, warm start", steel, Driver::B, in_steel.B, false, true},
      {"Jiles-Atherton", steel, Driver::H, in_steel.H.tilted_into_space()},
      {"Jiles-Atherton by axis, team32", read_material("team32"), Driver::B,
       in_steel.B.scaled(0.75)},
      {"Jiles-Atherton, general curve", with(steel, {{"anhysteretic", "general"}, {"kappa", 1}}),
       Driver::B, in_steel.B},
      {"Jiles-Atherton of 1992", read_material("jiles-a"), Driver::B, in_steel.B.mapped({{0, 1}})},
      {"Hodgdon, permalloy", permalloy, Driver::B, in_permalloy.B, true},
      {"Hodgdon, permalloy", permalloy, Driver::H, in_permalloy.H.tilted_into_space()},
      {"Hodgdon, cmd5005", read_material("cmd5005"), Driver::B, in_ferrite.B, true},
      {"Hodgdon, cmd5005", read_material("cmd5005"), Driver::H, in_ferrite.H.tilted_into_space()},
      {"Hodgdon's isoperm, mn-zn", mn_zn, Driver::B, in_steel.B.scaled(0.25)},
      {"Hodgdon's pulse, mn-zn", with(mn_zn, {{"tau1", 1e-3}, {"tau2", 1}}), Driver::B,
       in_steel.B.scaled(0.25)},
      {"Hodgdon's film, cocr-1", read_material("cocr-1"), Driver::B, in_steel.B.scaled(0.5)},
      {"Hodgdon's film, cocr-1", read_material("cocr-1"), Driver::H, film_H},
      {"Hodgdon's film, smooth", smooth_film, Driver::B, in_steel.B.scaled(0.5)},
      {"Hodgdon's film, smooth", smooth_film, Driver::H, film_H},
      {"Stop", stop, Driver::B, in_steel.B, true},
      {"Stop", stop, Driver::H, in_steel.H.tilted_into_space()},
      {"Curve", curve, Driver::B, in_steel.B},
      {"Linear", read_material("air"), Driver::B, in_steel.B}};
  std::map<std::pair<std::string, Driver>, double> speeds;
  for (const Row &row : rows)
    speeds[{row.name, row.given}] = measure(benchmark, row);
  Benchmark::heading("The smooth film's updates a second, over Jiles-Atherton's");
  for (const Driver given : {Driver::B, Driver::H})
    Benchmark::speed(given == Driver::B ? "H from B in 2D" : "B from H in 3D",
                     speeds.at({"Hodgdon's film, smooth", given}) /
                         speeds.at({"Jiles-Atherton", given}),
                     Range::at_least(0.25));
  Benchmark::heading("Jiles-Atherton with the general curve");
  Benchmark::speed("Time of an update, over that with Langevin's",
                   speeds.at({"Jiles-Atherton", Driver::B}) /
                       speeds.at({"Jiles-Atherton, general curve", Driver::B}),
                   {-Range::unbounded, 2});
}

} // namespace remanence::benchmarks
