#include "solver/physics/open_boundary.h"

#include "material/core/names.h"
#include "parallel/collective.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// The p of the Robin condition in the matrix. The air inside holds a mode about as stiffly as that
/// outside, so the matrix is then within a factor of two for every mode.
constexpr double robin_decay = 2;

/// In a plane, a net current has an endless inductance. This p returns it at R exp(1 / p), just
/// outside the circle, which changes no field inside.
constexpr double decay_of_return = 1000;

constexpr std::size_t entry_size = 4;

} // namespace

template <int dim>
std::vector<double> OpenBoundary<dim>::own_entries(bool &has_fixed_node) const {
  std::vector<double> entries;
  for (auto face : surface.faces) {
    std::vector<unsigned int> dofs;
    dofs.reserve(face.nodes.size());
    for (const unsigned int node : face.nodes)
      dofs.push_back(space.dofs(face.cell)[node]);
    constraints.condense(dofs.data(), dofs.size(), face.mass);
    constraints.condense(dofs.data(), dofs.size(), face.stiffness);
    dofs = constraints.masters(dofs.data(), dofs.size());
    for (std::size_t k = 0; k < face.mass.size(); ++k) {
      const unsigned int row = dofs[k / dofs.size()], column = dofs[k % dofs.size()];
      if (constraints.is_constrained()[row] || constraints.is_constrained()[column])
        has_fixed_node = true;
      else
        entries.insert(entries.end(),
                       {static_cast<double>(space.partitioner->local_to_global(row)),
                        static_cast<double>(space.partitioner->local_to_global(column)),
                        face.mass[k], face.stiffness[k]});
    }
  }
  return entries;
}

template <int dim>
void OpenBoundary<dim>::set_up() {
  bool has_fixed_node = false;
  std::vector<double> entries, numbers;
  for (const std::vector<double> &share :
       dealii::Utilities::MPI::all_gather(space.communicator, own_entries(has_fixed_node)))
    entries.insert(entries.end(), share.begin(), share.end());
  for (std::size_t k = 0; k < entries.size(); k += entry_size)
    numbers.push_back(entries[k]);
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  find_nodes(numbers);

  const auto matrix_of = [&](const std::size_t part) {
    const auto index_of = [&](const double number) {
      return std::lower_bound(numbers.begin(), numbers.end(), number) - numbers.begin();
    };
    std::vector<Eigen::Triplet<double>> triplets;
    for (std::size_t k = 0; k < entries.size(); k += entry_size)
      triplets.emplace_back(index_of(entries[k]), index_of(entries[k + 1]), entries[k + part]);
    Exterior::Matrix matrix(n_nodes, n_nodes);
    matrix.setFromTriplets(triplets.begin(), triplets.end());
    return matrix;
  };
  exterior.emplace(matrix_of(2), matrix_of(3), surface.growth(), space.communicator);
  if (!on_any_rank(space.communicator, has_fixed_node) &&
      !space.model.has_boundary(Boundary::Kind::antiperiodic))
    settle_uniform_mode();
  find_loads_per_tesla();
}

template <int dim>
void OpenBoundary<dim>::find_nodes(const std::vector<double> &numbers) {
  n_nodes = static_cast<Eigen::Index>(numbers.size());
  std::vector<bool> is_seen(space.partitioner->locally_owned_size());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i) {
      const unsigned int dof = space.dofs(cell)[i];
      if (dof >= is_seen.size() || is_seen[dof])
        continue;
      is_seen[dof] = true;
      const auto [first, last] =
          std::equal_range(numbers.begin(), numbers.end(),
                           static_cast<double>(space.partitioner->local_to_global(dof)));
      if (first != last)
        nodes.push_back({dof, first - numbers.begin(), space.nodes(cell)[i]});
    }
}

/// A boundary inside that fixes the potential must float, or it would send a net flux or current to
/// infinity. Without one, this mode sets the potential's constant.
template <int dim>
void OpenBoundary<dim>::settle_uniform_mode() {
  const std::vector<Boundary> &all = space.model.boundaries;
  if (std::any_of(all.begin(), all.end(), [&](const Boundary &boundary) {
        return boundary.kind != Boundary::Kind::open && !boundary.partner &&
               boundary.kind != space.formulation.natural_condition();
      })) {
    exterior->set_uniform_decay(0);
  } else if (space.model.geometry == Geometry::planar) {
    exterior->set_uniform_decay(decay_of_return);
    returns_current = true;
  }
}

template <int dim>
void OpenBoundary<dim>::find_loads_per_tesla() {
  const Formulation<dim> &formulation = space.formulation;
  loads_per_tesla = potentials_per_tesla = exterior_per_tesla = Eigen::MatrixXd::Zero(n_nodes, dim);
  for (int axis = 0; axis < dim; ++axis) {
    DofVector potential = space.make_vector(), flux = space.make_vector();
    for (const Node &node : nodes)
      potential.local_element(node.dof) = (formulation.potential_per_tesla(node.position) -
                                           formulation.potential_per_tesla(surface.centre))[axis];
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
        for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
          flux.local_element(space.dofs(cell)[i]) +=
              space.volume(cell, q) * space.basis(cell, q)[i][axis];
    constraints.compress(flux);
    potentials_per_tesla.col(axis) = gather(potential.begin());
    exterior_per_tesla.col(axis) = exterior->load(potentials_per_tesla.col(axis));
    loads_per_tesla.col(axis) =
        exterior_per_tesla.col(axis) + gather(flux.begin()) / (formulation.gives_B() ? mu0 : 1);
  }
}

template <int dim>
void OpenBoundary<dim>::check(const Loads &loads, const double time) const {
  const Model &model = space.model;
  for (std::size_t other = 0; other < model.boundaries.size(); ++other)
    if (model.boundaries[other].kind == Boundary::Kind::open &&
        loads.applied_B[other] != loads.applied_B[label()])
      throw InputError(fmt::format("{}: at t = {:g} s its applied field differs from that of "
                                   "another open part; give them all the same B",
                                   model.boundaries[other].place, time));
  surface.check_symmetry(to_point<dim>(loads.applied_B[label()]), time);
  for (std::size_t c = 0; returns_current && time == 0 && c < model.coils.size(); ++c)
    if (model.coils[c].is_voltage_driven() && model.net_turns(c) != 0)
      warn(fmt::format("{}: the coil {} has no return in the mesh, so its current returns on this "
                       "circle, and its inductance depends on the radius; mesh its return, or make "
                       "its plane of symmetry flux-parallel",
                       surface.boundary.place, quote(model.coils[c].name)));
  for (const Region &region : model.regions)
    if (returns_current && time == 0 && region.conductor && region.conductor->is_shorted)
      warn(fmt::format("{}: the current of the shorted conductor {} returns on this circle, so "
                       "its loss depends on the radius; mesh its return, or make its plane of "
                       "symmetry flux-parallel",
                       surface.boundary.place, quote(region.name)));
}

template <int dim>
void OpenBoundary<dim>::begin_step(const TimeStep &step, DofVector & /*guess*/) {
  std::copy_n(step.loads.applied_B[label()].begin(), dim, applied_B.data());
}

template <int dim>
Eigen::VectorXd OpenBoundary<dim>::gather(const double *const owned) const {
  std::vector<double> values(n_nodes);
  for (const Node &node : nodes)
    values[node.index] = owned[node.dof];
  reduce(space.communicator, MPI_SUM, values);
  return Eigen::Map<Eigen::VectorXd>(values.data(), n_nodes);
}

template <int dim>
void OpenBoundary<dim>::scatter(const Eigen::VectorXd &load, double *const owned) const {
  for (const Node &node : nodes)
    owned[node.dof] += load[node.index];
}

template <int dim>
bool OpenBoundary<dim>::add_residual(const DofVector &x, DofVector &r) {
  scatter(exterior->load(gather(x.begin())) - applied_load(), r.begin());
  return true;
}

template <int dim>
void OpenBoundary<dim>::add_constant_tangent(LinearSystem &system) const {
  const std::size_t n_dofs = space.n_dofs_per_cell();
  for (const auto &face : surface.faces) {
    const std::size_t n = face.nodes.size();
    std::vector<double> entries(n_dofs * n_dofs);
    for (std::size_t k = 0; k < n * n; ++k)
      entries[face.nodes[k / n] * n_dofs + face.nodes[k % n]] = robin_decay * face.mass[k];
    system.add(face.cell, entries);
  }
  system.add_dense_part([this](const double *const x, double *const product) {
    scatter(exterior->load(gather(x), robin_decay), product);
  });
}

/// The energy outside is that of u - a, and its `mutual` energy with the applied field, whose own
/// is endless. That makes the coenergy of a moment m in the field m . B. The load does work on u
/// itself, whose energy is greater by `excess` . B.
template <int dim>
void OpenBoundary<dim>::add_surroundings(const DofVector &x, Surroundings &all) const {
  const Eigen::VectorXd u = gather(x.begin()), a = potentials_per_tesla * applied_B;
  all.energy += (u - a).dot(exterior->load(u - a)) / 2;
  // The mutual energy is m . B over the dimension of space, and these shares of the load give that.
  const double mutual_share = space.formulation.gives_B() ? 1 : -0.5;
  for (int i = 0; i < dim; ++i) {
    const double B = applied_B[i], moment = loads_per_tesla.col(i).dot(u),
                 mutual = mutual_share * exterior_per_tesla.col(i).dot(u - a),
                 excess = exterior_per_tesla.col(i).dot(u - a / 2) - mutual;
    all.energy += B * mutual;
    all.ports.insert(all.ports.end(),
                     {space.formulation.gives_B() ? Port{B, moment} : Port{moment, B},
                      Port{-B, excess}, Port{-excess, B}});
  }
}

template class OpenBoundary<2>;
template class OpenBoundary<3>;

} // namespace remanence::internal
