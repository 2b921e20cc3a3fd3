// The term of free space beyond a circle or sphere. With E the load of exterior.h, and a the
// potential of an applied field whose conjugate is G_a, the rows of the boundary's nodes gain
//
//   E (u - a) - integral of G_a . g_i dV
//
// The integral is the applied field's own flux through the faces as they are meshed. E is dense, so
// the matrix takes a Robin condition in its place, and GMRES applies the difference.
#pragma once

#include "solver/physics/exterior.h"
#include "solver/physics/open_surface.h"
#include "solver/physics/term.h"

namespace remanence::internal {

template <int dim>
class OpenBoundary final : public Term {
public:
  /// Collective; throws InputError on all ranks.
  OpenBoundary(const Space<dim> &space, const Constraints &constraints)
      : space(space), constraints(constraints), surface(space) {}

  void set_up() override;
  void check(const Loads &loads, double time) const override;
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  double source_size() const override { return applied_load().norm(); }
  void add_constant_tangent(LinearSystem &system) const override;
  void add_surroundings(const DofVector &x, Surroundings &all) const override;

private:
  /// An unknown of the boundary that this rank owns.
  struct Node {
    unsigned int dof;
    Eigen::Index index; ///< among those of all ranks
    dealii::Point<dim> position;
  };

  /// Row, column, mass and stiffness for each pair of unknowns on this rank's faces.
  std::vector<double> own_entries(bool &has_fixed_node) const;
  void find_nodes(const std::vector<double> &numbers);
  void settle_uniform_mode();
  void find_loads_per_tesla();
  /// Collective. The boundary's part of a vector, from the entries that each rank owns.
  Eigen::VectorXd gather(const double *owned) const;
  void scatter(const Eigen::VectorXd &load, double *owned) const;
  Eigen::VectorXd applied_load() const { return loads_per_tesla * applied_B; }
  std::size_t label() const { return &surface.boundary - space.model.boundaries.data(); }

  const Space<dim> &space;
  const Constraints &constraints;
  OpenSurface<dim> surface;
  std::optional<Exterior> exterior;
  Eigen::Index n_nodes = 0;
  std::vector<Node> nodes;
  bool returns_current = false;
  Eigen::MatrixXd loads_per_tesla;
  Eigen::MatrixXd potentials_per_tesla, exterior_per_tesla; ///< a, and E a
  Eigen::VectorXd applied_B = Eigen::VectorXd::Zero(dim);
};

} // namespace remanence::internal
