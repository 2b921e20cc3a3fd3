#include "solver/physics/open_surface.h"

#include "material/core/names.h"
#include "parallel/collective.h"

#include <remanence/constants.h>

#include <deal.II/base/quadrature_lib.h>

#include <Eigen/Dense>
#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Of the radius: how far a node may lie off the sphere, or the centre off a plane of symmetry.
constexpr double out_of_round = 1e-3;
/// A chord of a little over 60 degrees. The corners of a box lie on a sphere too.
constexpr double longest_chord = 1.01;
/// Every rank holds the matrices of all open faces.
constexpr double most_open_faces = 50'000;

bool is_open(const Boundary *const condition) {
  return condition != nullptr && condition->kind == Boundary::Kind::open;
}

const char *round_thing(const int dim) {
  return dim == 2 ? "circle" : "sphere";
}

/// To the plane through the first `dim` of these points.
template <int dim>
dealii::Tensor<1, dim> unit_normal(const std::vector<dealii::Point<dim>> &points) {
  dealii::Tensor<1, dim> normal;
  if constexpr (dim == 2)
    normal = cross_product_2d(points[1] - points[0]);
  else
    normal = cross_product_3d(points[1] - points[0], points[2] - points[0]);
  return normal / normal.norm();
}

template <int dim>
dealii::Quadrature<dim - 1> face_quadrature(const bool is_simplex) {
  if (dim == 3 && is_simplex)
    return dealii::QGaussSimplex<dim - 1>(3);
  return dealii::QGauss<dim - 1>(4);
}

} // namespace

template <int dim>
OpenSurface<dim>::OpenSurface(const Space<dim> &space)
    : boundary(*std::find_if(space.model.boundaries.begin(), space.model.boundaries.end(),
                             [](const Boundary &candidate) { return is_open(&candidate); })),
      space(space) {
  for (const Boundary &other : space.model.boundaries)
    if (other.kind == Boundary::Kind::applied_field)
      throw InputError(other.place + ": in an open model the field comes from outside; give it on "
                                     "the open boundary alone, as { open = true, B = [...] }");
  fit_sphere();
  if (space.model.is_periodic() &&
      (space.periodicity.n_sectors == 1 || centre.norm() > out_of_round * radius))
    fail("with periodic sides, it must be the arc of a sector, about the origin; make it "
         "flux-parallel instead");
  on_all_ranks(space.communicator, [&] {
    for_each_face([&](std::size_t cell, unsigned int number, const Boundary *condition,
                      const std::vector<Point> &corners) {
      if (!is_open(condition))
        return;
      check_open_face(cell, corners);
      faces.push_back(integrate(cell, number));
    });
  });
  on_all_ranks(space.communicator, [&] {
    for_each_face([&](std::size_t cell, unsigned int number, const Boundary *condition,
                      const std::vector<Point> &corners) {
      if (!is_open(condition) &&
          !space.model.is_seam(space.cells[cell]->face(number)->manifold_id()))
        note_other_face(condition, corners);
    });
  });
  check_coils();
  if (const double count = reduce(space.communicator, MPI_SUM, static_cast<double>(faces.size()));
      count > most_open_faces)
    fail(fmt::format("it has {} faces, and the limit is {}; coarsen the mesh there", count,
                     most_open_faces));
}

template <int dim>
void OpenSurface<dim>::fail(const std::string &cause_and_remedy) const {
  throw InputError(boundary.place + ": " + cause_and_remedy);
}

template <int dim>
template <typename Visit>
void OpenSurface<dim>::for_each_face(const Visit &visit) const {
  const std::vector<Boundary> &boundaries = space.model.boundaries;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (const unsigned int number : space.cells[cell]->face_indices()) {
      const unsigned int label = space.cells[cell]->face(number)->manifold_id();
      if (label >= boundaries.size() && !space.cells[cell]->at_boundary(number))
        continue;
      const auto as_read = space.mesh.origin_of(space.cells[cell]).cell->face(number);
      std::vector<Point> corners;
      for (const unsigned int v : as_read->vertex_indices())
        corners.push_back(as_read->vertex(v));
      visit(cell, number, label < boundaries.size() ? &boundaries[label] : nullptr, corners);
    }
}

/// By least squares on |x|^2 = 2 centre . x + constant, about the corners' mean.
template <int dim>
void OpenSurface<dim>::fit_sphere() {
  const auto sum_over_corners = [&](const std::size_t size, const auto &add) {
    std::vector<double> sums(size);
    for_each_face([&](std::size_t /*cell*/, unsigned int /*number*/, const Boundary *condition,
                      const std::vector<Point> &corners) {
      for (std::size_t v = 0; is_open(condition) && v < corners.size(); ++v)
        add(corners[v], sums);
    });
    reduce(space.communicator, MPI_SUM, sums);
    return sums;
  };
  const std::vector<double> first = sum_over_corners(dim + 1, [](const Point &x, auto &sums) {
    for (int i = 0; i <= dim; ++i)
      sums[i] += i < dim ? x[i] : 1;
  });
  Point mean;
  for (int i = 0; i < dim; ++i)
    mean[i] = first[i] / first[dim];
  using Moments = Eigen::Matrix<double, dim, dim + 1>;
  const std::vector<double> second =
      sum_over_corners(dim * (dim + 1), [&](const Point &corner, auto &sums) {
        const dealii::Tensor<1, dim> x = corner - mean;
        for (int entry = 0; entry < dim * (dim + 1); ++entry)
          sums[entry] +=
              x[entry % dim] * (entry < dim * dim ? x[entry / dim] : x.norm_square() / 2);
      });
  const Eigen::MatrixXd moments = Eigen::Map<const Moments>(second.data()) / first[dim];
  Eigen::FullPivLU<Eigen::MatrixXd> spread(moments.leftCols(dim));
  if (spread.setThreshold(coordinate_rounding).rank() < dim)
    fail(fmt::format("it is flat, but an open boundary is a {0} or a symmetric part of one; draw a "
                     "{0} round the model",
                     round_thing(dim)));
  const Eigen::VectorXd offset = spread.solve(moments.col(dim));
  for (int i = 0; i < dim; ++i)
    centre[i] = mean[i] + offset[i];
  radius = std::sqrt(offset.squaredNorm() + moments.leftCols(dim).trace());
}

template <int dim>
void OpenSurface<dim>::check_open_face(const std::size_t cell,
                                       const std::vector<Point> &corners) const {
  const std::string where = space.describe(cell, corners[0]);
  for (const Point &corner : corners)
    if (!(std::abs(corner.distance(centre) - radius) <= out_of_round * radius))
      fail(fmt::format("it is no {0}: {1} lies {2:.2g} % off the best fit; draw a {0} round the "
                       "model, and give planes of symmetry their own conditions",
                       round_thing(dim), space.describe(cell, corner),
                       100 * std::abs(corner.distance(centre) / radius - 1)));
  if (space.model.geometry == Geometry::axisymmetric && std::abs(centre[0]) > out_of_round * radius)
    fail(fmt::format("its centre is {}, so it sweeps out no sphere; centre it on the axis",
                     describe_position(to_position(centre), dim)));
  for (std::size_t v = 1; v < dim; ++v)
    if (corners[v].distance(corners[0]) > longest_chord * radius)
      fail(fmt::format("one cell spans more than 60 degrees of it at {}; make it a {}, with "
                       "smaller cells",
                       where, round_thing(dim)));
  const dealii::Tensor<1, dim> normal = unit_normal(corners);
  const Point inside = space.mesh.origin_of(space.cells[cell]).cell->center();
  if ((normal * (inside - corners[0])) * (normal * (centre - corners[0])) <= 0)
    fail(fmt::format("the mesh lies outside it at {}; only the outer {} can be open, so mesh this "
                     "hole as air",
                     where, round_thing(dim)));
  for (const Body &body : space.model.bodies)
    if (std::count(body.regions.begin(), body.regions.end(), space.cells[cell]->material_id()) != 0)
      throw InputError(fmt::format("{}: the body touches the open boundary at {}; mesh some air "
                                   "between them",
                                   body.place, where));
}

template <int dim>
void OpenSurface<dim>::note_other_face(const Boundary *const condition,
                                       const std::vector<Point> &corners) {
  const auto reaches_sphere = [&](const Point &corner) {
    return corner.distance(centre) > (1 - out_of_round) * radius;
  };
  if (std::count_if(corners.begin(), corners.end(), reaches_sphere) < dim - 1)
    return;
  const Point &position = *std::find_if(corners.begin(), corners.end(), reaches_sphere);
  const Mirror mirror{unit_normal(corners),
                      condition ? condition->kind : space.formulation.natural_condition(),
                      position};
  if (std::abs(mirror.normal * (position - centre)) > out_of_round * radius)
    fail(fmt::format("at {} it meets a boundary that is no plane through its centre, {}; make the "
                     "whole {} open, or cut it by planes of symmetry alone",
                     describe_position(to_position(position), dim),
                     describe_position(to_position(centre), dim), round_thing(dim)));
  const auto is_same = [&](const Mirror &other) {
    return other.kind == mirror.kind && std::abs(other.normal * mirror.normal) > 1 - 1e-9;
  };
  if (!(space.formulation.is_on_axis(corners[0]) && space.formulation.is_on_axis(corners[1])) &&
      std::none_of(mirrors.begin(), mirrors.end(), is_same))
    mirrors.push_back(mirror);
}

/// Outside, H is a gradient alone, so no coil's T may reach there.
template <int dim>
void OpenSurface<dim>::check_coils() const {
  for (const Coil &coil : space.model.coils) {
    if (!coil.shape)
      continue;
    const CoilShape &shape = *coil.shape;
    const dealii::Tensor<1, 3> offset =
                                   to_point<3>(shape.centre) - to_point<3>(to_position(centre)),
                               along = to_point<3>(shape.axis), first = to_point<3>(shape.x_axis);
    const double across =
        shape.outer_radius +
        std::hypot(std::abs(offset * first) + shape.straight[0] / 2,
                   std::abs(offset * cross_product_3d(along, first)) + shape.straight[1] / 2);
    if (const double reach = std::hypot(across, std::abs(offset * along) + shape.height / 2);
        reach > radius)
      fail(fmt::format("the coil {} reaches {:.3g} m from its centre, beyond its radius of {:.3g} "
                       "m; draw the sphere round the whole coil",
                       quote(coil.name), reach, radius));
  }
}

template <int dim>
void OpenSurface<dim>::check_symmetry(const Point &B, const double time) const {
  for (const Mirror &mirror : mirrors) {
    const bool is_parallel = mirror.kind == Boundary::Kind::flux_parallel;
    const dealii::Tensor<1, dim> through = (B * mirror.normal) * mirror.normal;
    if ((is_parallel ? through : dealii::Tensor<1, dim>(B) - through).norm() >
        out_of_round * B.norm())
      fail(fmt::format("at t = {:g} s the applied field {} plane that it meets at {}; turn the "
                       "field, change that condition, or mesh both sides",
                       time,
                       is_parallel ? "crosses the flux-parallel" : "runs along the flux-normal",
                       describe_position(to_position(mirror.position), dim)));
  }
}

template <int dim>
double OpenSurface<dim>::growth() const {
  return dim == 3 ? 1 : space.model.geometry == Geometry::axisymmetric ? -1 : 0;
}

template <int dim>
typename OpenSurface<dim>::Face OpenSurface<dim>::integrate(const std::size_t cell,
                                                            const unsigned int number) const {
  const std::vector<Point> &unit_nodes = space.element.fe().get_unit_support_points();
  std::vector<Point> corners;
  for (unsigned int v = 0; v < dim; ++v)
    for (const unsigned int own : space.cells[cell]->vertex_indices())
      if (space.cells[cell]->vertex_index(own) == space.cells[cell]->face(number)->vertex_index(v))
        corners.push_back(unit_nodes[own]);
  std::array<dealii::Tensor<1, dim>, dim - 1> edges;
  for (int j = 0; j < dim - 1; ++j)
    edges[j] = corners[j + 1] - corners[0];

  Face face{cell, {}, {}, {}};
  for (unsigned int i = 0; i < unit_nodes.size(); ++i)
    if (std::abs(unit_normal(corners) * (unit_nodes[i] - corners[0])) < coordinate_rounding)
      face.nodes.push_back(i);
  face.mass = face.stiffness = std::vector<double>(face.nodes.size() * face.nodes.size());
  const dealii::Quadrature<dim - 1> rule = face_quadrature<dim>(space.mesh.is_simplex);
  for (unsigned int q = 0; q < rule.size(); ++q) {
    Point unit_point = corners[0];
    for (int j = 0; j < dim - 1; ++j)
      unit_point += rule.point(q)[j] * edges[j];
    add_point(space.element.shapes_at(unit_point), edges, rule.weight(q), face);
  }
  return face;
}

/// The face is taken as seen from the centre, so the faces cover the sphere whatever their shape.
template <int dim>
void OpenSurface<dim>::add_point(const typename Element<dim>::Shapes &shapes,
                                 const std::array<dealii::Tensor<1, dim>, dim - 1> &edges,
                                 const double weight, Face &face) const {
  const std::size_t n = face.nodes.size();
  std::vector<dealii::Tensor<1, dim - 1>> slopes(n);
  dealii::Tensor<1, dim> ray;
  std::array<dealii::Tensor<1, dim>, dim - 1> tangents;
  for (std::size_t i = 0; i < n; ++i) {
    dealii::Tensor<1, dim> direction = space.nodes(face.cell)[face.nodes[i]] - centre;
    direction /= direction.norm();
    ray += shapes.values[face.nodes[i]] * direction;
    for (int j = 0; j < dim - 1; ++j) {
      slopes[i][j] = shapes.gradients[face.nodes[i]] * edges[j];
      tangents[j] += slopes[i][j] * direction;
    }
  }

  dealii::Tensor<2, dim - 1> metric;
  double density = dim == 3 ? mu0 * radius : space.model.depth / mu0;
  if (space.model.geometry == Geometry::axisymmetric) {
    // The cosine is what is interpolated, as the cells' map in r^2 has it near the axis.
    const double sine = std::sqrt(1 - ray[1] * ray[1]);
    metric[0][0] = std::pow(tangents[0][1] / sine, 2);
    density = 2 * pi / (mu0 * radius * sine);
  } else {
    const double squared = ray.norm_square();
    for (int j = 0; j < dim - 1; ++j)
      for (int k = 0; k < dim - 1; ++k)
        metric[j][k] =
            (tangents[j] * tangents[k] - (tangents[j] * ray) * (tangents[k] * ray) / squared) /
            squared;
  }

  const double amount = weight * density * std::sqrt(determinant(metric));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j) {
      face.mass[i * n + j] += amount * shapes.values[face.nodes[i]] * shapes.values[face.nodes[j]];
      face.stiffness[i * n + j] += amount * (slopes[i] * invert(metric) * slopes[j]);
    }
}

template class OpenSurface<2>;
template class OpenSurface<3>;

} // namespace remanence::internal
