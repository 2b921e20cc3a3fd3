// What the potential means. Everything that differs between planar, axisymmetric and 3D models is
// behind this interface.
//
// In every formulation the unknowns u give a field F = sum of u_i g_i, to which coils may add. The
// law turns F into its conjugate G, and the weak form is
//
//   integral of G . g_i dV = load_i
#pragma once

#include "solver/formulation/element.h"
#include "solver/linear/dof_vector.h"

namespace remanence::internal {

template <int dim>
class Space;

/// A vector at every quadrature point, cell by cell.
template <int dim>
using PointField = std::vector<dealii::Tensor<1, dim>>;

/// One ampere in a coil.
template <int dim>
struct CoilSource {
  /// Its load, as this rank's cells add it up. Its product with the unknowns is the linkage.
  DofVector winding;
  /// What it adds to F instead, if so. `winding` is then its load in vacuum, and only sets a scale.
  std::optional<PointField<dim>> field;
  /// The same at any point of a cell, if there is a `field`.
  std::function<dealii::Tensor<1, dim>(std::size_t cell, const dealii::Point<dim> &unit_point)>
      field_at;
  /// At the quadrature points of a cell. In 2D it is along x cross y.
  std::function<PointField<3>(std::size_t cell)> current_density;
  double resistance = 0; ///< of its solid sides, to a direct current
};

/// This rank's share of a flux, as a weighted sum of the potential and of B.
template <int dim>
struct FluxWeights {
  struct OnPotential {
    unsigned int dof;
    double weight;
  };
  struct OnField {
    std::size_t cell, q;
    dealii::Tensor<1, dim> area;
  };

  std::vector<OnPotential> on_potential;
  std::vector<OnField> on_field;
};

template <int dim>
class Formulation {
public:
  using Point = dealii::Point<dim>;
  using Field = dealii::Tensor<1, dim>;
  using Nodes = typename Element<dim>::Nodes;
  using Mapped = typename Element<dim>::Mapped;

  virtual ~Formulation() = default;

  /// Whether F is B, and G is H, or the other way round.
  virtual bool gives_B() const = 0;
  /// g_i, at a point of a cell. It must be linear in `mapped.gradients[i]`.
  virtual Field basis(const Nodes &nodes, const Mapped &mapped, std::size_t i) const = 0;

  /// The length that a point of the mesh sweeps out.
  virtual double sweep(const Point &point) const = 0;
  /// The same as the weak form has it, on a cell that may be mapped otherwise.
  virtual double sweep_in_cell(const Nodes & /*nodes*/, const Mapped &mapped) const {
    return sweep(mapped.position);
  }
  /// Whether g_i is no polynomial even on a straight simplex, and so needs a finer quadrature.
  virtual bool has_rational_basis() const { return false; }
  /// For a first-order edge that is linear in another coordinate than its length: the weight of
  /// `b` in the potential half way from `a`.
  virtual std::optional<double> midpoint_weight(const Point & /*a*/, const Point & /*b*/) const {
    return std::nullopt;
  }

  /// In 2D, the flux that one forward turn links at a unit potential.
  virtual double flux_per_potential() const { return 0; }
  /// In 2D, +1 if a forward current runs along x cross y, and -1 if against it.
  virtual double forward_sense() const { return 0; }

  /// There the potential is zero, g_i is 0 / 0, and the field has no x component.
  virtual bool is_on_axis(const Point & /*point*/) const { return false; }
  /// Throws InputError if the mesh cannot be of this geometry.
  virtual void check(const Mesh & /*mesh*/) const {}

  /// The condition that holds where the potential is left free.
  Boundary::Kind natural_condition() const {
    return gives_B() ? Boundary::Kind::flux_normal : Boundary::Kind::flux_parallel;
  }
  /// Its product with a uniform B is that field's potential.
  virtual Field potential_per_tesla(const Point &point) const = 0;

  /// Collective; these throw InputError on all ranks.
  virtual CoilSource<dim> source_of(const Space<dim> &space, const Coil &coil) const = 0;
  virtual FluxWeights<dim> flux_through(const Space<dim> &space, const Span &section) const = 0;
};

/// `extent` is the size of the mesh.
template <int dim>
std::unique_ptr<const Formulation<dim>> make_formulation(const Model &model, double extent);
template <>
std::unique_ptr<const Formulation<2>> make_formulation(const Model &model, double extent);
template <>
std::unique_ptr<const Formulation<3>> make_formulation(const Model &model, double extent);

} // namespace remanence::internal
