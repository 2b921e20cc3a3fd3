#include "app/case/waveform.h"

#include "app/case/expression.h"
#include "app/case/quadrature.h"
#include "material/core/names.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Integrals are held to a share of at least this, since terms that cancel leave only rounding.
constexpr double least_voltage = 0.01;

bool names_a_table(const std::string &text) {
  const std::string extension = lower_case(std::filesystem::path(text).extension().string());
  return extension.size() > 3 &&
         extension.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1) == std::string::npos;
}

} // namespace

Waveform::Waveform(const Setting &setting, const Column &value) : setting(setting) {
  if (setting.is_table() || setting.is_list() ||
      (setting.is_text() && names_a_table(setting.text()))) {
    read_table(value);
  } else if (setting.is_text() && !is_quantity(setting.text())) {
    read_expression();
  } else {
    const double constant = setting.quantity(value.unit);
    source = constant;
    function = [constant](double /*time*/) { return constant; };
  }
}

Waveform::Waveform(const Setting &setting, const double peak, const double frequency,
                   const double phase)
    : setting(setting), function([=](const double time) {
        return peak * std::cos(2 * pi * frequency * time + phase);
      }),
      source(fmt::format("{} * cos(2 * pi * {} * t + {})", peak, frequency, phase)) {}

void Waveform::read_table(const Column &value) {
  Value::Columns table = setting.table({{"t", "s"}, value}, true);
  const std::vector<double> &times = table[0];
  if (times.size() < 2)
    setting.fail("give two or more rows of time and value");
  if (const auto fall = std::adjacent_find(times.begin(), times.end(), std::greater<>());
      fall != times.end())
    setting.fail(fmt::format("time goes from {:g} to {:g} s at data row {}; make it rise", fall[0],
                             fall[1], fall - times.begin() + 2));
  source = table;
  if (const auto given = setting.is_table() ? setting.find("period") : std::nullopt) {
    period = given->quantity("s", Range::above(0));
    const double gap = times.front() + period - times.back();
    if (gap > 2 * (times.back() - times.end()[-2]) + 1e-9 * period)
      given->fail(fmt::format("the table covers only {:g} s; give it one whole period",
                              times.back() - times.front()));
    if (gap > 1e-9 * period)
      for (std::vector<double> &column : table)
        column.push_back(column.front() + (&column == &times ? period : 0));
  }
  rows = std::make_shared<const TimeTable>(table[0], table[1], period);
  function = [rows = rows, place = setting](const double time) {
    if (!rows->covers(time))
      place.fail(fmt::format("the table runs from {:g} to {:g} s, but the run needs t = {:g} s; "
                             "extend it, or shorten time.end",
                             rows->first_time(), rows->last_time(), time));
    return (*rows)(time);
  };
}

void Waveform::read_expression() {
  const Expression expression(setting, "t",
                              "write an expression in t such as \"8 * sin(2 * pi * 50 * t)\", a "
                              "number, or the name of a .csv file");
  source = setting.text();
  function = [expression](const double time) { return expression({time}); };
}

double Waveform::operator()(const double time) const {
  const double value = function(time);
  if (!std::isfinite(value))
    setting.fail(fmt::format("it is {} at t = {:g} s; make it finite from t = 0 to time.end",
                             std::isnan(value) ? "NaN" : "infinite", time));
  return value;
}

void Waveform::prepare_integrals(const double end_time, const double time_step) {
  constexpr int fewest_panels = 512, most_panels = 1 << 16; // in a step
  if (!std::holds_alternative<std::string>(source))
    return;
  int n_panels = fewest_panels;
  for (const double share : {0.0, 0.37, 1.0}) {
    const double from = share * (end_time - time_step), to = std::min(from + time_step, end_time);
    // Pulses of both signs could be lost without changing the plain integral.
    const auto size = [&](double time) { return std::abs((*this)(time)) + 0.5 * (*this)(time); };
    const auto with = [&](int count) {
      return integrate_with_jumps(size, from, to, count, least_voltage).value_or(std::nan(""));
    };
    // Twice the panels that would do, since other steps meet the pulses at other places.
    for (const double best = with(most_panels);
         n_panels < most_panels &&
         !(std::abs(with(n_panels / 2) - best) <= 1e-6 * (best + least_voltage * time_step));)
      n_panels *= 2;
  }
  panels_per_second = n_panels / time_step;
}

double Waveform::integral(const double from, const double to) const {
  if (rows)
    return rows->integral(from, to);
  const int n_panels = 1 + static_cast<int>(panels_per_second * (to - from));
  if (const auto result = integrate_with_jumps(std::cref(*this), from, to, n_panels, least_voltage))
    return *result;
  setting.fail(fmt::format("it changes thousands of times between t = {:g} and {:g} s, within one "
                           "step; take more time.steps, or give its mean",
                           from, to));
}

void Waveform::check_sampling(const double end_time, const unsigned int n_steps) const {
  double seen = std::abs(function(0)), between = 0;
  for (unsigned int step = 1; step <= n_steps; ++step) {
    seen = std::max(seen, std::abs(function(end_time * step / n_steps)));
    for (const double share : {0.15, 0.382, 0.5, 0.618, 0.87}) // uneven, so as not to alias too
      between = std::max(between, std::abs(function(end_time * (step - share) / n_steps)));
  }
  if (between > 1.1 * seen)
    warn(fmt::format(
        "{}: it reaches {:.3g} between steps, but only {:.3g} at them; take more time.steps",
        setting.place(), between, seen));
}

nlohmann::ordered_json Waveform::to_json() const {
  const auto json =
      std::visit([](const auto &content) { return nlohmann::ordered_json(content); }, source);
  return period > 0 ? nlohmann::ordered_json{{"table", json}, {"period", period}} : json;
}

} // namespace remanence::internal
