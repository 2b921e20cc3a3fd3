#include "solver/formulation/windings/region_current.h"

#include "material/core/names.h"
#include "solver/formulation/windings/substitution.h"

#include <remanence/diagnostics.h>

#include <Eigen/Geometry>
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/LU>

namespace remanence::internal {
namespace {

constexpr int n_evenings = 8;
/// Of sigma in one evening. No current reaches a sharp corner, where it would grow without end.
constexpr double largest_factor = 2;
/// The last solve conserves the current; the others only steer it.
constexpr double last_tolerance = 1e-12, evening_tolerance = 1e-5;

class Conduction {
public:
  Conduction(const MeshFaces &faces, const Coil &coil)
      : all(faces), shape(*coil.volume), place(coil.place),
        cell_numbers(faces.mesh.cells.size(), outside), unknowns(faces.faces.size(), -1),
        steps(Eigen::VectorXd::Zero(faces.curl.rows())) {
    collect_cells();
    const SpanningTree tree =
        grow_tree(links, cells.size(), {0}, std::vector<bool>(links.size(), false));
    if (const auto stray = std::find(tree.has_node.begin(), tree.has_node.end(), false);
        stray != tree.has_node.end())
      fail("its regions are in separate pieces, one at " + all.describe(cells[0].faces[0]) +
           " and one at " + all.describe(cells[stray - tree.has_node.begin()].faces[0]) +
           "; make each a coil, with in_series_with");
    std::vector<bool> is_held(all.faces.size());
    if (shape.ends) {
      hold_ends(is_held);
    } else {
      cut_loop(tree);
      is_held[cells[0].faces[0]] = true;
    }
    for (const Cell &cell : cells)
      for (const Eigen::Index face : cell.faces)
        if (!is_held[face] && unknowns[face] < 0)
          unknowns[face] = n_unknowns++;
  }

  Eigen::VectorXd currents() {
    potential.setZero(n_unknowns);
    for (int evening = 0; evening < n_evenings; ++evening) {
      solve(evening_tolerance);
      even_out();
    }
    solve(last_tolerance);
    Eigen::VectorXd result = Eigen::VectorXd::Zero(steps.size());
    double total = 0;
    for (const Cell &cell : cells) {
      const Eigen::VectorXd out = outflows(cell);
      total -= out.dot(cell.steps); // the power, which at one volt is the current
      for (Eigen::Index i = 0; i < out.size(); ++i)
        if (const MeshFaces::Face &face = all.faces[cell.faces[i]]; is_inner(face))
          result[cell.faces[i]] += cell.signs[i] * out[i] / 2;
        else if (shape.ends && unknowns[cell.faces[i]] < 0)
          result[cell.faces[i]] = out[i];
    }
    return result / total * (shape.ends ? 1 : sense());
  }

private:
  static constexpr unsigned int outside = ~0U;

  struct Cell {
    std::vector<Eigen::Index> faces;
    std::vector<double> signs; ///< 1 where a face's normal points out of it
    Eigen::VectorXd steps;     ///< what it adds to V on each face
    Eigen::Vector3d centre;
    Eigen::Matrix3Xd arms; ///< from the centre to each face
    Eigen::MatrixXd conductances;
    double volume = 0, sigma = 1;
  };

  [[noreturn]] void fail(const std::string &cause_and_remedy) const {
    throw InputError(place + ": " + cause_and_remedy);
  }

  unsigned int number_of(const unsigned int cell) const {
    return cell == MeshFaces::no_cell ? outside : cell_numbers[cell];
  }
  bool is_inner(const MeshFaces::Face &face) const {
    return number_of(face.cells[0]) != outside && number_of(face.cells[1]) != outside;
  }
  bool is_on_surface(const MeshFaces::Face &face) const {
    return (number_of(face.cells[0]) != outside) != (number_of(face.cells[1]) != outside);
  }

  void collect_cells() {
    for (std::size_t cell = 0; cell < cell_numbers.size(); ++cell)
      if (std::count(shape.regions.begin(), shape.regions.end(), all.mesh.cells[cell].region) > 0) {
        cell_numbers[cell] = cells.size();
        cells.emplace_back();
      }
    if (cells.empty())
      fail("its regions have no cells; mesh them");
    for (Eigen::Index face = 0; face < steps.size(); ++face) {
      const std::array<unsigned int, 2> pair = {number_of(all.faces[face].cells[0]),
                                                number_of(all.faces[face].cells[1])};
      for (const int side : {0, 1})
        if (pair[side] != outside) {
          cells[pair[side]].faces.push_back(face);
          cells[pair[side]].signs.push_back(side == 0 ? 1 : -1);
        }
      if (is_inner(all.faces[face])) {
        links.push_back(pair);
        link_faces.push_back(face);
      }
    }
    for (Cell &cell : cells)
      measure(cell);
  }

  void measure(Cell &cell) const {
    const auto n = static_cast<Eigen::Index>(cell.faces.size());
    Eigen::Matrix3Xd areas(3, n);
    cell.arms.resize(3, n);
    for (Eigen::Index i = 0; i < n; ++i) {
      areas.col(i) = cell.signs[i] * Eigen::Vector3d(all.area(cell.faces[i]).entries.data());
      cell.arms.col(i) = Eigen::Vector3d(all.centre(cell.faces[i]).entries.data());
    }
    cell.centre = cell.arms.rowwise().mean();
    cell.arms.colwise() -= cell.centre;
    cell.volume = areas.cwiseProduct(cell.arms).sum() / 3;
    // Gauss's theorem gives the gradient. On a hexahedron it leaves two patterns of V unseen.
    const Eigen::Matrix3Xd gradient = (areas * cell.arms.transpose()).inverse() * areas;
    const Eigen::MatrixXd unseen = Eigen::MatrixXd::Identity(n, n) -
                                   Eigen::MatrixXd::Constant(n, n, 1.0 / static_cast<double>(n)) -
                                   cell.arms.transpose() * gradient;
    const Eigen::VectorXd weights = areas.colwise().squaredNorm() / cell.volume;
    cell.conductances = cell.volume * gradient.transpose() * gradient +
                        unseen.transpose() * weights.asDiagonal() * unseen;
    cell.steps.setZero(n);
  }

  /// The cell behind each face's normal takes the face's step.
  void share_out_steps() {
    for (Cell &cell : cells)
      for (Eigen::Index i = 0; i < cell.steps.size(); ++i)
        cell.steps[i] = cell.signs[i] > 0 ? steps[cell.faces[i]] : 0;
  }

  void hold_ends(std::vector<bool> &is_held) {
    for (const int end : {0, 1}) {
      const unsigned int group = (*shape.ends)[end];
      const std::string name = quote(all.mesh.boundaries[group].name);
      bool is_touched = false;
      for (const std::size_t face : all.faces_in(group)) {
        if (!is_on_surface(all.faces[face]) && !is_inner(all.faces[face]))
          continue;
        if (!all.faces[face].is_outer())
          fail("its end " + name + " is inside the mesh at " + all.describe(face) +
               ", where the current has no way on; end it on a flux-parallel boundary, or close "
               "the coil and remove from and to");
        if (is_held[face])
          fail("from and to share the face at " + all.describe(face) +
               "; give each end a Physical Surface of its own");
        is_touched = is_held[face] = true;
        steps[static_cast<Eigen::Index>(face)] = end == 0 ? 1 : 0;
      }
      if (!is_touched)
        fail("its end " + name + " is no face of its regions; name the surface that cuts them");
    }
    share_out_steps();
  }

  /// Finds steps that add up to zero round each edge inside the coil, but not round the coil.
  void cut_loop(const SpanningTree &tree) {
    std::vector<bool> is_zero(all.faces.size(), true);
    for (std::size_t link = 0; link < links.size(); ++link)
      is_zero[link_faces[link]] = tree.has_link[link];
    std::vector<bool> is_surface_edge(all.edges.size());
    for (Eigen::Index face = 0; face < steps.size(); ++face)
      for (SparseRows::InnerIterator edge(all.curl, face); edge; ++edge)
        if (is_on_surface(all.faces[face]))
          is_surface_edge[edge.index()] = true;
    SparseRows sums = all.curl.transpose();
    sums.prune([&](Eigen::Index edge, Eigen::Index /*face*/, double /*sign*/) {
      return !is_surface_edge[edge];
    });
    const auto cut = substitute(sums, Eigen::VectorXd::Zero(sums.rows()), is_zero);
    if (cut && cut->n_freedoms == 0)
      fail("its regions form no closed loop; name the surfaces at its ends as from and to");
    if (!cut || cut->n_freedoms > 1)
      fail("its regions form more than one loop, so the current's way is not plain; make each loop "
           "a coil, or cut it on a plane of symmetry and give from and to");
    // A loop of cells goes round a whole number of times, and some go round once.
    const Eigen::ArrayXd sizes = cut->freedom.array().abs();
    const double once = (sizes > 1e-6 * sizes.maxCoeff()).select(sizes, HUGE_VAL).minCoeff();
    steps = (cut->freedom / once).array().round();
    share_out_steps();
  }

  Eigen::VectorXd outflows(const Cell &cell) const {
    Eigen::VectorXd V = cell.steps;
    for (Eigen::Index i = 0; i < V.size(); ++i)
      if (const Eigen::Index unknown = unknowns[cell.faces[i]]; unknown >= 0)
        V[i] += potential[unknown];
    return -cell.sigma * cell.conductances * V;
  }

  void solve(const double tolerance) {
    std::vector<Eigen::Triplet<double, Eigen::Index>> entries;
    Eigen::VectorXd load = Eigen::VectorXd::Zero(n_unknowns);
    for (const Cell &cell : cells)
      for (Eigen::Index i = 0; i < cell.steps.size(); ++i)
        for (Eigen::Index j = 0, row = unknowns[cell.faces[i]]; row >= 0 && j < cell.steps.size();
             ++j) {
          const double entry = cell.sigma * cell.conductances(i, j);
          load[row] -= entry * cell.steps[j];
          if (const Eigen::Index column = unknowns[cell.faces[j]]; column >= 0)
            entries.emplace_back(row, column, entry);
        }
    SparseRows matrix(n_unknowns, n_unknowns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    Eigen::ConjugateGradient<SparseRows, Eigen::Lower | Eigen::Upper> method(matrix);
    constexpr Eigen::Index iterations_per_unknown = 20;
    method.setTolerance(tolerance).setMaxIterations(iterations_per_unknown * n_unknowns);
    potential = method.solveWithGuess(load, potential).eval();
    if (method.info() != Eigen::Success)
      fail("the way of the current through its regions was not found; look for very flat cells");
  }

  void even_out() {
    std::vector<double> densities;
    double sum = 0, volume = 0;
    for (const Cell &cell : cells) {
      densities.push_back((cell.arms * outflows(cell)).norm() / cell.volume);
      sum += densities.back() * cell.volume;
      volume += cell.volume;
    }
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
      cells[cell].sigma /=
          std::clamp(densities[cell] * volume / sum, 1 / largest_factor, largest_factor);
  }

  /// 1 if the current's magnetic moment points along the axis, and -1 if against it.
  double sense() const {
    Eigen::Vector3d moment = Eigen::Vector3d::Zero();
    double gross = 0;
    for (const Cell &cell : cells) {
      const Eigen::Vector3d share =
          (cell.centre - cells[0].centre).cross(Eigen::Vector3d(cell.arms * outflows(cell)));
      moment += share;
      gross += share.norm();
    }
    const double along = moment.dot(Eigen::Vector3d(shape.axis.data()));
    constexpr double least_share = 0.05;
    if (!(std::abs(along) > least_share * gross))
      fail("it does not go round its axis, which leaves the sense of the current open; give as "
           "axis the direction of B inside it");
    return along > 0 ? 1 : -1;
  }

  const MeshFaces &all;
  const CoilVolume &shape;
  std::string place;
  std::vector<unsigned int> cell_numbers; ///< by the mesh's cell
  std::vector<Cell> cells;
  Links links; ///< between cells
  std::vector<Eigen::Index> link_faces;
  std::vector<Eigen::Index> unknowns; ///< by face; negative if V is not sought there
  Eigen::Index n_unknowns = 0;
  Eigen::VectorXd steps; ///< of V, by face
  Eigen::VectorXd potential;
};

} // namespace

Eigen::VectorXd region_current(const MeshFaces &faces, const Coil &coil) {
  return Conduction(faces, coil).currents();
}

} // namespace remanence::internal
