#include "app/new/first_case.h"

#include "material/io/text_file.h"
#include "solver/mesh/mesh_checks.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace remanence::internal {
namespace {

std::string toml_string(const std::string &text) {
  std::string quoted = "\"";
  for (const char c : as_utf8(text))
    if (std::iscntrl(static_cast<unsigned char>(c)) != 0)
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    else
      quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return quoted + '"';
}

std::string toml_key(const std::string &name) {
  const bool is_bare = !name.empty() && boost::all(name, [](const unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-';
  });
  return is_bare ? name : toml_string(name);
}

std::string remarked(const std::string &line, const std::string &remark) {
  return fmt::format("{:<26} # {}\n", line, remark);
}

class FirstCase {
public:
  FirstCase(const Mesh &mesh, const MeshTable &table)
      : mesh(mesh), table(table), rounding(coordinate_rounding * extent(box_round(mesh))) {}

  std::string text() const {
    return "# A bare number is SI, whatever mesh.unit is. A string carries a unit: \"12 mm\".\n\n" +
           mesh_lines() + region_lines() + boundary_lines() + coil_lines() + result_lines();
  }

private:
  /// In the mesh's unit.
  std::vector<std::string> coordinates(const Position &point) const {
    std::vector<std::string> all(mesh.dim);
    for (int i = 0; i < mesh.dim; ++i)
      all[i] = fmt::format("{:.4g}",
                           std::abs(point[i]) > rounding ? point[i] / table.metres_per_unit : 0);
    return all;
  }

  std::string describe(const Box &box) const {
    return fmt::format("from ({}) to ({}) {}", fmt::join(coordinates(box.lower), ", "),
                       fmt::join(coordinates(box.upper), ", "), table.unit);
  }

  std::string mesh_lines() const {
    std::string lines =
        fmt::format("[mesh]\nfile = {}\ngeometry = {}\nunit = {}\n", toml_string(table.file),
                    toml_string(table.geometry), toml_string(table.unit));
    if (mesh.dim == 2 && !table.has_axis)
      lines += remarked("depth = \"1 m\"", "along z; linkage, force and loss are for this depth");
    return lines + (mesh.dim == 3 ? remarked("order = 2", "1 is stiff in the air")
                                  : remarked("order = 1", "2 for forces and solid conductors"));
  }

  /// Groups may overlap. The smallest one that holds each region gives it its material.
  std::string region_lines() const {
    struct Group {
      std::string name;
      Box box;
      std::size_t n_cells = 0;
    };
    std::map<int, Group> groups;
    for (const MeshCell &cell : mesh.cells)
      for (const PhysicalGroup &physical : mesh.origins[cell.region].groups) {
        Group &group = groups[physical.number];
        group.name = physical.name;
        ++group.n_cells;
        for (const unsigned int number : cell.vertices)
          group.box.add(vertex(mesh, number));
      }
    std::set<int> listed;
    for (const RegionOrigin &origin : mesh.origins)
      listed.insert(std::min_element(origin.groups.begin(), origin.groups.end(),
                                     [&](const PhysicalGroup &a, const PhysicalGroup &b) {
                                       return groups[a.number].n_cells < groups[b.number].n_cells;
                                     })
                        ->number);

    std::string lines = "\n# Replace \"air\" by a material file, or a name from `remanence "
                        "materials`.\n[regions]\n";
    for (const auto &[number, group] : groups) {
      const std::string line = toml_key(group.name) + " = \"air\"";
      lines += listed.count(number) != 0 ? remarked(line, describe(group.box))
                                         : remarked("# " + line, "other groups cover it");
    }
    return lines;
  }

  Box box_of(const std::vector<FaceKey> &faces) const {
    Box box;
    for (const FaceKey &face : faces)
      for (const unsigned int number : face)
        if (number != no_vertex)
          box.add(vertex(mesh, number));
    return box;
  }

  bool is_on_axis(const std::vector<FaceKey> &faces) const {
    return table.has_axis && box_of(faces).upper[0] <= rounding;
  }

  std::string boundary_lines() const {
    std::string lines =
        "\n# \"flux-parallel\": no flux crosses. \"flux-normal\": it crosses at right angles.\n"
        "# \"open\": a circle or sphere with free space beyond.\n[boundaries]\n";
    const std::vector<FaceKey> outer = outer_faces(mesh);
    const auto is_outer = [&](const FaceKey &face) {
      return std::binary_search(outer.begin(), outer.end(), face);
    };
    std::set<FaceKey> unlisted(outer.begin(), outer.end());
    for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
      const std::vector<FaceKey> &faces = mesh.boundary_faces[b];
      const std::string line = toml_key(mesh.boundaries[b].name) + " = \"flux-parallel\"";
      if (faces.empty()) {
        lines += remarked("# " + line, "it touches no cell");
      } else if (is_on_axis(faces)) {
        lines += remarked("# " + line, "the axis needs no condition");
      } else if (!std::all_of(faces.begin(), faces.end(), is_outer)) {
        lines += remarked("# " + line, "it runs inside the mesh");
      } else {
        lines += remarked(line, describe(box_of(faces)));
        for (const FaceKey &face : faces)
          unlisted.erase(face);
      }
    }
    if (!is_on_axis({unlisted.begin(), unlisted.end()}) && !unlisted.empty())
      lines +=
          fmt::format("# The rest of the mesh's edge is {}. To choose, make it a Physical {}.\n",
                      mesh.dim == 2 ? "flux-normal" : "flux-parallel", entity_kind(mesh.dim - 1));
    return lines;
  }

  std::string coil_lines() const {
    const std::string place =
        mesh.dim == 3 ? remarked("# regions = \"REGION\"", "a closed winding") +
                            remarked("# axis = [0, 0, 1]", "B points this way inside it")
        : table.has_axis ? remarked("# forward = \"REGION\"", "B points along +y inside it")
                         : remarked("# forward = \"REGION\"", "where the current runs along +z") +
                               remarked("# backward = \"REGION\"", "where it returns");
    return "\n# [coils.primary]\n# turns = 100\n" + place +
           "# current = \"sin(2 * pi * 50 * t)\"   # in A; or a voltage and a resistance\n";
  }

  std::string result_lines() const {
    const MeshCell &cell = mesh.cells.front();
    Xyz centre;
    for (const unsigned int number : cell.vertices)
      centre = centre + (1 / static_cast<double>(cell.vertices.size())) * vertex(mesh, number);
    std::vector<std::string> point = coordinates(centre.entries);
    for (std::string &coordinate : point)
      coordinate = toml_string(coordinate + " " + table.unit);
    return "\n" + remarked("# [time]", "without it, one static solve") +
           "# end = \"40 ms\"\n# steps = 200\n" +
           remarked("# period = \"20 ms\"", "gives the loss in W") + "\n" +
           remarked("# [probes]", "B and H at points") +
           fmt::format("# inside = [{}]\n", fmt::join(point, ", "));
  }

  const Mesh &mesh;
  const MeshTable &table;
  double rounding;
};

} // namespace

std::string first_case(const Mesh &mesh, const MeshTable &table) {
  return FirstCase(mesh, table).text();
}

} // namespace remanence::internal
