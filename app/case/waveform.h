#pragma once

#include "app/case/time_table.h"
#include "material/io/setting.h"

#include <nlohmann/json_fwd.hpp>

#include <functional>

namespace remanence::internal {

/// A function of time from a case file: a constant, an expression in t, or a table.
class Waveform {
public:
  /// Throws InputError. `value` names the quantity and its SI unit.
  Waveform(const Setting &setting, const Column &value);
  /// peak * cos(2 pi frequency t + phase), which `setting` asked for.
  Waveform(const Setting &setting, double peak, double frequency, double phase);

  /// Throws InputError where it has no finite value.
  double operator()(double time) const;
  /// Samples an expression as densely as its narrowest pulses need, in steps of this length.
  void prepare_integrals(double end_time, double time_step);
  /// Through every jump and pulse between the two times. Throws InputError.
  double integral(double from, double to) const;

  /// Warns if the steps cut off its peaks, which a material with memory would have felt.
  void check_sampling(double end_time, unsigned int n_steps) const;

  std::string place() const { return setting.place(); }
  /// For the record of the resolved input.
  nlohmann::ordered_json to_json() const;

private:
  void read_table(const Column &value);
  void read_expression();

  Setting setting;
  double period = 0;
  double panels_per_second = 0;
  std::function<double(double)> function;
  std::shared_ptr<const TimeTable> rows; ///< if it is a table
  std::variant<double, std::string, Value::Columns> source;
};

} // namespace remanence::internal
