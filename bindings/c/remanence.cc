#include <remanence.h>

#include "bindings/batches.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

#include <array>
#include <cfenv>
#include <cstdint>

struct remanence_law {
  explicit remanence_law(std::shared_ptr<const remanence::Law> given) : law(std::move(given)) {
    for (int n = 1; n <= 3; ++n)
      try {
        state_sizes[n] = remanence::bindings::state_size(*law, n);
      } catch (const remanence::InputError &) { // for whoever asks for that many
      }
  }

  std::size_t state_size(const int n_components) const {
    const auto known = state_sizes.find(n_components);
    return known != state_sizes.end() ? known->second
                                      : remanence::bindings::state_size(*law, n_components);
  }

  std::shared_ptr<const remanence::Law> law;
  /// Naming a state's entries takes longer than updating a cell's points.
  std::map<int, std::size_t> state_sizes;
};

namespace {

using namespace remanence;
using internal::Driver;

static_assert(REMANENCE_POINT_OK == static_cast<int>(Status::ok) &&
              REMANENCE_POINT_GUARDED == static_cast<int>(Status::guarded) &&
              REMANENCE_POINT_FAILED == static_cast<int>(Status::failed));

/// More than any memory holds, and few enough that no count of bytes overflows.
constexpr std::uint64_t most_points = 1'000'000'000'000;

thread_local std::string error_text;
thread_local const char *error_message = "";

int failure(const int code, const char *const message) noexcept {
  try {
    error_text = message;
    error_message = error_text.c_str();
  } catch (const std::bad_alloc &) {
    error_message = "there is no memory left, even for the message of an error";
  }
  return code;
}

/// A host may trap floating-point exceptions, but the laws meet them on purpose, as in a SIMD lane
/// whose result is dropped.
class TrapsHeld {
public:
  TrapsHeld() { std::feholdexcept(&of_host); }
  ~TrapsHeld() { std::fesetenv(&of_host); }
  TrapsHeld(const TrapsHeld &) = delete;
  TrapsHeld &operator=(const TrapsHeld &) = delete;

private:
  std::fenv_t of_host{};
};

template <typename Work>
int code_of(const Work &work) noexcept {
  try {
    work();
    return REMANENCE_OK;
  } catch (const InputError &error) {
    return failure(REMANENCE_BAD_INPUT, error.what());
  } catch (const ConvergenceError &error) {
    return failure(REMANENCE_NOT_CONVERGED, error.what());
  } catch (const std::bad_alloc &) {
    return failure(REMANENCE_OUT_OF_MEMORY, "there is no memory left; free some");
  } catch (const std::exception &error) {
    return failure(REMANENCE_INTERNAL_ERROR, error.what());
  } catch (...) {
    return failure(REMANENCE_INTERNAL_ERROR, "stopped unexpectedly");
  }
}

void require(const void *const pointer, const char *const name, const char *const wanted) {
  if (pointer == nullptr)
    throw InputError(fmt::format("{}: it is NULL; give {}", name, wanted));
}

const remanence_law &loaded(const remanence_law *const handle) {
  require(handle, "law", "one that was loaded without an error");
  return *handle;
}

template <typename Make>
int make_handle(remanence_law **const handle, const Make &make) {
  return code_of([&] {
    require(static_cast<void *>(handle), "law", "the address of a pointer");
    *handle = nullptr;
    const TrapsHeld held;
    *handle = new remanence_law(make());
  });
}

struct Extent {
  const char *name;
  const void *data;
  std::size_t n_bytes;

  bool overlaps(const Extent &other) const {
    const auto own = reinterpret_cast<std::uintptr_t>(data),
               others = reinterpret_cast<std::uintptr_t>(other.data);
    return own != 0 && others != 0 && n_bytes > 0 && other.n_bytes > 0 &&
           own < others + other.n_bytes && others < own + n_bytes;
  }
};

/// The two inputs come first.
void check_apart(const std::array<Extent, 7> &arrays) {
  for (std::size_t output = 2; output < arrays.size(); ++output)
    for (std::size_t other = 0; other < output; ++other)
      if (arrays[output].overlaps(arrays[other]))
        throw InputError(fmt::format("{}: it overlaps {}; give it an array of its own, of the "
                                     "full size",
                                     arrays[output].name, arrays[other].name));
}

template <typename Number>
bindings::Array<Number> by_point(Number *const data, const std::size_t n_entries) {
  return {data, static_cast<std::ptrdiff_t>(n_entries), 1};
}

int step(const Driver given, const remanence_law *const handle, const std::size_t n_points,
         const int n_components, const double time_step, const double *const field,
         const double *const old_state, double *const conjugate, double *const tangent,
         double *const new_state, double *const loss, int *const status) {
  return code_of([&] {
    const TrapsHeld held;
    const std::size_t n_states = loaded(handle).state_size(n_components);
    if (n_points == 0)
      return;
    if (n_points > most_points)
      throw InputError(fmt::format("n_points: {} is out of range; give up to 1e12", n_points));
    const bool is_B = given == Driver::B;
    require(field, is_B ? "B" : "H", "an array");
    require(conjugate, is_B ? "H" : "B", "an array");
    if (n_states > 0)
      require(old_state, "old_state", "an array, of zeros for demagnetised points");
    const auto n = static_cast<unsigned int>(n_components);
    const std::size_t bytes = n_points * sizeof(double);
    check_apart({{{is_B ? "B" : "H", field, n * bytes},
                  {"old_state", old_state, n_states * bytes},
                  {is_B ? "H" : "B", conjugate, n * bytes},
                  {is_B ? "dH_dB" : "dB_dH", tangent, n * bytes * n},
                  {"new_state", new_state, n_states * bytes},
                  {"loss", loss, bytes},
                  {"status", status, n_points * sizeof(int)}}});
    const bindings::Request request{given,
                                    n_points,
                                    n,
                                    n_states,
                                    time_step,
                                    by_point(field, n),
                                    by_point(old_state, n_states),
                                    by_point(conjugate, n),
                                    by_point(tangent, n * n),
                                    by_point(new_state, n_states),
                                    by_point(loss, 1),
                                    {},
                                    status};
    bindings::check_inputs(request);
    bindings::check_finite("old_state", request.old_state, n_points, n_states);
    bindings::evaluate(*handle->law, request);
  });
}

} // namespace

const char *remanence_version() {
  return REMANENCE_VERSION;
}

const char *remanence_error_message() {
  return error_message;
}

void remanence_set_warning_handler(const remanence_warning_handler handler, void *const context) {
  code_of([&] {
    static const WarningHandler usual = set_warning_handler(nullptr);
    if (handler == nullptr)
      set_warning_handler(usual);
    else
      set_warning_handler([=](const std::string &message) { handler(message.c_str(), context); });
  });
}

int remanence_load(const char *const file_or_name, remanence_law **const law) {
  return make_handle(law, [&] {
    require(file_or_name, "file_or_name", "a material file or a built-in name");
    return load(file_or_name);
  });
}

int remanence_parse(const char *const text, remanence_law **const law) {
  return make_handle(law, [&] {
    require(text, "text", "that of a material file");
    using namespace internal;
    return build_material(Setting::parse(decode_text(text, "text"), "text")).law;
  });
}

void remanence_free(remanence_law *const law) {
  delete law;
}

int remanence_state_size(const remanence_law *const law, const int n_components,
                         size_t *const size) {
  return code_of([&] {
    require(size, "size", "the address of a size_t");
    *size = loaded(law).state_size(n_components);
  });
}

int remanence_h_from_b(const remanence_law *law, size_t n_points, int n_components,
                       double time_step, const double *B, const double *old_state, double *H,
                       double *dH_dB, double *new_state, double *loss, int *status) {
  return step(Driver::B, law, n_points, n_components, time_step, B, old_state, H, dH_dB, new_state,
              loss, status);
}

int remanence_b_from_h(const remanence_law *law, size_t n_points, int n_components,
                       double time_step, const double *H, const double *old_state, double *B,
                       double *dB_dH, double *new_state, double *loss, int *status) {
  return step(Driver::H, law, n_points, n_components, time_step, H, old_state, B, dB_dH, new_state,
              loss, status);
}
