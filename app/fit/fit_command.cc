#include "app/arguments.h"
#include "app/fit/data.h"
#include "app/fit/fit_errors.h"
#include "app/fit/fit_plots.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/fit/stop/fit.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

FitRequest request_of(const FitOptions &options) {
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

void fit_command(const FitOptions &options) {
  check_outputs({options.output, options.plot},
                {options.data.files.begin(), options.data.files.end()});
  const FitRequest request = request_of(options);
  const std::vector<Measurement> measurements = gather_data(options);
  FitResult result = fit(measurements, request);
  if (!options.data.coercivity.empty() && !is_stop(options.law))
    result.warnings.emplace_back("the errors are against loops constructed from the normal curve, "
                                 "not against measured ones");
  const bool is_hopeless = result.quality == FitQuality::hopeless;
  if (!result.verdict.empty())
    warn(result.verdict);
  for (const std::string &warning : result.warnings)
    warn(warning);

  const std::string errors = errors_as_text(result, measurements),
                    material = to_toml(result.material);
  const std::string headline = result.verdict.empty() ? "" : "# " + result.verdict + "\n";
  if (!options.output.empty() && !is_hopeless) {
    std::string comments = headline;
    for (const std::string &file : options.data.files)
      comments += "# Fitted to " + file_name(file) + "\n";
    for (const std::string_view line : split_lines(errors))
      comments += fmt::format("# {}\n", line);
    for (const std::string &warning : result.warnings)
      comments += "# Warning: " + as_utf8(warning) + "\n";
    write_text(options.output, comments + "\n" + material);
  }
  if (!options.plot.empty())
    write_text(options.plot, to_svg(plots_of(result, measurements)));
  fmt::print("{}", options.json ? to_text(errors_as_json(result, measurements))
                                : headline + material + "\n" + errors);
  if (is_hopeless)
    throw ConvergenceError("the fit is too far from the data to use, so no material is written");
}

} // namespace remanence::internal
