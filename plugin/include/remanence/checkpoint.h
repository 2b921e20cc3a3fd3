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
    save_cells(file, history, notes, nullptr, 0, {});
  }

  /// The same with vectors of one DoFHandler, whose ghost entries must be current.
  template <typename VectorType>
  static void save(const Path &file, const History<dim> &history, const CheckpointNotes &notes,
                   const dealii::DoFHandler<dim> &dofs,
                   const std::vector<const VectorType *> &vectors) {
    save_cells(file, history, notes, &dofs, vectors.size(),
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

  /// After `refine`, for a host with several elements: gives each cell the active_fe_index that it
  /// had. The file knows that if it has vectors, or if its history was made from a DoFHandler.
  void set_active_fe_indices(dealii::DoFHandler<dim> &dofs) const;

  /// After `refine`, for a host that picks quadratures by a record of its own: the index that each
  /// locally owned cell had, by active cell index.
  std::vector<unsigned int>
  quadrature_indices(const dealii::Triangulation<dim> &triangulation) const;

  /// Refuses another mesh, law or quadrature, and then changes nothing.
  void load(History<dim> &history) const { load_cells(history, nullptr, 0, {}); }

  /// The same with vectors of the right size, without ghost entries in force.
  template <typename VectorType>
  void load(History<dim> &history, const dealii::DoFHandler<dim> &dofs,
            const std::vector<VectorType *> &vectors) const {
    load_cells(history, &dofs, vectors.size(), [&](const Cell &cell, const double *value) {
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

  /// Without vectors, `dofs` is null.
  static void save_cells(const Path &file, const History<dim> &history,
                         const CheckpointNotes &notes, const dealii::DoFHandler<dim> *dofs,
                         std::size_t n_vectors, const Append &append);
  void load_cells(History<dim> &history, const dealii::DoFHandler<dim> *dofs, std::size_t n_vectors,
                  const Extract &extract) const;
  static std::map<std::string, std::string> identity_of(const History<dim> &history,
                                                        const dealii::DoFHandler<dim> *dofs,
                                                        std::size_t n_vectors);
  static Indices indices_on(const Cell &cell, const dealii::DoFHandler<dim> &dofs);

  std::unique_ptr<const internal::CheckpointFile> file;
};

} // namespace remanence
