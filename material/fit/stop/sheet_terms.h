// The fields of effects/sheet.h over one settled period, apart for each constant that is fitted.
#pragma once

#include "material/effects/sheet.h"
#include "material/fit/stop/cycle.h"

namespace remanence::internal {

/// The keys in which the field is linear.
inline constexpr std::array<const char *, 4> sheet_unknowns = {"excess", "excess_rise", "eddy_rise",
                                                               "viscosity"};

/// A field in A/m or a loss in J/m^3: `known`, plus each of `sheet_unknowns` times its entry.
struct SheetTerms {
  double known = 0;
  std::array<double, sheet_unknowns.size()> per_unit = {};

  void add(double weight, const SheetTerms &other);
};

class SheetCycle {
public:
  /// Of `sheet`, only the drag and the skin constants count.
  SheetCycle(const Sheet &sheet, Flux flux, double frequency);

  SheetTerms loss() const { return total; }
  SheetTerms field(double B, bool is_rising) const;

private:
  Flux flux;
  std::vector<SheetTerms> fields;
  SheetTerms total;
};

} // namespace remanence::internal
