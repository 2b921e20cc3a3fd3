#pragma once

#include <remanence/internal/deal_ii_versions.h>
#include <remanence/material.h>
#include <remanence/trial.h>

#include <deal.II/base/array_view.h>
#include <deal.II/base/quadrature.h>
#include <deal.II/base/tensor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <deal.II/hp/q_collection.h>

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <string>
#include <vector>

DEAL_II_NAMESPACE_OPEN
template <int dim, int spacedim>
class DataOut;
DEAL_II_NAMESPACE_CLOSE

namespace remanence {
namespace internal {
template <int dim>
class CellQuadratures;
template <int dim>
class MeshTransfer;
} // namespace internal

template <int dim>
class Checkpoint;
template <int dim>
class History;

/// The answer at one cell's quadrature points. Keep one for each thread, and reuse it.
template <int dim>
class Response {
public:
  std::vector<dealii::Tensor<1, dim>> H;     ///< set by h_from_b
  std::vector<dealii::Tensor<2, dim>> dH_dB; ///< set by h_from_b
  std::vector<dealii::Tensor<1, dim>> B;     ///< set by b_from_h
  std::vector<dealii::Tensor<2, dim>> dB_dH; ///< set by b_from_h

private:
  friend class History<dim>;
  std::vector<double> scratch, turned_field;
  std::vector<Status> status;
};

/// Magnetic memory at every quadrature point of the locally owned cells.
///
/// Evaluating never changes it, so a line search or a rejected step needs no undoing, and any
/// number of threads may evaluate at once. One collective commit does. It rides along when vertices
/// move.
template <int dim>
class History {
public:
  using Cell = typename dealii::Triangulation<dim>::active_cell_iterator;
  using Laws = std::map<dealii::types::material_id, std::shared_ptr<const Law>>;
  using Fields = dealii::ArrayView<const dealii::Tensor<1, dim>>;
  /// Fills in the converged field at each quadrature point of a cell.
  using FieldOnCell = std::function<void(const Cell &, std::vector<dealii::Tensor<1, dim>> &)>;
  /// A locally owned cell's place in a collection of quadratures.
  using QuadratureIndex = std::function<unsigned int(const Cell &)>;
  using Rotation = dealii::Tensor<2, dim>;

  /// Cells of any other material id are vacuum. Every point starts demagnetised.
  History(const dealii::Triangulation<dim> &triangulation,
          const dealii::Quadrature<dim> &quadrature, const Laws &laws);
  /// The same with a quadrature for each active_fe_index, which must be set by now. Collective.
  History(const dealii::DoFHandler<dim> &dofs, const dealii::hp::QCollection<dim> &quadratures,
          const Laws &laws);
  /// The same with the quadrature that `index` picks. The history keeps that function.
  History(const dealii::Triangulation<dim> &triangulation,
          const dealii::hp::QCollection<dim> &quadratures, const Laws &laws,
          const QuadratureIndex &index);
  History(const History &) = delete;
  History &operator=(const History &) = delete;
  ~History();

  /// The length in seconds of the step being solved, for rate-dependent laws.
  void set_time_step(double time_step);

  /// The conjugate field and its exact derivative for a trial field on one cell.
  /// Where the status is `failed` they are NaN.
  Status h_from_b(const Cell &cell, const Fields &B, Response<dim> &response) const;
  Status b_from_h(const Cell &cell, const Fields &H, Response<dim> &response) const;

  /// Moves every point to the converged field, which is asked for only where there is memory.
  /// Collective: if a law fails or `field` throws on any rank, no rank changes. The result is
  /// then false, except that the exception goes on where it was thrown.
  [[nodiscard]] bool commit_b(const FieldOnCell &B);
  [[nodiscard]] bool commit_h(const FieldOnCell &H);

  /// The same for all of this rank's points in one call, which is faster. A cell's quadrature
  /// point q is point `first_point(cell) + q` of a trial.
  Trial make_trial() const;
  std::size_t first_point(const Cell &cell) const;
  Status h_from_b(Trial &trial) const;
  Status b_from_h(Trial &trial) const;
  /// Collective. False, and no change anywhere, unless every rank's trial was evaluated without
  /// failure since the last commit.
  [[nodiscard]] bool commit(Trial &trial);

  /// Leaves every point with memory at its remanence after the field `H`, as if that had been
  /// applied and removed slowly. It counts no loss. Collective; false if a law fails.
  [[nodiscard]] bool magnetise(const FieldOnCell &H);

  /// Turns the material of the cells that are `selected`, or of all, by a further `rotation`: its
  /// memory, and its axes. It moves no vertex. Collective; throws InputError on all ranks, and
  /// changes nothing, if a matrix is no rotation.
  void turn(const Rotation &rotation, const std::function<bool(const Cell &)> &selected = {});
  /// The same with a rotation for each locally owned cell.
  void turn(const std::function<Rotation(const Cell &)> &rotation_of);
  /// The same for each of their quadrature points, as for axes that follow a curve.
  void turn(const std::function<Rotation(const Cell &, unsigned int q)> &rotation_at);
  /// All of a point's turns in one. Vacuum never turns.
  Rotation orientation(const Cell &cell, unsigned int q) const;

  /// Call these before and after refining, coarsening, repartitioning or changing a cell's
  /// quadrature. Each new point takes the whole state of the nearest old one, and trials must be
  /// made anew. Collective. The second throws InputError on all ranks if a cell's material has
  /// changed; it may then be called again.
  void prepare_for_mesh_change();
  void finish_mesh_change();

  /// The work on a cell, for `triangulation.signals.weight`. A cell of vacuum weighs 100.
  unsigned int cell_weight(const typename dealii::Triangulation<dim>::cell_iterator &cell) const;

  /// Adds each cell's mean B, H, M, loss density with its channels, and state, given the field
  /// that was committed.
  void add_fields_b(dealii::DataOut<dim, dim> &data_out, const FieldOnCell &B) const {
    add_fields(&Law::h_from_b, data_out, B);
  }
  void add_fields_h(dealii::DataOut<dim, dim> &data_out, const FieldOnCell &H) const {
    add_fields(&Law::b_from_h, data_out, H);
  }

  /// The committed state, in the order of the law's `state_names`. It is in the axes that the body
  /// had at the start, which `orientation` takes to the mesh's.
  std::vector<double> state(const Cell &cell, unsigned int q) const;
  /// The committed loss since the start, in J/m^3.
  double loss(const Cell &cell, unsigned int q) const;
  /// Its part in one of the laws' `loss_names`, which is zero where the cell's law has no such
  /// channel. Throws InputError for a name that no law has.
  double loss(const Cell &cell, unsigned int q, const std::string &channel) const;

  /// Ends a lap, such as a period of the drive; the first began at the start. Call it on all ranks.
  void end_lap();
  /// The loss in the last lap that has ended, in J/m^3.
  double lap_loss(const Cell &cell, unsigned int q) const;

  /// False if any law's tangent is not symmetric, which rules out conjugate gradients.
  bool has_symmetric_tangent() const;

private:
  friend class Checkpoint<dim>;
  friend class internal::MeshTransfer<dim>;
  using Update = void (Law::*)(const Batch &) const;

  void watch_mesh();
  void lay_out_points();
  const dealii::Quadrature<dim> &quadrature_of(const Cell &cell) const;
  std::size_t point_at(const Cell &cell, unsigned int q) const;
  void require_no_transfer(const std::string &action) const;
  void require_same_quadratures(MPI_Comm communicator) const;
  void add_fields(Update update, dealii::DataOut<dim, dim> &data_out,
                  const FieldOnCell &field) const;
  Status evaluate(Update update, const Cell &cell, const Fields &field, double time_step,
                  Response<dim> &response, std::vector<dealii::Tensor<1, dim>> &conjugate,
                  std::vector<dealii::Tensor<2, dim>> &tangent) const;
  bool commit(Update update, const FieldOnCell &field);

  internal::Observed<const dealii::Triangulation<dim>> triangulation;
  internal::Observed<const dealii::DoFHandler<dim>> dofs; ///< if it picks the quadratures
  std::unique_ptr<internal::CellQuadratures<dim>> quadratures;
  Laws laws;
  std::unique_ptr<internal::PointStore> store;
  std::vector<std::size_t> first_points; ///< by active cell index
  std::unique_ptr<internal::MeshTransfer<dim>> transfer;
  bool is_forest_changing = false; ///< while p4est sends its signals
  std::list<boost::signals2::scoped_connection> connections;
};

} // namespace remanence
