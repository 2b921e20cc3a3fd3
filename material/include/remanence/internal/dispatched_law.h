// What the library's own laws and effects can do beyond the interface of Law.
#pragma once

#include <remanence/internal/instruction_set.h>
#include <remanence/internal/step.h>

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

/// A law that meets a load line at the cost of one update. It spares an effect a solve round the
/// law's own solve.
class LoadLineSolver {
public:
  virtual ~LoadLineSolver() = default;

  /// Like h_from_b, with of_B B + of_H H as the batch's field.
  virtual void meet(const LoadLine &line, const Batch &batch, InstructionSet widest) const = 0;
};

} // namespace remanence::internal
