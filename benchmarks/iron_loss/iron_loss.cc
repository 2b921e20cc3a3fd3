// The stop law's fits to other people's loops and loss tables. Each figure is taken from the saved
// material, driven as `remanence loop` drives it, and not from what the fit says of itself.

#include "benchmarks/iron_loss/steels.h"
#include "material/core/interpolation.h"
#include "material/loops/loop.h"

#include <remanence/constants.h>
#include <remanence/fit.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence::benchmarks {
namespace {

using internal::run_b_cycles;
using Numbers = std::vector<double>;

constexpr double area_target = 5, branch_target = 10, table_target = 5, seconds_target = 2;

double tip_of(const MeasuredLoop &loop) {
  return peak(loop.falling.B);
}

/// The rising points are mirrored onto the falling branch, so this is the mean of both halves.
double area_of(const MeasuredLoop &loop) {
  const auto &[H, B] = loop.falling;
  double area = 0;
  for (std::size_t i = 1; i < H.size(); ++i)
    area += (H[i] + H[i - 1]) * (B[i] - B[i - 1]);
  return area + (H.back() - H.front()) * (-B.front() - B.back());
}

/// From the largest H of the last period to the least.
Curve falling_branch(std::vector<internal::TracePoint> trace, const double period) {
  const double start = trace.back().time - period;
  trace.erase(trace.begin(), std::find_if(trace.begin(), trace.end(),
                                          [&](const auto &point) { return point.time > start; }));
  std::rotate(trace.begin(),
              std::max_element(trace.begin(), trace.end(),
                               [](const auto &a, const auto &b) { return a.H[0] < b.H[0]; }),
              trace.end());
  Curve falling;
  for (const internal::TracePoint &point : trace)
    if (falling.H.empty() || point.H[0] < falling.H.back()) {
      falling.H.push_back(point.H[0]);
      falling.B.push_back(point.B[0]);
    }
  return falling;
}

struct LoopErrors {
  Numbers areas, branches; ///< in %, the latter of each loop's own tip

  void add(const std::shared_ptr<const Law> &law, const double angle, const MeasuredLoop &loop,
           const double frequency) {
    const internal::Loop model = run_b_cycles(law, tip_of(loop), angle, frequency);
    areas.push_back(100 * (model.figures.loss / area_of(loop) - 1));
    const Curve falling = falling_branch(model.trace, frequency > 0 ? 1 / frequency : 1);
    Numbers B;
    for (const double H : loop.falling.H)
      B.push_back(internal::interpolate(falling.H, falling.B,
                                        std::clamp(H, falling.H.back(), falling.H.front()),
                                        std::greater<>())
                      .value);
    branches.push_back(100 * rms_error(B, loop.falling.B));
  }
};

std::string range_of(const Numbers &values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return fmt::format("{} loops, from {:.1f} to {:.1f}", values.size(), *low, *high);
}

void judge_loops(Benchmark &benchmark, const std::string &name,
                 const std::shared_ptr<const Law> &law, const std::vector<Measurement> &directions,
                 const double frequency) {
  for (const Measurement &direction : directions) {
    LoopErrors errors;
    for (const MeasuredLoop &loop : direction.loops)
      errors.add(law, direction.angle.value_or(0), loop, frequency);
    const std::string where =
        fmt::format("{}, {:.0f} degrees: ", name, direction.angle.value_or(0) * 180 / pi);
    benchmark.at_most(where + "worst area, %", peak(errors.areas), area_target,
                      range_of(errors.areas));
    benchmark.at_most(where + "worst branch, RMS, %", peak(errors.branches), branch_target,
                      range_of(errors.branches));
  }
}

/// All that a maker would publish of the loops.
std::vector<Measurement> tips_and_areas(const std::vector<Measurement> &directions,
                                        const double frequency) {
  std::vector<Measurement> reduced;
  for (const Measurement &direction : directions) {
    Measurement &sheet = reduced.emplace_back(Measurement{direction.name, direction.angle});
    for (const MeasuredLoop &loop : direction.loops) {
      sheet.normal_curve.H.push_back(loop.amplitude);
      sheet.normal_curve.B.push_back(tip_of(loop));
      sheet.losses.push_back(
          {frequency, tip_of(loop), area_of(loop) * (frequency > 0 ? frequency : 1), false});
    }
  }
  return reduced;
}

Plot rotational_loss(const std::shared_ptr<const Law> &law) {
  Plot plot{"TEAM 32's steel, static",
            "Peak B (T)",
            "Loss in a cycle (J/m3)",
            {{"alternating, at 0 degrees"}, {"rotating"}}};
  for (int tenths = 1; tenths <= 20; ++tenths) {
    const double B = tenths / 10.0, along = run_b_cycles(law, B, 0, 0).figures.loss,
                 round = run_b_cycles(law, B, 0, 0, true).figures.loss;
    plot.series[0].add(B, along);
    plot.series[1].add(B, round);
    if (tenths % 5 == 0 || tenths == 19)
      Benchmark::report(fmt::format("Rotational loss at {} T, J/m^3", B), round,
                        fmt::format("alternating {:.0f}", along));
  }
  return plot;
}

void time_fit(const std::string &name, const FittedSteel &steel) {
  Benchmark::speed(name + ": seconds for the command", steel.seconds,
                   {-Range::unbounded, seconds_target});
}

void team32_steel(Benchmark &benchmark, const Path &data) {
  std::vector<Measurement> directions;
  for (const char *file : {"fimet00.dat", "fimet30.dat", "fimet60.dat", "fimet90.dat"})
    directions.push_back(read_measurement(data / "team32/material" / file));
  directions[0].loops.pop_back();
  directions[1].loops.pop_back();

  Benchmark::heading("TEAM 32's loops: one material for all four directions");
  Words arguments = team32_loops(data);
  const FittedSteel plain = fit_stop(benchmark, "team32-static", arguments);
  judge_loops(benchmark, "Static", load(plain.file), directions, 0);
  judge_loops(benchmark, "Static, from tips and areas",
              make_law(fit(tips_and_areas(directions, 0), {{"stop", {}}}).material), directions, 0);

  const Words sheets = team32_sheets();
  arguments.insert(arguments.end(), sheets.begin(), sheets.end());
  const FittedSteel laminated = fit_stop(benchmark, "team32", arguments);
  judge_loops(benchmark, "With sheets", load(laminated.file), directions, 10);
  FitRequest request{{"stop", {}}};
  for (const char *key : {"thickness", "resistivity"})
    request.fixed.parameters[key] = read_material(laminated.file).parameters.at(key);
  judge_loops(benchmark, "With sheets, from tips and areas",
              make_law(fit(tips_and_areas(directions, 10), request).material), directions, 10);
  time_fit("43 loops", laminated);
  benchmark.save("rotational-loss", {rotational_loss(load(plain.file))});
}

void other_loops(Benchmark &benchmark, const Path &data) {
  Benchmark::heading("The other measured loops");
  for (const char *name :
       {"szewczyk/MnZn_ferrite", "szewczyk/M130_27s", "szewczyk/amorphous", "modelica/M400_50A"}) {
    const Path file = data / "loops" / (name + std::string(".csv"));
    const FittedSteel steel = fit_stop(benchmark, file.stem(), {file});
    const MeasuredLoop largest = read_measurement(file).loops.back();
    const nlohmann::json &own = steel.errors.at("loops").back();
    const auto error = [&](const char *key) {
      return 100 *
             (own.at(key).at("model").get<double>() / own.at(key).at("data").get<double>() - 1);
    };
    LoopErrors errors;
    errors.add(load(steel.file), 0, largest, 0);
    benchmark.at_most(file.stem().string() + ": area of the largest loop, %", peak(errors.areas),
                      area_target,
                      fmt::format("branch {:.1f} %, Hc {:+.0f} %, Br {:+.0f} %", errors.branches[0],
                                  error("coercivity_A_per_m"), error("remanence_T")));
  }
}

/// Fits the losses that `keeps` keeps, and gives the RMS and the worst error of the others, in %.
std::pair<double, double>
error_of_the_rest(Measurement sheet, const Parameters &constants,
                  const std::function<bool(const MeasuredLoss &)> &keeps) {
  const auto first = std::stable_partition(sheet.losses.begin(), sheet.losses.end(), keeps);
  const std::vector<MeasuredLoss> rest(first, sheet.losses.end());
  sheet.losses.erase(first, sheet.losses.end());
  const auto law = make_law(fit({sheet}, {{"stop", constants}}).material);
  Numbers ratios;
  for (const MeasuredLoss &entry : rest)
    ratios.push_back(run_b_cycles(law, entry.peak, 0, entry.frequency).figures.loss *
                     entry.frequency / sheet.density.value_or(0) / entry.loss);
  const Numbers ones(ratios.size(), 1.0);
  return {100 * rms_error(ratios, ones), 100 * worst_error(ratios, ones)};
}

void loss_tables(Benchmark &benchmark, const Path &data) {
  // The files give no resistivity, so these are typical ones.
  for (const auto &[name, file, thickness, resistivity] :
       {std::tuple("M270-50A", "TKS_M270-50_A.txt", 0.5e-3, 55e-8),
        std::tuple("M330-35A", "TKS_M_330-35_A.txt", 0.35e-3, 42e-8)}) {
    Benchmark::heading(fmt::format("{}'s loss table, from 50 Hz to 2 kHz: RMS error, %", name));
    const FittedSteel steel =
        fit_stop(benchmark, name,
                 {data / "sheets" / file, "--set", fmt::format("thickness={}", thickness), "--set",
                  fmt::format("resistivity={}", resistivity)});
    Benchmark::report("Fitted to all of it", 100 * steel.errors.at("loss_rms_error").get<double>());
    time_fit(name, steel);

    const Measurement sheet = read_measurements(data / "sheets" / file).at(0);
    const Parameters constants = {{"thickness", thickness}, {"resistivity", resistivity}};
    for (const Numbers &kept : {Numbers{50, 200, 1000}, Numbers{50, 100, 400}, Numbers{50}}) {
      const auto [rms, worst] = error_of_the_rest(sheet, constants, [&](const MeasuredLoss &entry) {
        return std::count(kept.begin(), kept.end(), entry.frequency) != 0;
      });
      const std::string label = fmt::format("{}: the rest, fitted at {} Hz", name,
                                            fmt::join(kept, ", ")),
                        remark = fmt::format("worst {:.0f}", worst);
      kept.size() > 1 ? benchmark.at_most(label, rms, table_target, remark)
                      : Benchmark::report(label, rms, remark);
      if (benchmark.coarse)
        break;
    }
    if (benchmark.coarse)
      continue;
    const auto [rms, worst] = error_of_the_rest(sheet, constants, [](const MeasuredLoss &entry) {
      return entry.frequency == 50 && std::abs(entry.peak - 1.5) < 0.01;
    });
    Benchmark::report(fmt::format("{}: the rest, fitted at 1.5 T and 50 Hz", name), rms,
                      fmt::format("worst {:.0f}", worst));
  }
}

} // namespace

void iron_loss(Benchmark &benchmark) {
  const auto data = benchmark.data();
  if (!data)
    return;
  const WarningHandler handler = set_warning_handler([](const std::string & /*warning*/) {});
  team32_steel(benchmark, *data);
  other_loops(benchmark, *data);
  loss_tables(benchmark, *data);
  set_warning_handler(handler);
}

} // namespace remanence::benchmarks
