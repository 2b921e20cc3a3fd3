#include "app/fit/fit_command.h"

#include "app/arguments.h"
#include "app/fit/fit_plots.h"
#include "app/json.h"
#include "material/commands/fit.h"
#include "material/commands/fit_errors.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

namespace remanence::internal {

void fit_command(const FitOptions &options) {
  check_outputs({options.output, options.plot},
                {options.data.files.begin(), options.data.files.end()});
  const auto [measurements, result, report, file] = run_fit(options);
  const bool is_hopeless = result.quality == FitQuality::hopeless;
  if (!options.output.empty() && !is_hopeless)
    write_text(options.output, file);
  if (!options.plot.empty())
    write_text(options.plot, to_svg(plots_of(result, measurements)));
  fmt::print("{}", options.json ? to_text(errors_as_json(result, measurements)) : report);
  if (is_hopeless)
    throw ConvergenceError("the fit is too far from the data to use, so no material is written");
}

} // namespace remanence::internal
