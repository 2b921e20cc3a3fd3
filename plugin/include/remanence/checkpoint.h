#pragma once

#include <remanence/checkpoint_notes.h>
#include <remanence/history.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/vector_operation.h>

#include <filesystem>

namespace remanence {
namespace internal {
class CheckpointFile;
}

/// One file with a history, a host's vectors and its notes, which any number of ranks can open on
/// any kind of triangulation. Every call is collective, and throws InputError on all ranks or none.
template <int dim>
class Checkpoint {
public:
  using Path = std::filesystem::path;

  /// Replaces `file` in one step, so that a failure or a kill leaves the earlier one.
  static void save(const Path &file, const History<dim> &history,
                   const CheckpointNotes &notes = {}) {
    save_cells(file, history, notes, "", {});
  }

  /// The same with vectors in one element, whose ghost entries must be current.
  template <typename VectorType>
  static void save(const Path &file, const History<dim> &history, const CheckpointNotes &notes,
                   const dealii::DoFHandler<dim> &dofs,
                   const std::vector<const VectorType *> &vectors) {
    save_cells(file, history, notes, describe(dofs, vectors.size()),
               [&](const Cell &cell, std::vector<double> &record) {
                 const Indices indices = indices_on(cell, dofs);
                 for (const VectorType *vector : vectors)
                   for (const auto index : indices)
                     record.push_back((*vector)(index));
               });
  }

  /// Reads and verifies the file. Each rank holds a share of it while this object lives.
  explicit Checkpoint(const Path &file, MPI_Comm communicator = MPI_COMM_SELF);
  Checkpoint(const Checkpoint &) = delete;
  Checkpoint &operator=(const Checkpoint &) = delete;
  ~Checkpoint();

  const CheckpointNotes &notes() const;

  /// Refines and coarsens the same coarse mesh until it has the cells that were saved.
  void refine(dealii::Triangulation<dim> &triangulation) const;

  /// Refuses another mesh, law or quadrature, and then changes nothing.
  void load(History<dim> &history) const { load_cells(history, "", 0, {}); }

  /// The same with vectors of the right size, without ghost entries in force.
  template <typename VectorType>
  void load(History<dim> &history, const dealii::DoFHandler<dim> &dofs,
            const std::vector<VectorType *> &vectors) const {
    load_cells(history, describe(dofs, vectors.size()),
               vectors.size() * dofs.get_fe().n_dofs_per_cell(),
               [&](const Cell &cell, const double *value) {
                 const Indices indices = indices_on(cell, dofs);
                 for (VectorType *vector : vectors)
                   for (const auto index : indices) {
                     if (dofs.locally_owned_dofs().is_element(index))
                       (*vector)(index) = *value;
                     ++value;
                   }
               });
    for (VectorType *vector : vectors)
      vector->compress(dealii::VectorOperation::insert);
  }

private:
  using Cell = typename History<dim>::Cell;
  using Indices = std::vector<dealii::types::global_dof_index>;
  using Append = std::function<void(const Cell &, std::vector<double> &)>;
  using Extract = std::function<void(const Cell &, const double *)>;

  static void save_cells(const Path &file, const History<dim> &history,
                         const CheckpointNotes &notes, const std::string &vectors,
                         const Append &append);
  void load_cells(History<dim> &history, const std::string &vectors, std::size_t n_values,
                  const Extract &extract) const;
  static std::map<std::string, std::string> identity_of(const History<dim> &history,
                                                        const std::string &vectors);
  static std::string describe(const dealii::DoFHandler<dim> &dofs, std::size_t n_vectors);
  static Indices indices_on(const Cell &cell, const dealii::DoFHandler<dim> &dofs);

  std::unique_ptr<const internal::CheckpointFile> file;
};

} // namespace remanence
