// The SIMD kernels need neighbouring points to be adjacent. An array that has them so is used where
// it lies. Any other goes through a block that stays in the cache, and is never copied whole.

#include "bindings/batches.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace remanence::bindings {
namespace {

/// Whole SIMD packs, so that the answers are those of one large batch; but no power of two, at
/// which a point's entries would compete for one set of the cache.
constexpr std::size_t block_size = 136;

/// One of a request's arrays, as the law sees it for one block of points.
template <typename Number>
class Window {
public:
  Window(const Array<Number> &array, const std::size_t n_entries, const std::size_t n_points)
      : array(array), n_entries(n_entries), stride(std::min(n_points, block_size)),
        is_direct(array.data != nullptr && (array.point_stride == 1 || n_points == 1) &&
                  array.entry_stride >= 0),
        block(is_direct ? 0 : n_entries * stride) {}

  Strided<Number> at(const std::size_t first) {
    if (is_direct)
      return {&array(first, 0), static_cast<std::size_t>(array.entry_stride)};
    return {block.data(), stride};
  }

  void gather(const std::size_t first, const std::size_t size) {
    if (!is_direct)
      for_each([&](double &own, const double given) { own = given; }, first, size);
  }

  void scatter(const std::size_t first, const std::size_t size) {
    if (!is_direct && array.data != nullptr)
      for_each([&](const double own, double &wanted) { wanted = own; }, first, size);
  }

private:
  /// With the usual sizes known, the compiler makes vector shuffles of it.
  template <typename Move>
  void for_each(const Move &move, const std::size_t first, const std::size_t size) {
    if (n_entries == 0)
      return;
    const bool is_packed =
        array.entry_stride == 1 && array.point_stride == static_cast<std::ptrdiff_t>(n_entries);
    if (is_packed && n_entries == 2)
      return for_each_packed<2>(move, block.data(), &array(first, 0), size);
    if (is_packed && n_entries == 4)
      return for_each_packed<4>(move, block.data(), &array(first, 0), size);
    for (std::size_t point = 0; point < size; ++point)
      for (std::size_t entry = 0; entry < n_entries; ++entry)
        move(block[entry * stride + point], array(first + point, entry));
  }

  template <std::size_t n, typename Move>
  void for_each_packed(const Move &move, double *__restrict own, Number *__restrict packed,
                       const std::size_t size) const {
    for (std::size_t point = 0; point < size; ++point)
      for (std::size_t entry = 0; entry < n; ++entry)
        move(own[entry * stride + point], packed[point * n + entry]);
  }

  Array<Number> array;
  std::size_t n_entries, stride;
  bool is_direct;
  std::vector<double> block;
};

[[noreturn]] void fail_at(const Request &request, const std::size_t point,
                          const std::size_t n_failed) {
  std::vector<double> field(request.n_components);
  for (std::size_t i = 0; i < field.size(); ++i)
    field[i] = request.field(point, i);
  throw ConvergenceError(fmt::format(
      "the law found no answer at {} of {} points, first for ({}) {} at point {}, counted from 0; "
      "try a shorter step",
      n_failed, request.n_points, fmt::join(field, ", "),
      request.given == internal::Driver::B ? "T" : "A/m", point));
}

/// Quick, since 0 * x is zero unless x is infinite or NaN, and the sums are independent.
bool are_finite(const double *const numbers, const std::size_t size) {
  std::array<double, 8> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= size; i += sums.size())
    for (std::size_t lane = 0; lane < sums.size(); ++lane)
      sums[lane] += 0 * numbers[i + lane];
  const auto is_finite = [](const double x) { return std::isfinite(x); };
  return std::all_of(sums.begin(), sums.end(), is_finite) &&
         std::all_of(numbers + i, numbers + size, is_finite);
}

} // namespace

std::size_t state_size(const Law &law, const long long n_components) {
  if (n_components < 1 || n_components > 3)
    throw InputError(fmt::format("n_components: {} is out of range; give 1, 2 or 3", n_components));
  law.check_components(static_cast<unsigned int>(n_components));
  return law.state_names(static_cast<unsigned int>(n_components)).size();
}

void check_finite(const char *const name, const Array<const double> &array,
                  const std::size_t n_points, const std::size_t n_entries) {
  const auto is_packed = [](const std::ptrdiff_t inner, const std::ptrdiff_t outer,
                            const std::size_t n_inner) {
    return inner == 1 && outer == static_cast<std::ptrdiff_t>(n_inner);
  };
  if ((is_packed(array.entry_stride, array.point_stride, n_entries) ||
       is_packed(array.point_stride, array.entry_stride, n_points)) &&
      are_finite(array.data, n_points * n_entries))
    return;
  for (std::size_t point = 0; point < n_points; ++point)
    for (std::size_t entry = 0; entry < n_entries; ++entry)
      if (!std::isfinite(array(point, entry)))
        throw InputError(fmt::format("{}: it holds {} at point {}, counted from 0; give finite "
                                     "numbers",
                                     name, array(point, entry), point));
}

void check_inputs(const Request &request) {
  if (!(request.time_step > 0))
    throw InputError(fmt::format("time_step: {} is out of range; give a positive number of "
                                 "seconds, or infinity for a quasi-static step",
                                 request.time_step));
  check_finite(request.given == internal::Driver::B ? "B" : "H", request.field, request.n_points,
               request.n_components);
}

std::size_t evaluate(const Law &law, const Request &request) {
  const std::size_t n_points = request.n_points, n = request.n_components,
                    n_states = request.n_states;
  const bool wants_channels = request.loss_channels.data != nullptr;
  Window field(request.field, n, n_points), old_state(request.old_state, n_states, n_points);
  Window conjugate(request.conjugate, n, n_points), tangent(request.tangent, n * n, n_points),
      new_state(request.new_state, n_states, n_points), loss(request.loss, 1, n_points),
      channels(request.loss_channels, wants_channels ? law.loss_names().size() : 0, n_points);
  std::array<Status, block_size> status{};
  std::size_t n_guarded = 0, n_failed = 0, first_failed = 0;

  for (std::size_t first = 0; first < n_points; first += block_size) {
    const std::size_t size = std::min(block_size, n_points - first);
    field.gather(first, size);
    old_state.gather(first, size);
    Batch batch{size,
                request.n_components,
                request.time_step,
                field.at(first),
                old_state.at(first),
                conjugate.at(first),
                tangent.at(first),
                new_state.at(first),
                loss.at(first).data,
                status.data()};
    if (wants_channels)
      batch.loss_channels = channels.at(first);
    request.given == internal::Driver::B ? law.h_from_b(batch) : law.b_from_h(batch);
    for (Window<double> *const output : {&conjugate, &tangent, &new_state, &loss, &channels})
      output->scatter(first, size);

    if (request.status != nullptr)
      std::transform(status.begin(), status.begin() + size, request.status + first,
                     [](const Status one) { return static_cast<int>(one); });
    static constexpr std::array<Status, block_size> all_ok{};
    if (std::memcmp(status.data(), all_ok.data(), size) == 0)
      continue;
    for (std::size_t point = 0; point < size; ++point)
      if (status[point] == Status::guarded)
        ++n_guarded;
      else if (status[point] == Status::failed && n_failed++ == 0)
        first_failed = first + point;
  }
  if (n_failed > 0)
    fail_at(request, first_failed, n_failed);
  return n_guarded;
}

} // namespace remanence::bindings
