#include "plugin/mesh/gmsh_session.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <gmsh.h>

#include <fstream>

namespace remanence::internal {
namespace {

constexpr std::uintmax_t max_mesh_bytes = std::uintmax_t{2} << 30U;

/// Gmsh would run an unmarked file as a script, and can crash on a cut-off one or accept it.
void check_msh(const std::filesystem::path &file) {
  checked_size(file, max_mesh_bytes);
  std::ifstream stream(file, std::ios::binary);
  std::string line;
  std::getline(stream, line);
  if (line.rfind("$MeshFormat", 0) != 0)
    throw InputError(file.string() + ": it does not start with $MeshFormat; save the mesh from "
                                     "Gmsh as MSH 2.2 or 4.1, and not through an editor");
  bool has_nodes = false;
  while (std::getline(stream, line)) {
    has_nodes = has_nodes || line.find("$EndNodes") != std::string::npos ||
                line.find("$EndParametricNodes") != std::string::npos;
    if (has_nodes && line.find("$EndElements") != std::string::npos)
      return;
  }
  throw InputError(fmt::format("{}: it has no {}, so it is truncated or was saved before meshing; "
                               "mesh and save it again in Gmsh",
                               file.string(), has_nodes ? "$EndElements" : "$EndNodes"));
}

void check_geo(const MeshSource &source) {
  const std::string text = read_text(source.file);
  for (const std::string_view line : split_lines(text))
    if (const std::size_t at = line.find("Exit;"); at < line.find("//"))
      throw InputError(source.file.string() + ": its Exit would end the solver too; remove it");
  for (const auto &[name, value] : source.parameters)
    if (text.find(name) == std::string::npos && text.find("Include") == std::string::npos)
      throw InputError(fmt::format("{}: it does not use {}; correct mesh.parameters, or add "
                                   "DefineConstant[ {} = ... ];",
                                   source.file.string(), quote(name), name));
}

void throw_first_error(const std::filesystem::path &file, const std::string &remedy) {
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string &message : log)
    if (message.rfind("Error", 0) == 0)
      throw InputError(fmt::format("{}: Gmsh says \"{}\"; {}", file.string(),
                                   as_utf8(message.substr(0, message.find('\n')).substr(0, 300)),
                                   remedy));
}

void start(const MeshSource &source) {
  std::vector<std::string> words = {"gmsh", "-v", "0"};
  for (const auto &[name, value] : source.parameters)
    words.insert(words.end(), {"-setnumber", name, fmt::format("{}", value)});
  std::vector<char *> arguments;
  arguments.reserve(words.size());
  for (std::string &word : words)
    arguments.push_back(word.data());
  gmsh::initialize(static_cast<int>(arguments.size()), arguments.data(), false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.Verbosity", 1);
  // Gmsh would throw from inside its threads, so its log is read instead.
  gmsh::option::setNumber("General.AbortOnError", 0);
  gmsh::logger::start();
}

void stop() {
  gmsh::logger::stop();
  gmsh::finalize();
}

} // namespace

GmshSession::GmshSession(const MeshSource &source) {
  const std::string extension = lower_case(source.file.extension().string());
  if (extension == ".geo")
    check_geo(source);
  else if (extension != ".msh")
    throw InputError(source.file.string() + ": give a .msh or .geo file; Gmsh can convert others");
  else if (!source.parameters.empty())
    throw InputError(source.file.string() + ": mesh.parameters need a .geo file; remove them");
  else
    check_msh(source.file);

  start(source);
  try {
    gmsh::merge(source.file.string());
    throw_first_error(source.file, extension == ".geo" ? "correct the script"
                                                       : "the file is damaged, so save it again");
    if (extension == ".geo") {
      double scaling = 1;
      gmsh::option::getNumber("Mesh.ScalingFactor", scaling);
      if (scaling != 1)
        throw InputError(
            source.file.string() +
            ": Mesh.ScalingFactor acts only when Gmsh saves a mesh; remove it, and set mesh.unit");
      gmsh::option::setNumber("Mesh.ElementOrder", source.order);
      gmsh::model::mesh::generate(source.dim);
      throw_first_error(source.file, "open the script in Gmsh, and make it mesh there");
    }
  } catch (const InputError &) {
    stop();
    throw;
  } catch (...) {
    stop();
    throw InputError(source.file.string() + ": Gmsh cannot read it; open it in Gmsh to see why");
  }
}

GmshSession::~GmshSession() {
  stop();
}

} // namespace remanence::internal
