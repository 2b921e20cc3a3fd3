#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <thread>

namespace {

struct Restart : Workbench {
  Path stored = source("tests/app/checkpoint-format-1");
  Path core = stored / "case.toml"; // it adapts, and has a voltage drive, a probe and a line
  Path checkpoint = out / "checkpoint.bin";

  Words command(const Path &case_file, const Words &settings, const bool resumes) const {
    Words words = {program("remanence"), "solve", case_file, "--output", out};
    for (const std::string &setting : settings)
      words.insert(words.end(), {"--set", setting});
    if (resumes)
      words.emplace_back("--resume");
    return words;
  }

  void resume(const Path &case_file, const Words &settings, const unsigned int n_ranks = 1) const {
    const Outcome outcome = run(command(case_file, settings, true), n_ranks);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
  }

  /// Starts a run, sends the signal once `is_time` says so, and returns the status of waitpid.
  template <typename Condition>
  static int interrupt(Words words, const int signal, const Condition &is_time,
                       const std::function<void(pid_t)> &just_before = {}) {
    std::vector<char *> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i)
      arguments[i] = words[i].data();
    pid_t child = 0;
    REQUIRE(posix_spawn(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) == 0);
    int status = 0;
    while (!is_time()) {
      REQUIRE(waitpid(child, &status, WNOHANG) == 0);
      std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
    if (just_before)
      just_before(child);
    kill(child, signal);
    waitpid(child, &status, 0);
    return status;
  }

  std::size_t n_rows() const {
    std::ifstream file(out / "history.csv");
    return std::count(std::istreambuf_iterator<char>(file), {}, '\n');
  }

  void check_same(const Path &unbroken, const std::string &name = "history.csv",
                  const std::size_t first_row = 0) const {
    const Table result = read_csv(out / name);
    for (const auto &[heading, column] : read_csv(unbroken / name)) {
      CAPTURE(heading);
      REQUIRE(result.at(heading).size() == column.size());
      std::vector<double> found = result.at(heading);
      std::copy_n(column.begin(), first_row, found.begin());
      if (heading != "newton_iterations" && peak(column) > 0)
        CHECK(worst_error(found, column) < 1e-6);
    }
  }
};

} // namespace

TEST_CASE_METHOD(Restart, "A run resumed on other ranks ends as an unbroken one", "[resume]") {
  const auto [case_file, variation] = GENERATE_REF(table<Path, Words>({
      {core, {}},
      {ring, {"mesh.order=2", "regions.ring='cmd5005'", "probes.p=[0.015, 0]"}},
      {source("benchmarks/adaptive/solid.toml"), {"mesh.parameters.size=20"}},
  }));
  Words settings = variation;
  settings.insert(settings.end(), {"checkpoint.every=100", "time={end=0.6, steps=12}"});
  solve(case_file, scratch / "unbroken", settings);
  settings.emplace_back("time={end=0.35, steps=7}");
  solve(case_file, out, settings, 2);
  settings.pop_back();
  resume(case_file, settings, 3);
  check_same(scratch / "unbroken");
}

TEST_CASE_METHOD(Restart, "Signals and kills lose no row and double none", "[resume]") {
  // So long that it cannot end before a signal, however busy the machine is.
  Words settings = {"time={end=1000, steps=80000}", "output.fields_every=4"};

  std::size_t rows = 0;
  const auto has_gone_on = [&] { return n_rows() > rows + 5; };
  for (const int signal : {SIGTERM, SIGUSR1}) {
    const int status = interrupt(command(core, settings, rows > 0), signal, has_gone_on);
    CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 3));
    rows = n_rows();
  }
  check_refusal(core, settings, {"unfinished", "--resume"});

  // The first kill leaves rows beyond the checkpoint, and the others come while one is written.
  CHECK(WIFSIGNALED(interrupt(command(core, settings, true), SIGKILL, has_gone_on)));
  settings.emplace_back("checkpoint.every=1");
  for (int kill = 0; kill < 2; ++kill) {
    rows = n_rows();
    CHECK(WIFSIGNALED(interrupt(command(core, settings, true), SIGKILL, [&] {
      return has_gone_on() && exists(out / "checkpoint.bin.part");
    })));
  }
  const std::size_t n_seconds = n_rows() / 80 + 1;
  settings.back() = fmt::format("time={{end={}, steps={}}}", n_seconds, 80 * n_seconds);
  REQUIRE(try_solve(core, scratch / "unbroken", settings).status == 0);
  resume(core, settings, 2);
  check_same(scratch / "unbroken");
  check_same(scratch / "unbroken", "lines.csv");
  const auto frames_in = [](const Path &folder) {
    const std::string text = read_text(folder / "fields.pvd");
    return text.substr(text.find("<VTKFile")); // after the date
  };
  CHECK(frames_in(out) == frames_in(scratch / "unbroken"));
  CHECK_THAT(read_text(out / "report.html"), CONTAINS("At the peak"));
}

TEST_CASE_METHOD(Restart, "A checkpoint in format 1 opens, also after a full disk", "[resume]") {
  create_directory(out);
  copy(stored / "checkpoint.bin", out);
  copy(stored / "lines.csv", out);
  create_symlink(Path("/dev/full"), out / "checkpoint.bin.part");
  check_refusal(run(command(core, {"checkpoint.every=1"}, true), 2),
                {"checkpoint.bin", "No space left"});
  resume(core, {});

  // Its first steps were taken with another rule for the circuit. An ideal source that repeats the
  // linkage of every step, old and new, must repeat everything else.
  const Table resumed = read_csv(out / "history.csv");
  const std::vector<double> &t = resumed.at("t_s"), &linkage = resumed.at("primary.linkage_Wb"),
                            &current = resumed.at("primary.current_A");
  std::string rows;
  for (std::size_t n = 0; n < t.size(); ++n)
    rows += fmt::format("[{0}, {2}], [{1}, {2}],", n == 0 ? 0 : t[n - 1], t[n],
                        (linkage[n] - (n == 0 ? 0 : linkage[n - 1])) / t[0]);
  const Solution replay =
      solve(core, scratch / "replay",
            {"coils.primary.voltage=[" + rows + "]", "coils.primary.resistance=0"});
  for (const auto &[heading, column] : resumed)
    if (heading != "newton_iterations" && heading != "primary.voltage_V") {
      CAPTURE(heading);
      CHECK(worst_error(replay[heading], column) < 1e-6);
    }
  // And the circuit goes on from the two linkages that were stored. The voltage that it then sees
  // lies between the source's own and the difference of the source's integral.
  const double omega = 2 * remanence::pi;
  const auto rate_of = [&](const auto &flux) {
    return (3 * flux(7) - 4 * flux(6) + flux(5)) / (2 * t[0]);
  };
  const double seen = rate_of([&](std::size_t n) { return linkage[n]; }) + 0.5 * current[7];
  CHECK((seen - 16 * std::cos(omega * t[7])) *
            (seen - rate_of([&](std::size_t n) { return 16 * std::sin(omega * t[n]) / omega; })) <
        0);
}

TEST_CASE_METHOD(Restart, "A run that did not converge keeps its checkpoint", "[resume]") {
  create_directory(out);
  copy(stored / "fixed.bin", checkpoint);
  const Outcome outcome =
      run(command(stored / "fixed.toml", {"solver={max_iterations=1, max_cutbacks=0}"}, true));
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, CONTAINS("--resume goes on"));
  check_refusal(stored / "fixed.toml", {}, {"unfinished"});
}

TEST_CASE_METHOD(Restart, "One of a mesh that does not adapt opens too", "[resume]") {
  solve(stored / "fixed.toml", scratch / "unbroken",
        {"solver.tolerance=1e-12", "output.energy=false"});
  create_directory(out);
  copy(stored / "fixed.bin", checkpoint);
  resume(stored / "fixed.toml", {});
  // The release's own iterations ended within their tolerance, which is 7e-5 of B in this iron.
  const std::vector<double> as_released = {0.000204102420542, 0.000450823484542, 0.000450857980827},
                            found = read_csv(out / "history.csv").at("limb.By_T");
  CHECK(std::equal(as_released.begin(), as_released.end(), found.begin()));
  check_same(scratch / "unbroken", "history.csv", as_released.size());
}

TEST_CASE_METHOD(Restart, "A checkpoint of another case is refused with the reason", "[resume]") {
  const auto check_resume = [&](const Words &settings, const Words &phrases) {
    check_refusal(run(command(core, settings, true)), phrases);
    CHECK_FALSE(exists(out / "history.csv"));
  };
  check_resume({}, {"no checkpoint"});
  create_directory(out);
  copy(stored / "checkpoint.bin", out);
  check_resume({"materials.steel.k=1300"}, {"regions.core.parameters.k", "1200", "1300"});
  check_resume({"mesh.order=2"}, {"mesh.order"});
  check_resume({"probes.another=[0.01, 0.01]"}, {"probes"});
  check_resume({"adapt.max_level=2"}, {"adapt.max_level"});
  check_resume({"time.steps=24"}, {"keep that step"});
  check_resume({"coils.primary.voltage=1"}, {"other loads"});
  check_resume({}, {"lines.csv", "missing"});
  resize_file(checkpoint, file_size(checkpoint) - 8);
  check_resume({}, {"damaged"});
}

TEST_CASE_METHOD(Restart, "A second run into a folder is refused, and changes nothing",
                 "[resume]") {
  const Words endless = {"time={end=1000, steps=80000}", "checkpoint.every=2"};
  const auto contents = [&] {
    std::map<Path, std::string> files;
    for (const auto &entry : std::filesystem::recursive_directory_iterator(out))
      if (std::ifstream file(entry.path()); entry.is_regular_file())
        files[entry.path()].assign(std::istreambuf_iterator<char>(file), {});
    return files;
  };
  const auto intrude = [&](const pid_t first) {
    kill(first, SIGSTOP);
    waitpid(first, nullptr, WUNTRACED);
    const auto before = contents();
    const Words phrases = {"another run is using", fmt::format("process {} on", first)};
    check_refusal(run(command(core, endless, false)), phrases);
    check_refusal(run(command(core, endless, true), 2), phrases);
    CHECK((contents() == before));
  };
  interrupt(
      command(core, endless, false), SIGKILL, [&] { return exists(checkpoint); }, intrude);
  const std::size_t n_seconds = n_rows() / 80 + 1;
  resume(core, {fmt::format("time={{end={}, steps={}}}", n_seconds, 80 * n_seconds)});
}

TEST_CASE_METHOD(Restart, "Tasks that MPI has not joined are refused by name", "[resume]") {
  const auto launch = [&](Words words, const Words &flags = {}, const unsigned int n_ranks = 1) {
    words.insert(words.begin(), "env");
    for (const Words &more : {command(stored / "fixed.toml", {}, false), flags})
      words.insert(words.end(), more.begin(), more.end());
    return run(words, n_ranks);
  };
  // The variables are those that scripts/slurm sees on a real Slurm.
  const auto in_job = [](Words more) {
    more.insert(more.end(), {"SLURM_JOB_ID=7", "SLURM_JOBID=7", "SLURM_NODELIST=localhost",
                             "SLURM_NTASKS=4", "SLURM_PROCID=0"});
    return more;
  };
  const Words step = in_job({"SLURM_STEP_ID=0", "SLURM_STEP_NUM_TASKS=4"});
  check_refusal(launch(step), {"srun started 4 tasks", "--mpi=pmi", "--independent"});
  check_refusal(launch({"PMI_SIZE=3", "PMI_RANK=0"}), {"MPICH", "3 tasks", "use the mpirun of"});
  check_refusal(launch({"PMI_RANK=1"}), {"several tasks"});
  CHECK_FALSE(exists(out));

  CHECK(launch(step, {"--independent"}).status == 0);
  CHECK(launch(in_job({}), {"--dry-run"}).status == 0);
  CHECK(launch(in_job({"SLURM_STEP_ID=0", "SLURM_STEP_NUM_TASKS=1"}), {"--dry-run"}).status == 0);
  CHECK(launch(step, {"--dry-run"}, 2).status == 0); // mpirun within a step
  const std::string apart = launch({}, {"--dry-run", "--independent"}, 2).output;
  CHECK(std::count(apart.begin(), apart.end(), '\n') == 2);
}

TEST_CASE_METHOD(Restart, "The Slurm script resumes, and requeues only after a signal",
                 "[resume]") {
  for (const char *name : {"srun", "scontrol"})
    permissions(scratch.write(name, "#!/bin/sh\necho \"${0##*/}\" \"$@\"\nexit $STATUS\n"),
                std::filesystem::perms::owner_all);
  const auto submit = [&](const std::string &status) {
    return run({"env", "PATH=" + (scratch / "").string() + ":/usr/bin:/bin", "SLURM_JOB_ID=7",
                "STATUS=" + status, source("examples/slurm/job.sh"), core, out})
        .output;
  };
  CHECK_THAT(submit("3"), CONTAINS("scontrol requeue 7") && !CONTAINS("--resume"));
  create_directory(out);
  copy(stored / "checkpoint.bin", out);
  CHECK_THAT(submit("1"), CONTAINS("--resume") && !CONTAINS("requeue"));
}
