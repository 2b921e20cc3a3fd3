#pragma once

#include "material/io/setting.h"

#include <nlohmann/json_fwd.hpp>

#include <functional>

namespace remanence::internal {

/// A function of time from a case file: a constant, an expression in t, or a table.
class Waveform {
public:
  /// Throws InputError. `value` names the quantity and its SI unit.
  Waveform(const Setting &setting, const Column &value);

  /// Throws InputError where it has no finite value.
  double operator()(double time) const;

  /// Warns if the steps cut off its peaks, which a material with memory would have felt.
  void check_sampling(double end_time, unsigned int n_steps) const;

  /// For the record of the resolved input.
  nlohmann::ordered_json to_json() const;

private:
  void read_table(const Column &value);
  void read_expression();

  Setting setting;
  double period = 0;
  std::function<double(double)> function;
  std::variant<double, std::string, Value::Columns> source;
};

} // namespace remanence::internal
