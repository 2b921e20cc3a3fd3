#include "solver/formulation/windings/edge_field.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/formulation/windings/path_current.h"
#include "solver/formulation/windings/path_symmetry.h"
#include "solver/formulation/windings/region_current.h"
#include "solver/formulation/windings/substitution.h"

#include <fmt/format.h>

#include <cstring>

namespace remanence::internal {
namespace {

/// Every rank gets all of a coil's edges, and this keeps that message below 2 GiB.
constexpr std::size_t most_cells = 5'000'000;

/// Of a coil's current: what may go astray, and what is only rounding.
constexpr double most_astray = 1e-6, only_rounding = 1e-13;

class EdgeFieldFinder {
public:
  EdgeFieldFinder(const MeshFaces &faces, const Model &model, const Coil &coil)
      : all(faces), model(model), coil(coil),
        currents(coil.path ? path_current(faces, coil) : region_current(faces, coil)) {}

  std::vector<EdgeField::Edge> find() const {
    if (coil.path) {
      check_ends();
      check_cells();
      check_path_symmetry(all, model, coil, currents);
    }
    const Eigen::VectorXd integrals = solve();
    std::vector<EdgeField::Edge> edges;
    for (Eigen::Index edge = 0; edge < integrals.size(); ++edge)
      if (std::abs(integrals[edge]) > only_rounding) {
        const Position &from = all.mesh.vertices[all.edges[edge][0]],
                       &to = all.mesh.vertices[all.edges[edge][1]];
        edges.push_back({{std::min(from, to), std::max(from, to)},
                         (from < to ? 1 : -1) * coil.turns * integrals[edge]});
      }
    return edges;
  }

private:
  void check_ends() const {
    std::vector<double> outflows(all.mesh.cells.size());
    for (Eigen::Index face = 0; face < currents.size(); ++face) {
      outflows[all.faces[face].cells[0]] += currents[face];
      if (!all.faces[face].is_outer())
        outflows[all.faces[face].cells[1]] -= currents[face];
    }
    const auto [sink, source] = std::minmax_element(outflows.begin(), outflows.end());
    if (const bool at_start = *source > most_astray; at_start || -*sink > most_astray)
      throw InputError(fmt::format(
          "{}: its path ends inside the mesh at {}, where the current has no way on; end with the "
          "first point to close it, or lead its whole section out through a flux-parallel boundary",
          coil.place,
          all.mesh.describe(at_start ? coil.path->points.front() : coil.path->points.back())));
  }

  void check_cells() const {
    const double sum = currents.lpNorm<1>();
    if (!(sum > most_astray))
      throw InputError(coil.place + ": its path lies outside the mesh, or within one cell; move it "
                                    "(bare numbers are metres, whatever mesh.unit is), or refine");
    double size = 0;
    for (Eigen::Index face = 0; face < currents.size(); ++face)
      if (currents[face] != 0)
        size += std::abs(currents[face]) / sum * std::sqrt(norm(all.area(face)));
    // In cells of a third of its section, a loop's inductance is about 7 % too low.
    if (const double section = (coil.path->width + coil.path->height) / 2; size > section / 3)
      warn(fmt::format("{}: it lies in cells of {:.2g} m, which do not resolve its section, so the "
                       "field near it is smeared, and its linkage through air too low; refine the "
                       "mesh there to {:.2g} m or less",
                       coil.place, size, section / 4));
  }

  /// The faces on which the boundaries set the tangential H.
  std::vector<std::size_t> held_faces() const {
    std::vector<std::size_t> held;
    for (const Boundary &boundary : model.boundaries)
      if (boundary.kind != Boundary::Kind::flux_parallel)
        for (const std::size_t face : all.faces_in(boundary.group)) {
          if (std::abs(currents[static_cast<Eigen::Index>(face)]) > most_astray)
            throw InputError(
                fmt::format("{}: the current of the coil {} crosses it at {}; {}", boundary.place,
                            quote(coil.name), all.describe(face),
                            boundary.kind == Boundary::Kind::open
                                ? "enlarge the sphere, so that the whole coil is inside"
                                : "a boundary that a current crosses is flux-parallel"));
          held.push_back(face);
        }
    return held;
  }

  /// With T = 0 along the `bare` faces, which include those that are `held`.
  std::optional<Substituted> solve_with(const std::vector<std::size_t> &held,
                                        const std::vector<std::size_t> &bare) const {
    std::vector<bool> is_zero(all.edges.size());
    for (const std::size_t face : bare)
      for (SparseRows::InnerIterator edge(all.curl, static_cast<Eigen::Index>(face)); edge; ++edge)
        is_zero[edge.index()] = true;
    std::vector<unsigned int> roots(held.size());
    std::transform(held.begin(), held.end(), roots.begin(),
                   [&](std::size_t face) { return all.faces[face].key[0]; });
    if (roots.empty())
      roots = {all.edges[0][0]};
    const SpanningTree tree = grow_tree(all.edges, all.mesh.vertices.size(), roots, is_zero);
    for (std::size_t edge = 0; edge < is_zero.size(); ++edge)
      is_zero[edge] = is_zero[edge] || tree.has_link[edge];
    return substitute(all.curl, currents, is_zero);
  }

  Eigen::VectorXd solve() const {
    const std::vector<std::size_t> held = held_faces();
    const auto fits = [](const std::optional<Substituted> &found) {
      return found && found->misfits.lpNorm<Eigen::Infinity>() <= most_astray;
    };
    // As for a circular coil, no mmf acts along the outside, if the current allows that.
    std::vector<std::size_t> bare = held;
    for (std::size_t face = 0; face < all.faces.size(); ++face)
      if (all.faces[face].is_outer())
        bare.push_back(face);
    std::optional<Substituted> found = solve_with(held, bare);
    if (!fits(found))
      found = solve_with(held, held);
    if (found && !fits(found))
      throw InputError(coil.place + ": boundaries that allow no tangential H enclose its current, "
                                    "against Ampere's law; make one of them flux-parallel");
    if (!found || found->n_freedoms > 0)
      throw InputError(coil.place +
                       ": the model leaves open how much of its mmf acts round an unmeshed hole, "
                       "or between flux-normal boundaries that do not meet; mesh the hole, join "
                       "those boundaries, or keep the whole coil inside the mesh");
    return found->solution;
  }

  const MeshFaces &all;
  const Model &model;
  const Coil &coil;
  Eigen::VectorXd currents; ///< by face
};

} // namespace

EdgeField::EdgeField(std::vector<Edge> unsorted) : edges(std::move(unsorted)) {
  std::sort(edges.begin(), edges.end(),
            [](const Edge &a, const Edge &b) { return a.ends < b.ends; });
}

double EdgeField::integral(const Position &from, const Position &to) const {
  const std::array<Position, 2> ends = {std::min(from, to), std::max(from, to)};
  const auto edge = std::lower_bound(edges.begin(), edges.end(), ends,
                                     [](const Edge &a, const auto &b) { return a.ends < b; });
  if (edge == edges.end() || edge->ends != ends)
    return 0;
  return from < to ? edge->integral : -edge->integral;
}

EdgeFields find_edge_fields(const Mesh &mesh, const Model &model, MPI_Comm communicator) {
  EdgeFields fields;
  std::optional<MeshFaces> faces;
  for (const Coil &coil : model.coils) {
    if (!coil.path && !coil.volume)
      continue;
    std::string bytes;
    on_root(communicator, [&] {
      if (mesh.is_part || mesh.cells.size() > most_cells)
        throw InputError(fmt::format("{}: a coil with a path or regions needs a mesh in one file, "
                                     "of at most {} cells; give it such a mesh, without "
                                     "mesh.parts, or describe it as a circle or racetrack",
                                     coil.place, most_cells));
      if (!faces)
        faces.emplace(mesh);
      const std::vector<EdgeField::Edge> edges = EdgeFieldFinder(*faces, model, coil).find();
      bytes.assign(reinterpret_cast<const char *>(edges.data()), edges.size() * sizeof(edges[0]));
    });
    broadcast(communicator, bytes);
    std::vector<EdgeField::Edge> edges(bytes.size() / sizeof(EdgeField::Edge));
    std::memcpy(edges.data(), bytes.data(), bytes.size());
    fields.emplace(coil.name, EdgeField(std::move(edges)));
  }
  return fields;
}

} // namespace remanence::internal
