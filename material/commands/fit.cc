#include "material/commands/fit.h"

#include "material/catalogue/registry.h"
#include "material/commands/fit_data.h"
#include "material/commands/fit_errors.h"
#include "material/core/names.h"
#include "material/fit/stop/fit.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

FitRequest request_of(const FitInputs &options) {
  const LawDescription &law = find_law(options.law);
  std::vector<std::string> assignments = options.fixed;
  if (!options.form.empty())
    assignments.push_back("form=" + options.form);
  if (!options.anhysteretic.empty())
    assignments.push_back("anhysteretic=" + options.anhysteretic);
  const Setting fixed = Setting::parse("", "fit", assignments);
  fixed.allow_only(names_of(law.parameters));
  for (const char *key : {"axis", "second_axis", "kappa_axis", "table"})
    if (const auto setting = fixed.find(key))
      setting->fail("a fit has no use for it; set it in the material file afterwards");

  FitRequest request{{law.name, read_parameters(law, fixed)}};
  for (const std::string &text : options.bounds) {
    const std::size_t equals = text.find('='), colon = text.find(':');
    const auto parameter =
        std::find_if(law.parameters.begin(), law.parameters.end(),
                     [&](const Parameter &p) { return p.name == text.substr(0, equals); });
    if (colon == std::string::npos || equals > colon || parameter == law.parameters.end())
      throw InputError("--bounds " + quote(text) +
                       ": write KEY=LOW:HIGH, with a parameter of the law, as in c=0.1:0.5");
    const auto end = [&](const std::string &number, double open) {
      try {
        return number.empty() ? open : parse_quantity(number, parameter->unit);
      } catch (const InputError &error) {
        throw InputError("--bounds " + quote(text) + ": " + error.what());
      }
    };
    request.bounds[parameter->name] =
        Range::between(end(text.substr(equals + 1, colon - equals - 1), -HUGE_VAL),
                       end(text.substr(colon + 1), HUGE_VAL));
  }
  return request;
}

} // namespace

FinishedFit run_fit(const FitInputs &options) {
  const FitRequest request = request_of(options);
  std::vector<Measurement> measurements = gather_data(options);
  FitResult result = fit(measurements, request);
  if (!options.data.coercivity.empty() && !is_stop(options.law))
    result.warnings.emplace_back("the errors are against loops constructed from the normal curve, "
                                 "not against measured ones");
  if (!result.verdict.empty())
    warn(result.verdict);
  for (const std::string &warning : result.warnings)
    warn(warning);

  const std::string errors = errors_as_text(result, measurements),
                    material = to_toml(result.material);
  const std::string headline = result.verdict.empty() ? "" : "# " + result.verdict + "\n";
  std::string comments = headline;
  for (const std::string &file : options.data.files)
    comments += "# Fitted to " + file_name(file) + "\n";
  for (const std::string_view line : split_lines(errors))
    comments += fmt::format("# {}\n", line);
  for (const std::string &warning : result.warnings)
    comments += "# Warning: " + as_utf8(warning) + "\n";
  return {std::move(measurements), std::move(result), headline + material + "\n" + errors,
          comments + "\n" + material};
}

} // namespace remanence::internal
