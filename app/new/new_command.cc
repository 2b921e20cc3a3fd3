#include "app/new/new_command.h"

#include "app/new/first_case.h"
#include "material/core/names.h"
#include "material/io/text_file.h"
#include "material/io/units.h"
#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/mesh_checks.h"

#include <remanence/diagnostics.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace remanence::internal {
namespace {

double metres_in(const std::string &unit) {
  try {
    return conversion_factor(unit, "m");
  } catch (const InputError &) {
    throw InputError("--unit: " + quote(unit) +
                     " is no unit of length; use m, cm, mm, um, nm, in or mil");
  }
}

Mesh checked_mesh(const MeshSource &source, const bool has_axis) {
  try {
    Mesh mesh = read_with_gmsh(source, {{}, has_axis});
    repair_and_check(mesh, has_axis);
    return mesh;
  } catch (const InputError &error) {
    // There is no case yet in which to set a key.
    throw InputError(boost::replace_all_copy(std::string(error.what()),
                                             "set mesh.geometry = \"3d\"", "add --geometry 3d"));
  }
}

/// A case's paths are relative to its own folder.
std::filesystem::path as_seen_from(const std::filesystem::path &case_file,
                                   const std::filesystem::path &mesh) {
  if (mesh.is_absolute() || !case_file.has_parent_path())
    return mesh;
  std::error_code error;
  const std::filesystem::path folder =
      std::filesystem::relative(std::filesystem::absolute(mesh).parent_path(),
                                std::filesystem::absolute(case_file).parent_path(), error);
  return error ? std::filesystem::absolute(mesh) : (folder / mesh.filename()).lexically_normal();
}

} // namespace

void new_command(const NewOptions &options) {
  if (std::error_code unused; std::filesystem::is_regular_file(options.output, unused))
    throw InputError(options.output.string() +
                     ": this file exists already; delete it, or choose another --output");
  const MeshSource source{
      options.mesh, options.geometry == "3d" ? 3 : 2, metres_in(options.unit), 1, {}};
  const bool has_axis = options.geometry == "axisymmetric";
  const std::string text = first_case(checked_mesh(source, has_axis),
                                      {as_seen_from(options.output, options.mesh).string(),
                                       options.geometry, options.unit, source.unit, has_axis});
  if (options.output.empty()) {
    fmt::print("{}", text);
    return;
  }
  write_text(options.output, text);
  fmt::print("Wrote {0}. Give it materials and a source, and run: remanence solve {0}\n",
             options.output.string());
}

} // namespace remanence::internal
