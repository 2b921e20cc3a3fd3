// Runs the built programs as a user would, and reads what they wrote.
#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace remanence::benchmarks {

using Path = std::filesystem::path;
using Words = std::vector<std::string>;

inline Words joined(Words first, const Words &second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A path in the source tree.
Path source(const Path &relative);

/// The path of one of the project's programs.
std::string program(const std::string &name);

struct Outcome {
  int status;
  std::string output;
  std::string errors;
  double seconds;
};

/// Under mpirun if there is more than one rank.
Outcome run(const Words &command, unsigned int n_ranks = 1);

/// The columns of a CSV file that we wrote, by heading.
using Table = std::map<std::string, std::vector<double>>;
Table read_csv(const Path &file);

struct Solution {
  Table history;
  nlohmann::json summary;
  double seconds;

  const std::vector<double> &operator[](const std::string &column) const {
    return history.at(column);
  }
  double mean_iterations() const { return summary.at("newton_iterations").at("mean"); }
};

/// `remanence solve` with a --set for each of `settings`.
Outcome try_solve(const Path &case_file, const Path &folder, const Words &settings,
                  unsigned int n_ranks = 1);

/// The same without field files. Throws if it does not succeed.
Solution solve(const Path &case_file, const Path &folder, Words settings = {},
               unsigned int n_ranks = 1);

/// Meshes a .geo, whose `constants` are names and values by turns. Returns the --set
/// that uses the mesh.
std::string make_mesh(const Path &script, int dim, const Words &constants, const Path &mesh);

/// Saves a .msh again as `n_parts` files beside it, with Gmsh's further `options`. Returns the
/// --set that reads those in its place.
std::string split_mesh(const Path &mesh, unsigned int n_parts, const Words &options = {});

/// A fresh folder that is removed with this object.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder();

  Path operator/(const Path &name) const { return folder / name; }
  /// Writes a file here, and returns its path.
  Path write(const Path &name, const std::string &content) const;

private:
  Path folder;
};

} // namespace remanence::benchmarks
