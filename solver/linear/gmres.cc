#include "solver/linear/gmres.h"

#include "parallel/ranks.h"
#include "solver/linear/row_matrix.h"

#include <Eigen/Core>

#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t longest_cycle = 60, n_images = 4;
/// Classical Gram-Schmidt needs few sums over the ranks, but holds for only so many digits.
constexpr double most_in_one_cycle = 1e-7;
/// So many entries of one vector stay in the cache while all others pass.
constexpr std::size_t chunk = 2048;

using Segment = Eigen::Map<Eigen::VectorXd>;

} // namespace

void Gmres::multiply(Array &x, Array &product) const {
  product.resize(matrix.n_rows());
  matrix.multiply(x.data(), product.data());
  for (const DensePart &part : dense_parts)
    part(x.data(), product.data());
}

double Gmres::norm(const double *const x) const {
  return std::sqrt(reduce(matrix.communicator(), MPI_SUM,
                          Eigen::VectorXd::Map(x, matrix.n_rows()).squaredNorm()));
}

Gmres::Array Gmres::orthonormalise(const std::size_t k) {
  const std::size_t n = matrix.n_rows();
  const auto for_each_pair = [&](const auto &visit) {
    for (std::size_t first = 0; first < n; first += chunk) {
      const auto size = static_cast<Eigen::Index>(std::min(chunk, n - first));
      for (std::size_t j = 0; j < k; ++j)
        visit(j, Segment(&basis[j][first], size), Segment(&basis[k][first], size));
    }
  };
  Array coordinates(k);
  for_each_pair([&](std::size_t j, const Segment &earlier, const Segment &last) {
    coordinates[j] += earlier.dot(last);
  });
  reduce(matrix.communicator(), MPI_SUM, coordinates);
  for_each_pair([&](std::size_t j, const Segment &earlier, Segment last) {
    last -= coordinates[j] * earlier;
  });
  if (const double length = coordinates.emplace_back(norm(basis[k].data())); length > 0)
    Segment(basis[k].data(), matrix.n_rows()) *= 1 / length;
  return coordinates;
}

std::size_t Gmres::cycle(Preconditioner &preconditioner, const double target,
                         const std::size_t max_iterations) {
  // Givens rotations keep the Hessenberg matrix triangular. The load's last entry is the residual.
  std::vector<Array> triangle;
  std::vector<std::pair<double, double>> rotations;
  const auto rotate = [&](const std::size_t j, Array &column) {
    const auto [cosine, sine] = rotations[j];
    const double upper = column[j], lower = column[j + 1];
    column[j] = cosine * upper + sine * lower;
    column[j + 1] = cosine * lower - sine * upper;
  };
  const auto image_of = [&](const std::size_t k) -> Array & {
    Array &image = images[std::min(k, n_images)];
    image.resize(solution.size());
    preconditioner.apply(basis[k].data(), image.data());
    return image;
  };
  Array load = orthonormalise(0);
  std::size_t k = 0;
  for (const double goal = std::max(target, most_in_one_cycle * load[0]);
       k < max_iterations && std::abs(load[k]) > goal; ++k) {
    multiply(image_of(k), basis[k + 1]);
    Array &column = triangle.emplace_back(orthonormalise(k + 1));
    for (std::size_t j = 0; j < k; ++j)
      rotate(j, column);
    const double length = std::hypot(column[k], column[k + 1]);
    rotations.emplace_back(column[k] / length, column[k + 1] / length);
    rotate(k, column);
    load.push_back(0);
    rotate(k, load);
  }

  const auto view = [this](Array &array) { return Segment(array.data(), matrix.n_rows()); };
  for (std::size_t j = k; j-- > 0;) {
    load[j] /= triangle[j][j];
    for (std::size_t i = 0; i < j; ++i)
      load[i] -= triangle[j][i] * load[j];
  }
  for (std::size_t j = 0; j < std::min(k, n_images); ++j)
    view(solution) += load[j] * view(images[j]);
  if (k > n_images) {
    view(basis[n_images]) *= load[n_images];
    for (std::size_t j = n_images + 1; j < k; ++j)
      view(basis[n_images]) += load[j] * view(basis[j]);
    view(solution) += view(image_of(n_images));
  }
  return k;
}

Gmres::Outcome Gmres::solve(Preconditioner &preconditioner, const double *const b,
                            const double tolerance, const double max_iterations,
                            const bool starts_at_zero, double *const x) {
  const std::size_t n = matrix.n_rows();
  basis.resize(longest_cycle + 1);
  images.resize(n_images + 1);
  solution.assign(matrix.numbers.size(), 0.0);
  const auto find_residual = [&] {
    multiply(solution, basis[0]);
    std::transform(b, b + n, basis[0].begin(), basis[0].begin(), std::minus());
    return norm(basis[0].data());
  };
  const double first_size = norm(b);
  double size = first_size, n_iterations = 0;
  if (!starts_at_zero) {
    std::copy_n(x, n, solution.begin());
    size = find_residual();
  }
  if (starts_at_zero || !(size < first_size)) {
    std::fill(solution.begin(), solution.end(), 0.0);
    basis[0].assign(b, b + n);
    size = first_size;
  }
  for (double before = HUGE_VAL;
       size > tolerance * first_size && size < before && n_iterations < max_iterations;) {
    const auto n_left = static_cast<std::size_t>(std::ceil(max_iterations - n_iterations));
    n_iterations += static_cast<double>(
        cycle(preconditioner, tolerance * first_size, std::min(n_left, longest_cycle)));
    before = std::exchange(size, find_residual());
  }
  std::copy_n(solution.begin(), n, x);
  return {n_iterations, first_size == 0 ? 0 : size / first_size};
}

} // namespace remanence::internal
