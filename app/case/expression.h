#pragma once

#include "material/io/setting.h"

#include <array>

namespace remanence::internal {

/// A number, a space and a unit, as opposed to an expression.
bool is_quantity(const std::string &text);

/// A formula from a case file, in up to three variables.
class Expression {
public:
  /// Each letter of `variables` names one. Throws InputError, which ends with the `remedy`.
  Expression(const Setting &setting, const std::string &variables, const std::string &remedy);

  double operator()(const std::array<double, 3> &values) const;

private:
  struct Parsed;
  std::shared_ptr<Parsed> parsed;
};

} // namespace remanence::internal
