// Any history of H or of B, from a table.
#pragma once

#include "material/io/columns.h"
#include "material/loops/loop.h"

namespace remanence::internal {

struct FieldPath {
  bool is_B = false;
  unsigned int n_components = 1;
  std::vector<double> times; ///< empty for a quasi-static path
  std::vector<MaterialPoint::Field> fields;
};

/// Columns H or Hx, Hy, Hz, or else the same of B; and t if there is one. Throws InputError.
FieldPath parse_path(const std::string &text, const std::string &name, const TableOptions &options);

/// The first point is reached slowly from the demagnetised state.
Loop follow_path(const std::shared_ptr<const Law> &law, const FieldPath &path);

} // namespace remanence::internal
