// The machine of examples/motor: against GetDP's moving band, one pole against the whole, its drag
// against its iron loss, and what the turning costs.

#include "benchmarks/iron_loss/steels.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <numeric>
#include <sstream>

namespace remanence::benchmarks {
namespace {

constexpr double degrees_a_second = 9000, shaft_speed = degrees_a_second * pi / 180;
const char *const torque_column = "rotor.torque_Nm";
const Words iron_regions = {"teeth", "yoke", "rotor_iron"};

class Motor {
public:
  explicit Motor(Benchmark &benchmark) : benchmark(benchmark) {}

  std::vector<Plot> against_getdp() const {
    Benchmark::heading("Open terminals, against GetDP");
    const Table getdp = read_csv(source("benchmarks/motor/getdp-open.csv"));
    const std::size_t n_steps = benchmark.coarse ? 30 : 60;
    const Solution ours = run("open", joined(smooth_steel(), positions_of(getdp, n_steps)));
    const std::vector<double> angles = after_first(getdp.at("angle_deg"), n_steps),
                              cogging = after_first(getdp.at("torque_Nm"), n_steps);
    benchmark.at_most("Cogging torque, worst step, % of peak",
                      100 * worst_error(ours[torque_column], cogging), 2,
                      fmt::format("the peak is {:.3f} N m", peak(cogging)));
    Plot emfs{"Back-EMF", "angle (deg)", "EMF (V)"};
    std::vector<double> found, expected;
    for (int k = 0; k < 3; ++k) {
      const std::string phase(1, "ABC"[k]);
      const std::vector<double> &linkage = getdp.at(phase + ".linkage_Wb"),
                                &emf = ours["stator." + phase + ".emf_V"];
      Series central{k == 0 ? "GetDP" : "", angles, {}, Series::Style::dots, 3};
      for (std::size_t row = 1; row <= n_steps; ++row)
        central.y.push_back((linkage[row + 1] - linkage[row - 1]) / (2 * ours["t_s"][0]));
      found.insert(found.end(), emf.begin(), emf.end());
      expected.insert(expected.end(), central.y.begin(), central.y.end());
      emfs.series.insert(emfs.series.end(),
                         {{phase, angles, emf, Series::Style::line, k}, central});
    }
    benchmark.at_most("Back-EMF, worst phase and step, % of peak",
                      100 * worst_error(found, expected), 2,
                      fmt::format("the peak is {:.1f} V", peak(expected)));
    return {{"Cogging torque",
             "angle (deg)",
             "torque (N m)",
             {{"Remanence", angles, ours[torque_column]},
              {"GetDP", angles, cogging, Series::Style::dots}}},
            emfs};
  }

  void under_load() const {
    Benchmark::heading("10 A in step with the EMF, against GetDP");
    const Table getdp = read_csv(source("benchmarks/motor/getdp-loaded.csv"));
    const std::size_t n_steps = benchmark.coarse ? 3 : 12;
    const Solution ours =
        run("loaded",
            joined(joined(smooth_steel(), positions_of(getdp, n_steps)),
                   {rated_current(getdp.at("angle_deg")[0]), "windings.stator.end_inductance=0"}));
    const std::vector<double> torque = after_first(getdp.at("torque_Nm"), n_steps);
    benchmark.at_most("Torque under load, worst step, % of peak",
                      100 * worst_error(ours[torque_column], torque), 2,
                      fmt::format("the peak is {:.2f} N m", peak(torque)));
    benchmark.at_most("Linkage under load, worst step, % of peak",
                      100 * worst_error(ours["stator.A.linkage_Wb"],
                                        after_first(getdp.at("A.linkage_Wb"), n_steps)),
                      2);
    if (!benchmark.coarse)
      race_getdp(ours, torque);
  }

  void against_whole_machine() const {
    Benchmark::heading("One pole against the whole machine, with hysteresis");
    const Words mesh = {
        "mesh.parameters.size=4", benchmark.coarse ? "mesh.order=1" : "mesh.order=2",
        benchmark.coarse ? "time={end=0.001, steps=8}" : "time={end=0.004, steps=32}"};
    const Words whole = {"mesh.sectors=1", "mesh.parameters.sectors=1",
                         "boundaries={walls='flux-parallel'}"};
    const auto compare = [&](const std::string &name, const Words &settings, const Words &columns) {
      const Solution pole = run("pole", joined(mesh, settings)),
                     all = run("whole", joined(joined(mesh, settings), whole));
      double worst = 0;
      for (const std::string &column : columns)
        worst = peak({worst, worst_error(pole[column], all[column])});
      benchmark.at_most(name + ", worst step, % of peak", 100 * worst, 0.1);
    };
    compare("Open star: torque, EMF and iron loss", {},
            {torque_column, "stator.A.emf_V", "stator.BC.voltage_V", "teeth.loss_J"});
    compare("Shorted delta: torque, currents and copper loss",
            {"windings.stator={regions='slot_{}', slots=24, poles=4, layers=2, pitch=5, turns=20, "
             "connection='delta', resistance=0.95, voltage=0}"},
            {torque_column, "stator.A.line_current_A", "stator.circulating.current_A",
             "balance.copper_J"});
  }

  /// With no current, all that the iron loses comes from the shaft.
  std::vector<Plot> at_no_load() const {
    Benchmark::heading("The example");
    const Words coarse = {"mesh.parameters.size=4", "mesh.order=1", "time.steps=192"};
    const Words settings = benchmark.coarse ? coarse : Words();
    const Solution example = run("example", settings);
    for (const std::string &region : iron_regions)
      for (const auto &kind : example.summary.at("loss_by_kind_W").at(region).items())
        Benchmark::report(fmt::format("Loss in {}, {}, W", region, kind.key()), kind.value());
    check_drag("Drag torque against the iron loss over the speed, N m", example);
    Benchmark::report("Newton iterations a step", example.mean_iterations());
    Benchmark::speed("Whole run, s", example.seconds, {-Range::unbounded, 60});
    if (!benchmark.coarse)
      check_drag("The same with hysteresis alone, N m",
                 run("hysteresis",
                     steel_everywhere(without_sheets(sample_steel(benchmark).file).string())));

    const std::size_t n = example["t_s"].size() / 2;
    const auto last = [&](const std::string &column) {
      return std::vector<double>(example[column].end() - static_cast<std::ptrdiff_t>(n),
                                 example[column].end());
    };
    Plot voltages{"The example's voltages", "t (s)", "V"};
    for (const std::string name : {"A", "AB"})
      voltages.series.push_back({name, last("t_s"), last("stator." + name + ".voltage_V")});
    return {voltages,
            {"The loop in a tooth",
             "Hx (A/m)",
             "Bx (T)",
             {{"", last("tooth.Hx_A_per_m"), last("tooth.Bx_T")}}}};
  }

  /// The same currents alternate in both, so that the locked machine has work to do.
  void cost_of_turning() const {
    Benchmark::heading("A quarter of a period at 10 A");
    const Words settings = {rated_current(0), "time={end=0.005, steps=36}"};
    const Solution turning = run("turning", settings),
                   locked = run("locked", joined(settings, {"rotor.angle=0"}));
    const auto seconds = [](const Solution &solution) {
      const nlohmann::json &times = solution.summary.at("time_s");
      return times.at("total").get<double>() - times.at("setup").get<double>();
    };
    const double ratio = seconds(turning) / seconds(locked);
    Benchmark::speed("Time of a step, turning over locked", ratio, {-Range::unbounded, 1.5});
    Benchmark::report("The same for a Newton iteration",
                      ratio * locked.mean_iterations() / turning.mean_iterations(),
                      fmt::format("{:.2f} a step against {:.2f}", turning.mean_iterations(),
                                  locked.mean_iterations()));
  }

private:
  Solution run(const std::string &name, const Words &settings) const {
    return solve(source("examples/motor/case.toml"), benchmark.folder / name, settings);
  }

  static Words steel_everywhere(const std::string &material) {
    Words settings;
    for (const std::string &region : iron_regions)
      settings.push_back(fmt::format("regions.{}='{}'", region, material));
    return settings;
  }

  /// The curve of motor.pro, which has no memory.
  static Words smooth_steel() {
    std::string rows;
    for (int i = 0; i <= 100; ++i) {
      const double H = 200 * std::sinh(i / 10.0);
      rows += fmt::format("[{}, {}],", H, mu0 * H + 4 / pi * std::atan(H / 200));
    }
    return joined({"materials.smooth={law='curve', table=[" + rows + "]}"},
                  steel_everywhere("smooth"));
  }

  /// GetDP's first position is ours at t = 0, which has no row.
  static Words positions_of(const Table &getdp, const std::size_t n_steps) {
    const std::vector<double> &angles = getdp.at("angle_deg");
    return {fmt::format("rotor.angle='{} + {} * t'", angles[0] * pi / 180, shaft_speed),
            fmt::format("time={{end={}, steps={}}}",
                        (angles.at(n_steps) - angles[0]) / degrees_a_second, n_steps)};
  }
  static std::vector<double> after_first(const std::vector<double> &column, const std::size_t n) {
    return {column.begin() + 1, column.begin() + 1 + static_cast<std::ptrdiff_t>(n)};
  }

  static std::string rated_current(const double first_degrees) {
    return fmt::format("windings.stator.current={{peak=10, frequency=50, phase='{} deg'}}",
                       2 * first_degrees - 105);
  }

  void check_drag(const std::string &name, const Solution &solution) const {
    const std::vector<double> &torque = solution[torque_column];
    const auto n = static_cast<std::ptrdiff_t>(torque.size() / 2);
    double loss = 0;
    for (const double watts : solution.summary.at("loss_W"))
      loss += watts;
    benchmark.compare(
        name, -std::accumulate(torque.end() - n, torque.end(), 0.0) / static_cast<double>(n),
        loss / shaft_speed, benchmark.coarse ? 0.05 : 0.01);
  }

  /// Whole processes, meshing included, with cells of the same size outside the gap.
  void race_getdp(const Solution &ours, const std::vector<double> &torque) const {
    const Path folder = benchmark.folder / "getdp";
    create_directories(folder);
    copy(source("benchmarks/motor/motor.pro"), folder,
         std::filesystem::copy_options::overwrite_existing);
    double seconds = 0;
    for (const Words &command :
         {Words{"gmsh", "-2", source("benchmarks/motor/moving_band.geo"), "-setnumber", "size",
                ours.summary.at("input").at("mesh").at("parameters").at("size").dump(), "-o",
                folder / "motor.msh"},
          Words{"env", "OMP_NUM_THREADS=1", "getdp", folder / "motor.pro", "-solve", "Sweep",
                "-setnumber", "amps", "10", "-setnumber", "step", "2.5", "-setnumber", "steps",
                std::to_string(torque.size() + 1), "-setnumber", "tol", "1e-3"}}) {
      const Outcome outcome = benchmarks::run(command);
      if (outcome.status != 0)
        throw std::runtime_error("are Debian's gmsh and getdp installed?\n" + outcome.errors);
      seconds += outcome.seconds;
    }
    std::vector<double> theirs;
    std::istringstream rows(internal::read_text(folder / "results.txt"));
    std::size_t n_read = 0;
    for (double position = 0, value = 0; rows >> position >> value;)
      if (n_read++ % 4 == 0) // the linkages follow each torque
        theirs.push_back(value);
    if (theirs.size() <= torque.size())
      throw std::runtime_error("getdp gave too few positions");
    Benchmark::report("GetDP's torque on that mesh against its finer one, % of peak",
                      100 * worst_error(after_first(theirs, torque.size()), torque));
    Benchmark::report("Times faster than GetDP", seconds / ours.seconds,
                      fmt::format("{:.2f} s against {:.1f} s", ours.seconds, seconds));
  }

  Benchmark &benchmark;
};

} // namespace

void motor(Benchmark &benchmark) {
  const Motor machine(benchmark);
  std::vector<Plot> plots = machine.against_getdp();
  machine.under_load();
  machine.against_whole_machine();
  for (const Plot &plot : machine.at_no_load())
    plots.push_back(plot);
  if (!benchmark.coarse)
    machine.cost_of_turning();
  benchmark.save("motor", plots);
}

} // namespace remanence::benchmarks
