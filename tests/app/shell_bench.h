#pragma once

#include "benchmarks/open_space/shell.h"
#include "tests/app/fixture.h"

struct ShellBench : Workbench {
  Path shell = source("benchmarks/open_space/case.toml");

  /// `remanence solve --resume` into the folder `out`.
  Outcome resume(const Path &case_file, const Words &settings) const {
    Words command = {program("remanence"), "solve", case_file, "--output", out, "--resume"};
    for (const std::string &setting : settings)
      command.insert(command.end(), {"--set", setting});
    return run(command);
  }
};
