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

void Benchmark::judge(const std::string &name, const double result, const bool passed,
                      const std::string &against, const std::string &remark) {
  ++(passed ? n_passed : n_failed);
  print_row(name, result,
            fmt::format("{:<6}{}{}", passed ? "ok" : "MISS", against,
                        remark.empty() ? "" : "; " + remark));
}

void Benchmark::compare(const std::string &name, const double result, const double reference,
                        const double tolerance, const std::string &remark) {
  const double error = result / reference - 1;
  judge(name, result, std::abs(error) <= tolerance,
        fmt::format("reference {:.6g}, error {:+.2g} % of {:g} % allowed", reference, 100 * error,
                    100 * tolerance),
        remark);
}

void Benchmark::at_most(const std::string &name, const double result, const double limit,
                        const std::string &remark) {
  judge(name, result, result <= limit, fmt::format("at most {:g}", limit), remark);
}

void Benchmark::at_least(const std::string &name, const double result, const double limit,
                         const std::string &remark) {
  judge(name, result, result >= limit, fmt::format("at least {:g}", limit), remark);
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
  fmt::print("Plots and runs are in {}\n{} passed, {} failed\n", folder.string(), n_passed,
             n_failed);
  return n_failed == 0 ? 0 : 1;
}

std::optional<Path> data_folder() {
  if (const char *const folder = std::getenv("REMANENCE_DATA"); folder != nullptr && *folder != 0)
    return folder;
  Benchmark::heading("The comparison with measurements is skipped: REMANENCE_DATA is not set");
  return std::nullopt;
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
