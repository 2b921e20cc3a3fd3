// The magnetostatic solver as the command sees it, free of deal.II. Every call is collective.
#pragma once

#include "solver/phase_timer.h"
#include "solver/physics/circuit_tangent.h"
#include "solver/results/readings.h"

#include <remanence/checkpoint_notes.h>

#include <mpi.h>

#include <functional>

namespace remanence::internal {

struct SolverFacts {
  std::size_t n_unknowns;
  std::size_t n_cells;
  std::string linear_solver;
  std::vector<double> hysteretic_cells_by_rank;
  std::vector<SkinReading> skins;
};

class Solver {
public:
  /// Throws InputError on all ranks. The model must outlive the solver; the mesh need not.
  static std::unique_ptr<Solver> create(const Mesh &mesh, const Model &model, MPI_Comm communicator,
                                        PhaseTimes &times);
  virtual ~Solver() = default;

  /// Throws InputError if no field can satisfy these loads. This alone is not collective.
  virtual void check(const Loads &loads, double time) const = 0;

  /// Raises the loads slowly from zero to their values at t = 0.
  virtual StepReport start(const Loads &loads) = 0;
  virtual StepReport advance(double time, const Loads &loads) = 0;

  /// Fits the mesh to the next step by rehearsing it with `take_step`, which leaves no trace. Had
  /// the step been kept, the iron would remember the coarse mesh's error as a loss. Returns the
  /// Newton iterations that this took.
  virtual unsigned int adapt(const std::function<StepReport()> &take_step) = 0;

  /// Between steps, with the caller's own notes. Both throw InputError on all ranks.
  virtual void save(const std::filesystem::path &file, CheckpointNotes notes) const = 0;
  /// In place of `start`. `accept` sees the notes first, and may refuse them.
  virtual void resume(const std::filesystem::path &file,
                      const std::function<void(const CheckpointNotes &)> &accept) = 0;

  /// When and where the last step failed.
  virtual std::string describe_failure() const = 0;

  /// These describe the last step, which must have converged.
  virtual Observations observe() const = 0;
  virtual std::vector<std::vector<LineReading>> lines() const = 0;
  virtual CircuitTangent circuit_tangent() const = 0;
  /// It reuses the memory of `earlier`.
  virtual std::vector<CellField> cell_fields(std::vector<CellField> earlier) const = 0;

  virtual SolverFacts facts() const = 0;
};

} // namespace remanence::internal
