#include "solver/mesh/gmsh_session.h"

#include "material/core/names.h"
#include "material/io/text_file.h"
#include "solver/mesh/child_process.h"
#include "solver/mesh/plain_copies.h"
#include "solver/mesh/script_parameters.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <gmsh.h>

#include <csignal>
#include <cstring>
#include <fstream>

namespace remanence::internal {
namespace {

constexpr std::uintmax_t max_mesh_bytes = std::uintmax_t{2} << 30U;

/// Gmsh would run an unmarked file as a script, and can crash on a cut-off one or accept it.
MshTraits check_msh(const std::filesystem::path &file, const std::string &name) {
  std::ifstream stream(file, std::ios::binary);
  std::string line;
  const auto has = [&](const char *word) { return line.find(word) != std::string::npos; };
  std::getline(stream, line);
  if (line.rfind("$MeshFormat", 0) != 0)
    throw InputError(name + ": it does not start with $MeshFormat; save the mesh from Gmsh as MSH "
                            "2.2 or 4.1, and not through an editor");
  std::getline(stream, line);
  MshTraits traits{trim(line).substr(0, 1) == "2"};
  const bool is_binary = has(" 1 ");
  bool has_nodes = false;
  while (std::getline(stream, line)) {
    if (!has("$"))
      continue;
    traits.has_group_names = traits.has_group_names || has("$PhysicalNames");
    if (has("$PartitionedEntities")) {
      if (is_binary)
        stream.read(reinterpret_cast<char *>(&traits.n_partitions), sizeof traits.n_partitions);
      else
        stream >> traits.n_partitions;
    }
    has_nodes = has_nodes || has("$EndNodes") || has("$EndParametricNodes");
    if (has_nodes && has("$EndElements"))
      return traits;
  }
  throw InputError(fmt::format("{}: it has no {}, so it is truncated or was saved before meshing; "
                               "mesh and save it again in Gmsh",
                               name, has_nodes ? "$EndElements" : "$EndNodes"));
}

void throw_first_error(const PlainCopies &copies, const std::string &remedy) {
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string &message : log) {
    const auto has = [&](const char *words) { return message.find(words) != std::string::npos; };
    // Gmsh only warns of a missing Include. Cells that it fails to unfold are straightened later.
    if (message.rfind("Error", 0) == 0 ? !has("critical value") : has("Unable to open file"))
      throw InputError(fmt::format(
          "Gmsh says \"{}\"; {}",
          as_utf8(copies.in_users_terms(message.substr(0, message.find('\n'))).substr(0, 300)),
          remedy));
  }
}

void start_gmsh(const MeshSource &source) {
  std::vector<std::string> words = {"gmsh", "-v", "0"};
  for (const auto &[name, value] : source.parameters)
    words.insert(words.end(), {"-setnumber", name, fmt::format("{}", value)});
  std::vector<char *> arguments;
  arguments.reserve(words.size());
  for (std::string &word : words)
    arguments.push_back(word.data());
  gmsh::initialize(static_cast<int>(arguments.size()), arguments.data(), false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.Verbosity", 2);
  // Gmsh would throw from inside its threads, so its log is read instead.
  gmsh::option::setNumber("General.AbortOnError", 0);
  gmsh::logger::start();
}

void mesh_script(const MeshSource &source, const PlainCopies &copies) {
  double scaling = 1;
  gmsh::option::getNumber("Mesh.ScalingFactor", scaling);
  if (scaling != 1)
    throw InputError(
        "Mesh.ScalingFactor acts only when Gmsh saves a mesh; remove it, and set mesh.unit");
  gmsh::vectorpair volumes;
  gmsh::model::getEntities(volumes, 3);
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups);
  const auto has_groups = [&](const int dim) {
    return std::any_of(groups.begin(), groups.end(),
                       [dim](const auto &group) { return group.first == dim; });
  };
  // A script may draw solids only to cut a section from them, which it then names.
  if (source.dim == 2 && !volumes.empty() && (has_groups(3) || !has_groups(2)))
    throw InputError("it draws volumes; set mesh.geometry = \"3d\", or draw a cross-section");
  gmsh::option::setNumber("Mesh.ElementOrder", source.order);
  gmsh::model::mesh::generate(source.dim);
  throw_first_error(copies, "open the script in Gmsh, and make it mesh there");
}

/// What the child does.
GmshModel load_model(const MeshSource &source, const bool is_script,
                     const std::filesystem::path &plain, const PlainCopies &copies) {
  GmshModel failure;
  try {
    start_gmsh(source);
    gmsh::merge(plain.string());
    throw_first_error(copies,
                      is_script ? "correct the script" : "the file is damaged, so save it again");
    if (is_script)
      mesh_script(source, copies);
    std::vector<int> solids;
    gmsh::model::mesh::getElementTypes(solids, 3);
    if (source.dim == 2 && !solids.empty())
      throw InputError(
          "it has 3D cells; set mesh.geometry = \"3d\", or mesh a cross-section with gmsh -2");
    return current_gmsh_model(source.dim);
  } catch (const InputError &error) {
    failure.error = error.what();
  } catch (...) {
    failure.error = "Gmsh cannot read it; open it in Gmsh to see why";
  }
  return failure;
}

std::string describe_end(const int signal, const bool is_script) {
  if (signal == SIGKILL)
    return "Gmsh was killed, most likely for lack of memory; coarsen the mesh";
  const std::string remedy = !is_script    ? "the file may be damaged, so save it again"
                             : signal == 0 ? "remove any Exit from the script and what it includes"
                                           : "try another Mesh.Algorithm or cell size, or give a "
                                             ".msh from another version of Gmsh";
  return signal == 0 ? "Gmsh exited before it gave a mesh; " + remedy
                     : fmt::format("Gmsh crashed on it ({}); {}", strsignal(signal), remedy);
}

} // namespace

GmshModel run_gmsh(const MeshSource &source) try {
  const std::string name = source.file.string();
  const std::string extension = lower_case(source.file.extension().string());
  const bool is_script = extension == ".geo";
  if (is_script)
    check_parameters(source);
  else if (extension != ".msh")
    throw InputError(name + ": give a .msh or .geo file; Gmsh can convert others");
  else if (!source.parameters.empty())
    throw InputError(name + ": mesh.parameters need a .geo file; remove them");
  else
    checked_size(source.file, max_mesh_bytes);

  PlainCopies copies;
  const std::filesystem::path plain =
      is_script ? copies.of_script(source.file) : copies.of_mesh(source.file);
  const MshTraits traits = is_script ? MshTraits() : check_msh(plain, name);
  const ChildOutcome outcome =
      run_in_child([&] { return packed(load_model(source, is_script, plain, copies)); });
  if (!outcome.result)
    throw InputError(name + ": " + describe_end(outcome.signal, is_script));
  GmshModel model = unpacked(*outcome.result);
  if (!model.error.empty())
    throw InputError(name + ": " + model.error);
  model.traits = traits;
  return model;
} catch (const std::system_error &error) {
  throw InputError(fmt::format("{}: Gmsh cannot be started on it ({}); check the limits on memory, "
                               "processes and open files",
                               source.file.string(), error.what()));
}

} // namespace remanence::internal
