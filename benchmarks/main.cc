#include "benchmarks/support/benchmark.h"
#include "material/core/names.h"

#include <algorithm>
#include <iostream>

namespace {

using namespace remanence::benchmarks;

struct Entry {
  std::string name;
  void (*run)(Benchmark &);
};

int run_named(const Words &arguments) {
  const std::vector<Entry> entries = {
      {"adaptive", adaptive}, {"devices", devices}, {"exact", exact_solutions},
      {"examples", examples}, {"fitting", fitting}, {"gapped-core", gapped_core},
      {"getdp", getdp},       {"laws", laws},       {"overhead", overhead},
      {"papers", papers},     {"scaling", scaling}, {"team13", team13},
      {"team20", team20},     {"team32", team32},   {"thin-film", thin_film},
  };
  const std::string name = arguments.empty() ? "" : arguments[0];
  const bool coarse = arguments.size() == 2 && arguments[1] == "--coarse";
  for (const Entry &entry : entries)
    if (entry.name == name && (coarse || arguments.size() == 1)) {
      Benchmark benchmark(Path(program("")).parent_path().parent_path() / "results" /
                              (name + (coarse ? "-coarse" : "")),
                          coarse);
      create_directories(benchmark.folder);
      entry.run(benchmark);
      return benchmark.finish();
    }
  std::cerr << "usage: scripts/benchmark NAME [--coarse]; "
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
