#include "benchmarks/support/solve_runner.h"

#include "material/io/text_file.h"
#include "material/io/text_table.h"
#include "solver/phase_timer.h"

#include <boost/algorithm/string/replace.hpp>
#include <sys/wait.h>

#include <cstdlib>

namespace remanence::benchmarks {

Path source(const Path &relative) {
  return Path(REMANENCE_SOURCE_DIR) / relative;
}

std::string program(const std::string &name) {
  return (Path(REMANENCE_PROGRAM_DIR) / name).string();
}

Outcome run(const Words &command, const unsigned int n_ranks) {
  const auto quoted = [](const std::string &word) {
    return "'" + boost::replace_all_copy(word, "'", R"('\'')") + "'";
  };
  std::string line;
  if (n_ranks > 1)
    line = "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
           "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 "
           "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader "
           "OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_orte_execute_quiet=1 mpirun -n " +
           std::to_string(n_ranks);
  for (const std::string &word : command)
    line += " " + quoted(word);
  const ScratchFolder scratch;
  line += " </dev/null >" + quoted(scratch / "output") + " 2>" + quoted(scratch / "errors");
  const internal::Stopwatch stopwatch;
  // NOLINTNEXTLINE(bugprone-command-processor): every word is quoted
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, internal::read_text(scratch / "output"),
          internal::read_text(scratch / "errors"), stopwatch.seconds()};
}

Table read_csv(const Path &file) {
  const std::string text = internal::read_text(file);
  const std::vector<std::string_view> lines = internal::split_lines(text);
  const Words headings = internal::split_cells(lines.at(0), ',');
  Table table;
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const Words cells = internal::split_cells(lines[row], ',');
    for (std::size_t column = 0; column < headings.size(); ++column)
      table[headings[column]].push_back(std::strtod(cells.at(column).c_str(), nullptr));
  }
  return table;
}

Outcome try_solve(const Path &case_file, const Path &folder, const Words &settings,
                  const unsigned int n_ranks) {
  Words command = {program("remanence"), "solve", case_file, "--output", folder};
  for (const std::string &setting : settings)
    command.insert(command.end(), {"--set", setting});
  return run(command, n_ranks);
}

Solution solve(const Path &case_file, const Path &folder, Words settings,
               const unsigned int n_ranks) {
  settings.insert(settings.begin(), "output.fields_every=0");
  const Outcome outcome = try_solve(case_file, folder, settings, n_ranks);
  if (outcome.status != 0)
    throw std::runtime_error("remanence solve failed:\n" + outcome.errors);
  return {read_csv(folder / "history.csv"),
          nlohmann::json::parse(internal::read_text(folder / "summary.json")), outcome.seconds};
}

std::string make_mesh(const Path &script, const int dim, const Words &constants, const Path &mesh) {
  Words command = {"gmsh", script, "-" + std::to_string(dim), "-bin", "-o", mesh};
  for (std::size_t i = 0; i + 1 < constants.size(); i += 2)
    command.insert(command.end(), {"-setnumber", constants[i], constants[i + 1]});
  if (const Outcome outcome = run(command); outcome.status != 0)
    throw std::runtime_error("gmsh failed:\n" + outcome.errors);
  return "mesh.file='" + mesh.string() + "'";
}

std::string split_mesh(const Path &mesh, const unsigned int n_parts, const Words &options) {
  Words command = {"gmsh",        mesh,    "-part", std::to_string(n_parts),
                   "-part_split", "-save", "-o",    mesh};
  command.insert(command.end(), options.begin(), options.end());
  if (const Outcome outcome = run(command); outcome.status != 0)
    throw std::runtime_error("gmsh failed:\n" + outcome.errors);
  return "mesh.parts=" + std::to_string(n_parts);
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "remanence-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw std::runtime_error("cannot make a folder like " + name);
  folder = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  remove_all(folder, ignored);
}

Path ScratchFolder::write(const Path &name, const std::string &content) const {
  internal::write_text(folder / name, content);
  return folder / name;
}

} // namespace remanence::benchmarks
