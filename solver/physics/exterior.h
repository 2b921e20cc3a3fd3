// Free space beyond a circle or sphere of radius R, as a load on the potential u there.
//
// With s = ln(r / R), and the elements of the boundary across the rays, the energy outside is
//
//   1/2 integral of exp(c s) (u' M u' + u K u) ds
//
// where c is 0 in a plane, -1 round an axis and 1 in 3D. A mode with K u = k M u dies away as
// exp(-p s), with p = c/2 + sqrt(k + c^2/4), and its load is p M u. The root is taken of the
// matrices, as a sum of sparse solves, so no mode is computed and none is left out. Each ray keeps
// the condition at its foot, which extends any plane of symmetry to infinity.
#pragma once

#include <Eigen/SparseCholesky>
#include <mpi.h>

#include <deque>

namespace remanence::internal {

class Exterior {
public:
  using Matrix = Eigen::SparseMatrix<double>;

  /// Every rank gives the whole of M and K, and c as `growth`.
  Exterior(const Matrix &mass, const Matrix &stiffness, double growth, MPI_Comm communicator);

  /// Gives a uniform u this p in place of its own. It must be a mode.
  void set_uniform_decay(double decay);

  /// Collective. The load of `u`, less that of a boundary on which every mode has p = `less`.
  Eigen::VectorXd load(const Eigen::VectorXd &u, double less = 0) const;

private:
  struct Pole {
    double weight = 0;
    Eigen::SimplicialLDLT<Matrix> factors;
  };

  Matrix mass, shifted; ///< M, and K + c^2/4 M
  double growth;
  MPI_Comm communicator;
  std::deque<Pole> poles; ///< this rank's share
  Eigen::VectorXd areas;  ///< the sums of M's rows
  double uniform_excess = 0;
};

} // namespace remanence::internal
