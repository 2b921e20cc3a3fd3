#include "app/arguments.h"
#include "app/fit/fit_command.h"
#include "app/fit/fit_plots.h"
#include "app/report/escape.h"
#include "material/commands/fit_data.h"
#include "material/commands/quantity.h"
#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {

void construct_command(const ConstructOptions &options) {
  const std::string &file = options.data.files.at(0);
  check_outputs({options.output, options.plot}, {file});
  const Measurement measurement = read_data_file(file, options.data);
  if (measurement.normal_curve.H.empty())
    throw InputError(file +
                     ": this is not a normal curve; give rising points of H and B from the origin");
  std::vector<double> amplitudes;
  amplitudes.reserve(options.amplitudes.size());
  for (const std::string &amplitude : options.amplitudes)
    amplitudes.push_back(positive_quantity("--amplitudes", amplitude, "A/m"));

  std::string table = csv_header({"loop", "H_A_per_m", "B_T"});
  Plot plot{"Loops constructed from " + std::filesystem::path(file).filename().string(), "H (A/m)",
            "B (T)"};
  for (const MeasuredLoop &loop : constructed_loops(measurement, options.data, amplitudes)) {
    const Series &series =
        plot.series.emplace_back(whole_loop(loop.falling, "", Series::Style::line, 0));
    for (std::size_t i = 0; i < series.x.size(); ++i)
      if (!std::isnan(series.x[i]))
        table += csv_row({static_cast<double>(plot.series.size()), series.x[i], series.y[i]});
  }
  plot.series.push_back({"normal curve", measurement.normal_curve.H, measurement.normal_curve.B,
                         Series::Style::dots, 1});
  if (options.output.empty())
    fmt::print("{}", table);
  else
    write_text(options.output, table);
  if (!options.plot.empty())
    write_text(options.plot, to_svg({plot}));
}

} // namespace remanence::internal
