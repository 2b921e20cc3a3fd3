// The cases in examples/, checked.

#include "benchmarks/speed/speed.h"
#include "benchmarks/support/ring.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

Plot ring(Benchmark &benchmark, const std::string &name, const std::string &title) {
  Benchmark::heading(title);
  const RingFields fields = solve_ring(source("examples/" + name + "/case.toml"),
                                       benchmark.folder / name, {"probes={}"}, 0.011);
  benchmark.at_most("B against the point law, worst radius and step, % of peak",
                    100 * worst_error(fields.solved, fields.point_law), 0.5);
  benchmark.at_most("Newton iterations a step", fields.mean_iterations, 8);
  return fields.plot(title);
}

/// The J that the head leaves in the film: perpendicular, and along the track.
std::array<Series, 2> write(Benchmark &benchmark, const std::string &material,
                            const std::string &turning) {
  Benchmark::heading(fmt::format("A transition written in {}, {} rule", material, turning));
  Words settings = {"regions.film.material=" + material, "regions.film.turning=" + turning};
  if (benchmark.coarse)
    settings.emplace_back("mesh.parameters.n=1");
  Series normal{"perpendicular"}, along{"along the track"};
  for (int i = 0; i < 80; ++i) {
    normal.x.push_back(0.0375 * (i - 39.5));
    settings.push_back(fmt::format("probes.p{}=['{} um', '0.01 um']", i, normal.x.back()));
  }
  const Solution run = solve(source("examples/cocr_film/case.toml"),
                             benchmark.folder / (material + "-" + turning), settings);
  const auto J = [&](const std::string &probe, const std::string &axis) {
    return run[probe + ".B" + axis + "_T"].back() -
           mu0 * run[probe + ".H" + axis + "_A_per_m"].back();
  };
  for (std::size_t i = 0; i < normal.x.size(); ++i) {
    normal.y.push_back(J(fmt::format("p{}", i), "y"));
    along.add(normal.x[i], J(fmt::format("p{}", i), "x"));
  }
  benchmark.at_most("Newton iterations a step", run.mean_iterations(), 8);
  // The films are softer in their plane, so a ring head writes them mostly along the track.
  benchmark.at_least(
      fmt::format("{}, {}: J along the track before the transition, T", material, turning),
      J("before", "x"), 0.2);
  benchmark.at_most("The same after it, T", J("after", "x"), -0.2);
  return {normal, along};
}

Plot film(Benchmark &benchmark, const std::string &material) {
  const std::array<Series, 2> smooth = write(benchmark, material, "smooth");
  std::array<Series, 2> projected = write(benchmark, material, "projection");
  for (std::size_t i = 0; i < smooth.size(); ++i) {
    const double size = peak(projected[i].y);
    Benchmark::report(
        "The two rules differ in J " + smooth[i].label + ", RMS, T",
        size * rms_error(smooth[i].y, projected[i].y),
        fmt::format("at worst {:.3f}; the peaks are {:.3f} smooth and {:.3f} projected",
                    size * worst_error(smooth[i].y, projected[i].y), peak(smooth[i].y), size));
    projected[i] = {i == 0 ? "by projection" : "", projected[i].x, projected[i].y,
                    Series::Style::dashed, static_cast<int>(i)};
  }
  return {"What the head leaves in " + material,
          "x (um)",
          "J (T)",
          {smooth[0], smooth[1], projected[0], projected[1]}};
}

/// The same solve with the general anhysteretic function and with Langevin's.
void anhysteretic_cost(Benchmark &benchmark) {
  Benchmark::heading("The general anhysteretic function on the gapped core");
  const Path input = source("benchmarks/gapped_core/case.toml");
  const auto seconds_with = [&](const std::string &name, const Words &settings) {
    const ProgramTimer timer;
    solve(input, benchmark.folder / name, settings);
    return timer.seconds();
  };
  const double plain = seconds_with("langevin", {}),
               general = seconds_with(
                   "general", {"materials.steel.anhysteretic=general", "materials.steel.kappa=1"});
  Benchmark::speed("Whole run, over Langevin's", general / plain, {-Range::unbounded, 2});
}

} // namespace

void examples(Benchmark &benchmark) {
  benchmark.save("examples",
                 {ring(benchmark, "permalloy_ring", "A Permalloy ring with minor loops"),
                  ring(benchmark, "ferrite_ring", "A CMD5005 ring at 96e6 Oe/s"),
                  film(benchmark, "cocr-1"), film(benchmark, "cocr-2")});
  if (!benchmark.coarse)
    anhysteretic_cost(benchmark);
}

} // namespace remanence::benchmarks
