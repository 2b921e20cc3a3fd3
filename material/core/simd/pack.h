// The Real of lanes.h for Highway's static target: a register of doubles.
//
// Only the functions between HWY_BEFORE_NAMESPACE and HWY_AFTER_NAMESPACE may use that target's
// instructions, and they live in its namespace. No compiler flag is involved, so an inline
// function that the scalar code shares is the same whichever copy the linker keeps.
#pragma once

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include <array>
#include <cmath>
#include <cstdint>

// Inlining the whole kernel into one function is what compiles it for the target. Sanitizers
// would make that function huge, and the calls that remain without it are only slow.
#ifdef __SANITIZE_ADDRESS__
#define REMANENCE_FLATTEN
#else
#define REMANENCE_FLATTEN HWY_FLATTEN
#endif

HWY_BEFORE_NAMESPACE();
namespace remanence::internal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;

// Kernels are compiled without the wide registers, so they could not take an argument in one.
// A copy constructor that is not trivial makes both sides pass these types in memory, in a build
// that does not inline them away.

struct alignas(HWY_MAX_BYTES) Pack {
  hn::Vec<Tag> raw;

  Pack() : Pack(0.0) {}
  Pack(const double x) : raw(hn::Set(Tag(), x)) {}
  explicit Pack(const hn::Vec<Tag> raw) : raw(raw) {}
  Pack(const Pack &other) : raw(other.raw) {}
  Pack &operator=(const Pack &other) { // NOLINT(bugprone-unhandled-self-assignment)
    raw = other.raw;
    return *this;
  }

  static Pack load(const double *const source) { return Pack(hn::LoadU(Tag(), source)); }

  /// Through registers: a wide load of narrow stores would stall until they reach the cache.
  static Pack join(const std::array<double, HWY_LANES(double)> &lanes) {
    return Pack(joined(Tag(), lanes.data()));
  }

private:
  template <typename Part>
  static hn::Vec<Part> joined(const Part part, const double *const lanes) {
    if constexpr (hn::MaxLanes(Part()) == 2) {
      return hn::InterleaveLower(part, hn::Set(part, lanes[0]), hn::Set(part, lanes[1]));
    } else {
      const hn::Half<Part> half;
      return hn::Combine(part, joined(half, lanes + hn::Lanes(half)), joined(half, lanes));
    }
  }
};

struct alignas(sizeof(hn::Mask<Tag>)) PackMask {
  hn::Mask<Tag> raw;

  PackMask() : raw(hn::FirstN(Tag(), 0)) {}
  explicit PackMask(const hn::Mask<Tag> raw) : raw(raw) {}
  PackMask(const PackMask &other) : raw(other.raw) {}
  PackMask &operator=(const PackMask &other) = default;
};

inline void store_lanes(const Pack &x, double *const destination) {
  hn::StoreU(x.raw, Tag(), destination);
}

inline Pack operator-(const Pack &x) {
  return Pack(hn::Neg(x.raw));
}
inline Pack operator+(const Pack &x, const Pack &y) {
  return Pack(hn::Add(x.raw, y.raw));
}
inline Pack operator-(const Pack &x, const Pack &y) {
  return Pack(hn::Sub(x.raw, y.raw));
}
inline Pack operator*(const Pack &x, const Pack &y) {
  return Pack(hn::Mul(x.raw, y.raw));
}
inline Pack operator/(const Pack &x, const Pack &y) {
  return Pack(hn::Div(x.raw, y.raw));
}

inline Pack abs(const Pack &x) {
  return Pack(hn::Abs(x.raw));
}
inline Pack sqrt(const Pack &x) {
  return Pack(hn::Sqrt(x.raw));
}
inline Pack exp(const Pack &x) {
  return Pack(hn::Exp(Tag(), x.raw));
}
inline Pack log(const Pack &x) {
  return Pack(hn::Log(Tag(), x.raw));
}
inline Pack tan(const Pack &x) {
  return Pack(hn::Div(hn::Sin(Tag(), x.raw), hn::Cos(Tag(), x.raw)));
}

inline PackMask operator<(const Pack &x, const Pack &y) {
  return PackMask(hn::Lt(x.raw, y.raw));
}
inline PackMask operator>(const Pack &x, const Pack &y) {
  return y < x;
}
inline PackMask operator<=(const Pack &x, const Pack &y) {
  return PackMask(hn::Le(x.raw, y.raw));
}
inline PackMask operator>=(const Pack &x, const Pack &y) {
  return y <= x;
}
inline PackMask isfinite(const Pack &x) {
  return abs(x) < HUGE_VAL;
}

inline PackMask operator!(const PackMask &x) {
  return PackMask(hn::Not(x.raw));
}
inline PackMask operator&&(const PackMask &x, const PackMask &y) {
  return PackMask(hn::And(x.raw, y.raw));
}
inline PackMask operator||(const PackMask &x, const PackMask &y) {
  return PackMask(hn::Or(x.raw, y.raw));
}
inline PackMask operator!=(const PackMask &x, const PackMask &y) {
  return PackMask(hn::Xor(x.raw, y.raw));
}

inline bool any(const PackMask &mask) {
  return !hn::AllFalse(Tag(), mask.raw);
}
inline bool all(const PackMask &mask) {
  return hn::AllTrue(Tag(), mask.raw);
}

inline unsigned int bits(const PackMask &mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(Tag(), mask.raw, bytes);
  return bytes[0];
}

inline Pack select(const PackMask &mask, const Pack &yes, const Pack &no) {
  return Pack(hn::IfThenElse(mask.raw, yes.raw, no.raw));
}

template <typename Function>
HWY_NOINLINE REMANENCE_FLATTEN auto out_of_line(const Pack &x, const Function &function) {
  return function(x);
}

} // namespace remanence::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
