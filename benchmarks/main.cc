#include "benchmarks/speed/speed.h"
#include "benchmarks/support/benchmark.h"
#include "material/core/names.h"
#include "material/io/text_file.h"

#include <algorithm>
#include <iostream>
#include <regex>

namespace {

using namespace remanence::benchmarks;

constexpr unsigned int most_seeds = 100'000;

struct Entry {
  std::string name;
  void (*run)(Benchmark &);
  bool has_two_parts = false;
};

KnownMisses known_misses_of(const std::string &run_name) {
  return nlohmann::json::parse(
             remanence::internal::read_text(source("benchmarks/known-misses.json")))
      .value(run_name, KnownMisses());
}

/// Takes `--seeds N` or `--seeds FIRST-LAST` out of the arguments, if it is well formed.
std::optional<Seeds> take_seeds(Words &arguments) {
  const auto flag = std::find(arguments.begin(), arguments.end(), "--seeds");
  std::smatch match;
  if (arguments.end() - flag < 2 ||
      !std::regex_match(flag[1], match, std::regex(R"((\d{1,9})(?:-(\d{1,9}))?)")))
    return std::nullopt;
  const auto number = [&](int part) { return static_cast<unsigned int>(std::stoul(match[part])); };
  const Seeds seeds{number(1), number(match[2].matched ? 2 : 1)};
  if (seeds.last < seeds.first || seeds.last - seeds.first >= most_seeds)
    return std::nullopt;
  arguments.erase(flag, flag + 2);
  return seeds;
}

int run_named(Words arguments) {
  const std::vector<Entry> entries = {
      {"adaptive", adaptive},
#ifdef REMANENCE_WITH_BINDINGS
      {"bindings", bindings},
#endif
      {"devices", devices},
      {"exact", exact_solutions},
      {"examples", examples},
      {"fitting", fitting, true},
      {"gapped-core", gapped_core},
      {"getdp", getdp},
      {"getdp-3d", getdp_in_3d},
      {"start-up", start_up},
      {"laws", laws},
      {"machines", machines, true},
      {"motor", motor},
      {"overhead", overhead},
      {"papers", papers},
      {"scaling", scaling},
      {"team13", team13},
      {"team20", team20, true},
      {"team32", team32},
      {"thin-film", thin_film},
      {"sheets", sheets},
      {"iron-loss", iron_loss},
      {"robustness", robustness},
      {"parts", parts},
      {"eddy-currents", eddy_currents, true},
      {"coils", coils},
      {"energy", energy},
      {"team32-3d", team32_in_3d},
      {"open-space", open_space},
      {"settling", settling},
  };
  const std::string name = arguments.empty() ? "" : arguments[0];
  const std::optional<Seeds> seeds = name == "robustness" ? take_seeds(arguments) : std::nullopt;
  std::set<std::string> flags(arguments.begin() + (arguments.empty() ? 0 : 1), arguments.end());
  const bool coarse = flags.erase("--coarse") != 0, only_data = flags.erase("--only-data") != 0,
             without_data = !only_data && flags.erase("--without-data") != 0;
  for (const Entry &entry : entries)
    if (entry.name == name && flags.empty() &&
        (entry.has_two_parts || !(only_data || without_data))) {
      const std::string run_name = name + (seeds ? "-seeds" : coarse ? "-coarse" : "");
      Benchmark benchmark(Path(program("")).parent_path().parent_path() / "results" / run_name,
                          coarse, known_misses_of(run_name));
      benchmark.seeds = seeds;
      benchmark.runs_own_part = !only_data;
      benchmark.runs_measured_part = !without_data;
      if (only_data) // the two parts may run at once
        benchmark.folder += "-data";
      create_directories(benchmark.folder);
      entry.run(benchmark);
      return benchmark.finish();
    }
  std::cerr
      << "usage: scripts/benchmark NAME [--coarse], for eddy-currents, fitting and team20 "
         "[--only-data | --without-data], and for robustness [--seeds FIRST-LAST] with at most "
      << most_seeds << " seeds; "
      << remanence::internal::suggest("", remanence::internal::names_of(entries)) << '\n';
  return 2;
}

} // namespace

int main(int argc, char **argv) {
  try {
    return run_named(Words(argv + 1, argv + argc));
  } catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
