// What the library's own laws and effects can do beyond the interface of Law.
#pragma once

#include <remanence/internal/frame.h>
#include <remanence/internal/instruction_set.h>
#include <remanence/internal/step.h>

#include <optional>

namespace remanence::internal {

/// A law that can be held to a narrower instruction set, so that the paths can be compared.
class DispatchedLaw : public Law {
public:
  void h_from_b(const Batch &batch) const final { evaluate(Driver::B, batch, widest_supported()); }
  void b_from_h(const Batch &batch) const final { evaluate(Driver::H, batch, widest_supported()); }

  /// False if every instruction set runs the scalar code.
  virtual bool uses_lanes() const = 0;

  /// The processor must support `widest`.
  virtual void evaluate(Driver given, const Batch &batch, InstructionSet widest) const = 0;
};

/// The points at which of_B B + of_H H has a given value.
struct LoadLine {
  double of_B = 1;
  double of_H = 0; ///< H/m

  bool is_plain_B() const { return of_B == 1 && of_H == 0; }
};

/// He = H + alpha (B / mu0 - H). A law that is explicit in it keeps it first in its state, and
/// evaluates B from it for Driver::inner.
struct EffectiveField {
  Vector<3> alpha; ///< along the material's axes
  Frame frame;
  bool has_one_root = false;
};

/// A law that meets a load line at the cost of one update. It spares an effect a solve round the
/// law's own solve.
class LoadLineSolver {
public:
  virtual ~LoadLineSolver() = default;

  /// Like h_from_b, with of_B B + of_H H as the batch's field.
  virtual void meet(const LoadLine &line, const Batch &batch, InstructionSet widest) const = 0;

  /// For any other relation. None if the law has none, or if the given field can fold in it.
  virtual std::optional<EffectiveField> effective_field(Driver /*given*/) const { return {}; }
};

} // namespace remanence::internal
