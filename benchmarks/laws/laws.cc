// The speed of every law, with and without SIMD, on the increments of a real solve.

#include "benchmarks/laws/points.h"
#include "benchmarks/support/benchmark.h"
#include "material/core/registry.h"

#include <remanence/material.h>

#include <fmt/format.h>

#include <ctime>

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
  const int n_steps = benchmark.coarse ? 6 : 125;
  Words settings = {"regions.core='" + material + "'",
                    fmt::format("coils.primary.current='{} * sin(2 * pi * t)'", current),
                    fmt::format("time.end={}", n_steps / 100.0),
                    fmt::format("time.steps={}", n_steps)};
  Words probes;
  for (int y = -38; y < 40; y += 4) // mm
    for (int x = -46; x < 48; x += 4)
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

struct Replay {
  double seconds = 0; ///< of processor time, which other programs disturb less than wall time
  std::vector<double> conjugates;
};

Replay replay(const Law &law, const Row &row, const InstructionSet set) {
  Points points(law, row.fields.n_components, row.fields.n_points());
  Replay result;
  for (const std::vector<double> &field : row.fields.steps) {
    if (row.starts_warm) {
      for (std::size_t i = 0; i < field.size(); ++i)
        points.field[i] += 0.999 * (field[i] - points.field[i]);
      points.starts_warm = false;
      points.evaluate(law, row.given, set);
      points.starts_warm = true;
    }
    points.field = field;
    const std::clock_t start = std::clock();
    points.evaluate(law, row.given, set);
    result.seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    if (std::count(points.status.begin(), points.status.end(), Status::failed) > 0)
      throw std::runtime_error(row.name + ": an update failed");
    points.commit();
    result.conjugates.insert(result.conjugates.end(), points.conjugate.begin(),
                             points.conjugate.end());
  }
  return result;
}

void measure(Benchmark &benchmark, const Row &row) {
  const std::shared_ptr<const Law> law = internal::build_quietly(row.material);
  const unsigned int n = row.fields.n_components;
  Benchmark::heading(fmt::format("{}: {} in {}D, {} bytes of state a point", row.name,
                                 row.given == Driver::B ? "H from B" : "B from H", n,
                                 sizeof(double) * law->state_names(n).size()));

  // The paths take turns, so that a busy spell slows them alike, and each keeps its best time.
  const std::vector<InstructionSet> sets = internal::supported_instruction_sets();
  std::vector<Replay> best(sets.size(), {HUGE_VAL, {}});
  for (int round = 0; round < (benchmark.coarse ? 1 : 7); ++round)
    for (std::size_t i = 0; i < sets.size(); ++i)
      if (Replay run = replay(*law, row, sets[i]); run.seconds < best[i].seconds)
        best[i] = std::move(run);

  const auto n_updates = static_cast<double>(row.fields.steps.size() * row.fields.n_points());
  double difference = 0;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const bool has_target = row.has_target && sets[i] == InstructionSet::avx2;
    Benchmark::report(fmt::format("Million updates with tangent a second, {}", name_of(sets[i])),
                      1e-6 * n_updates / best[i].seconds,
                      i == 0
                          ? ""
                          : fmt::format("{:.2f} times scalar{}", best[0].seconds / best[i].seconds,
                                        has_target ? "; the target is 2.5" : ""));
    difference = peak({difference, worst_error(best[i].conjugates, best[0].conjugates)});
  }
  benchmark.at_most("SIMD against scalar, worst update, share of peak", difference, 1e-9);
}

Material with(Material material, const Parameters &more) {
  material.parameters.insert(more.begin(), more.end());
  return material;
}

} // namespace

void laws(Benchmark &benchmark) {
  const Solve in_steel = record(benchmark, "steel", 8),
              in_permalloy = record(benchmark, "permalloy", 1.4),
              in_ferrite = record(benchmark, "cmd5005", 0.5);
  const Material steel{"jiles-atherton",
                       {{"Ms", 1.6e6}, {"a", 560}, {"k", 1200}, {"c", 0.1}, {"alpha", 7e-4}}};
  const Material curve{"curve",
                       {{"table", Value::Columns{{100, 200, 400, 1000, 5000, 20000},
                                                 {0.2, 0.7, 1.1, 1.4, 1.65, 1.85}}}}};
  const Material permalloy = read_material("permalloy"), mn_zn = read_material("mn-zn");

  // The laws without a solve of their own take the steel's B, scaled to their range.
  const std::vector<Row> rows = {
      {"Jiles-Atherton", steel, Driver::B, in_steel.B, true},
      {"Jiles-Atherton, warm start", steel, Driver::B, in_steel.B, false, true},
      {"Jiles-Atherton", steel, Driver::H, in_steel.H.tilted_into_space()},
      {"Jiles-Atherton by axis, team32", read_material("team32"), Driver::B,
       in_steel.B.scaled(0.75)},
      {"Jiles-Atherton of 1992", read_material("jiles-a"), Driver::B, in_steel.B.mapped({{0, 1}})},
      {"Hodgdon, permalloy", permalloy, Driver::B, in_permalloy.B, true},
      {"Hodgdon, permalloy", permalloy, Driver::H, in_permalloy.H.tilted_into_space()},
      {"Hodgdon, cmd5005", read_material("cmd5005"), Driver::B, in_ferrite.B, true},
      {"Hodgdon, cmd5005", read_material("cmd5005"), Driver::H, in_ferrite.H.tilted_into_space()},
      {"Hodgdon's isoperm, mn-zn", mn_zn, Driver::B, in_steel.B.scaled(0.25)},
      {"Hodgdon's pulse, mn-zn", with(mn_zn, {{"tau1", 1e-3}, {"tau2", 1}}), Driver::B,
       in_steel.B.scaled(0.25)},
      {"Hodgdon's film, cocr-1", read_material("cocr-1"), Driver::B, in_steel.B.scaled(0.5)},
      {"Curve", curve, Driver::B, in_steel.B},
      {"Linear", read_material("air"), Driver::B, in_steel.B}};
  for (const Row &row : rows)
    measure(benchmark, row);
}

} // namespace remanence::benchmarks
