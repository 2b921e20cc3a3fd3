#include "solver/physics/coil_checks.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/formulation/winding.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

const std::string units_hint = "bare numbers are metres, whatever mesh.unit is";

/// In cells of this share of a coil's radius, its field is some per cent off at second order.
constexpr double widest_cell = 0.7;

struct Interval {
  double low = HUGE_VAL, high = -HUGE_VAL;

  void add(const double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  }
  double length() const { return std::max(0.0, high - low); }
  Interval over(MPI_Comm ranks) const {
    return {reduce(ranks, MPI_MIN, low), reduce(ranks, MPI_MAX, high)};
  }
};

class CoilCheck {
public:
  CoilCheck(const Mesh &mesh, const Model &model, const Coil &coil, MPI_Comm holders)
      : mesh(mesh), model(model), coil(coil), holders(holders), shape(*coil.shape), winding(coil),
        subject(model.place + ": the coil " + quote(coil.name)) {}

  void run() const {
    double least_enclosed = 1;
    Interval heights;
    for (const Position &vertex : mesh.vertices) {
      least_enclosed = std::min(least_enclosed, winding.enclosed(vertex));
      heights.add(winding.local(vertex)[2]);
    }
    least_enclosed = reduce(holders, MPI_MIN, least_enclosed);
    heights = heights.over(holders);
    // Between two flux-normal planes, the mesh may stand for a slice of a long solenoid.
    const bool is_slice = flux_normal_heights().length() > 1e-6 * heights.length();
    if (least_enclosed == 1 && !is_slice)
      throw InputError(fmt::format("{} holds the whole mesh in its bore, and makes no field there; "
                                   "check its size ({}), or mesh the air round it",
                                   subject, units_hint));
    if (least_enclosed > 0.01)
      warn(fmt::format("{} has {:.0f} % of its turns outside the mesh, which act only between "
                       "flux-normal boundaries; check its size ({}), or mesh the air round it",
                       subject, 100 * least_enclosed, units_hint));
    else if (!is_slice && heights.length() < 0.5 * shape.height)
      warn(fmt::format("{} is {:g} m long, but the mesh only {:g} m; check its height ({}), or "
                       "mesh the air round it",
                       subject, shape.height, heights.length(), units_hint));
    if (least_enclosed < 1)
      check_cells();
  }

private:
  Interval flux_normal_heights() const {
    Interval heights;
    for (const Boundary &boundary : model.boundaries)
      if (boundary.kind != Boundary::Kind::flux_parallel)
        for (const FaceKey &face : mesh.boundary_faces[boundary.group])
          heights.add(winding.local(mesh.vertices[face[0]])[2]);
    return heights.over(holders);
  }

  /// The current through the triangle of three of a cell's vertices, at most.
  double current_in(const MeshCell &cell) const {
    const auto along = [&](std::size_t a, std::size_t b) {
      return winding.integral(mesh.vertices[cell.vertices[a]], mesh.vertices[cell.vertices[b]]);
    };
    double largest = 0;
    for (std::size_t a = 1; a < cell.vertices.size(); ++a)
      for (std::size_t b = 1; b < a; ++b)
        largest = std::max(largest, std::abs(along(0, a) + along(a, b) + along(b, 0)));
    return largest;
  }

  /// The mean size of the cells, weighted by the ampere-metres in each.
  void check_cells() const {
    const double radius =
        (shape.inner_radius + shape.outer_radius + std::min(shape.straight[0], shape.straight[1])) /
        2;
    const std::array<double, 3> reach = {shape.outer_radius + shape.straight[0] / 2,
                                         shape.outer_radius + shape.straight[1] / 2,
                                         shape.height / 2};
    double weights = 0, sizes = 0;
    for (const MeshCell &cell : mesh.cells) {
      std::array<Interval, 3> box;
      for (const unsigned int vertex : cell.vertices)
        for (int i = 0; i < 3; ++i)
          box[i].add(winding.local(mesh.vertices[vertex])[i]);
      bool is_near = !cell.is_ghost();
      for (int i = 0; i < 3; ++i)
        is_near = is_near && box[i].low < reach[i] && box[i].high > -reach[i];
      if (!is_near)
        continue;
      // Along a long coil, cells may be as much longer.
      const double size = std::max((box[0].length() + box[1].length()) / 2,
                                   box[2].length() * std::min(1.0, radius / shape.height));
      const double weight = current_in(cell) * size;
      weights += weight;
      sizes += weight * size;
    }
    weights = reduce(holders, MPI_SUM, weights);
    sizes = reduce(holders, MPI_SUM, sizes);
    if (!(sizes > 1e-12 * coil.turns * radius * radius))
      throw InputError(fmt::format("{} lies outside the mesh, or within one cell; move it ({}), or "
                                   "refine the mesh there",
                                   subject, units_hint));
    warn_of_cell_size(sizes / weights, radius);
  }

  /// A ring's inductance goes as ln(8 r / g) - 2, where g is the geometric mean distance of its
  /// section from itself (Maxwell). Cells smear the section, and so add to g.
  void warn_of_cell_size(const double size, const double radius) const {
    constexpr double smearing = 0.4; // of a cell's size, from three coils of known inductance
    const double g = 0.2235 * (shape.outer_radius - shape.inner_radius + shape.height);
    const double deficit =
        std::log(std::hypot(1, smearing * size / g)) / std::max(1.0, std::log(8 * radius / g) - 2);
    const double advised = std::min(radius / 3, 0.4 * g);
    if (size > widest_cell * radius)
      warn(fmt::format(
          "{} is {:.2g} m in radius, but lies in cells of {:.2g} m, which do not "
          "resolve it, so its field is wrong; refine the mesh there to {:.2g} m or less",
          subject, radius, size, advised));
    else if (deficit > 0.05)
      warn(fmt::format(
          "{} lies in cells of {:.2g} m, which do not resolve its cross-section, so the "
          "field at the winding is wrong, and its linkage through air about {:.0f} % too "
          "low; refine the mesh there to {:.2g} m or less",
          subject, size, 100 * std::min(deficit, 0.9), advised));
  }

  const Mesh &mesh;
  const Model &model;
  const Coil &coil;
  MPI_Comm holders;
  const CoilShape &shape;
  Winding winding;
  std::string subject;
};

} // namespace

void check_coil_shapes(const Mesh &mesh, const Model &model, MPI_Comm holders) {
  for (const Coil &coil : model.coils)
    if (coil.shape)
      CoilCheck(mesh, model, coil, holders).run();
}

} // namespace remanence::internal
