#include "benchmarks/support/benchmark.h"

#include "material/io/text_file.h"

#include <fmt/format.h>

#include <cmath>

namespace remanence::benchmarks {
namespace {

std::vector<double> difference(std::vector<double> result, const std::vector<double> &reference) {
  if (result.size() != reference.size() || result.empty())
    throw std::runtime_error(
        fmt::format("{} results for {} references", result.size(), reference.size()));
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] -= reference[i];
  return result;
}

void print_row(const std::string &name, double result, const std::string &rest) {
  fmt::print("  {:<58} {:>11.6g}  {}\n", name, result, rest);
  std::fflush(stdout);
}

} // namespace

void Benchmark::heading(const std::string &text) {
  fmt::print("{}\n", text);
}

std::optional<Path> Benchmark::data() {
  std::optional<Path> found = data_folder();
  lacks_data = !found;
  return found;
}

void Benchmark::judge(const std::string &name, const double result, const Excess &excess,
                      const std::string &against, const std::string &remark) {
  judged.insert(name);
  const bool is_met = excess(result) <= 0;
  const auto known = known_misses.find(name);
  std::string verdict = is_met ? "ok" : "MISS", record;
  if (known == known_misses.end()) {
    ++(is_met ? n_passed : n_failed);
  } else if (is_met) {
    ++n_passed;
    record = "; now meets its target, so take it off the known misses";
  } else {
    const bool is_worse = !(excess(result) <= excess(known->second));
    ++(is_worse ? n_failed : n_known);
    verdict = is_worse ? "WORSE" : "KNOWN MISS";
    record = fmt::format("; recorded as {:g}", known->second);
  }
  print_row(
      name, result,
      fmt::format("{:<5} {}{}{}", verdict, against, record, remark.empty() ? "" : "; " + remark));
}

void Benchmark::compare(const std::string &name, const double result, const double reference,
                        const double tolerance, const std::string &remark) {
  judge(
      name, result, [&](double value) { return std::abs(value / reference - 1) - tolerance; },
      fmt::format("reference {:.6g}, error {:+.2g} % of {:g} % allowed", reference,
                  100 * (result / reference - 1), 100 * tolerance),
      remark);
}

void Benchmark::at_most(const std::string &name, const double result, const double limit,
                        const std::string &remark) {
  judge(
      name, result, [&](double value) { return value - limit; }, fmt::format("at most {:g}", limit),
      remark);
}

void Benchmark::at_least(const std::string &name, const double result, const double limit,
                         const std::string &remark) {
  judge(
      name, result, [&](double value) { return limit - value; },
      fmt::format("at least {:g}", limit), remark);
}

void Benchmark::report(const std::string &name, const double result, const std::string &remark) {
  print_row(name, result, "      " + remark);
}

void Benchmark::speed(const std::string &name, const double result, const Range &target,
                      const std::string &remark) {
  const bool is_floor = std::isfinite(target.lower);
  print_row(name, result,
            fmt::format("{:<6}target at {} {:g}{}",
                        result >= target.lower && result <= target.upper ? "met" : "SHORT",
                        is_floor ? "least" : "most", is_floor ? target.lower : target.upper,
                        remark.empty() ? "" : "; " + remark));
}

void Benchmark::save(const std::string &name, const std::vector<Plot> &plots,
                     const unsigned int n_columns) const {
  internal::write_text(folder / (name + ".svg"), to_svg(plots, n_columns));
}

int Benchmark::finish() const {
  unsigned int n_dropped = 0;
  if (runs_measured_part && runs_own_part && !lacks_data)
    for (const auto &[name, recorded] : known_misses)
      if (judged.count(name) == 0) {
        ++n_dropped;
        print_row(name, recorded, "GONE  a known miss that is no longer checked");
      }
  fmt::print("Plots and runs are in {}\n", folder.string());
  if (lacks_data)
    fmt::print("SKIPPED: the comparison with measurements, since REMANENCE_DATA is not set\n");
  if (n_known > 0)
    fmt::print("{} known {}, counted as neither passed nor failed\n", n_known,
               n_known == 1 ? "miss" : "misses");
  fmt::print("{} passed, {} failed\n", n_passed, n_failed + n_dropped);
  if (n_failed + n_dropped > 0)
    return 1;
  return lacks_data ? skipped_status : 0;
}

double peak(const std::vector<double> &values) {
  double largest = 0;
  for (const double value : values)
    if (std::isnan(value) || std::abs(value) > largest)
      largest = std::abs(value);
  return largest;
}

double worst_error(const std::vector<double> &result, const std::vector<double> &reference) {
  return peak(difference(result, reference)) / peak(reference);
}

double rms_error(const std::vector<double> &result, const std::vector<double> &reference) {
  double sum = 0;
  for (const double error : difference(result, reference))
    sum += error * error;
  return std::sqrt(sum / static_cast<double>(result.size())) / peak(reference);
}

} // namespace remanence::benchmarks
