#include "app/solve/rotor_figures.h"

#include "app/report/plot.h"
#include "app/solve/loss_figures.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

struct TorqueFigures {
  double mean, ripple;
};

/// Over the last whole period. Each row stands for the step that it ends, which for a torque that
/// repeats is the trapezoid rule.
std::optional<TorqueFigures> torque_figures(const Record &record) {
  const std::optional<Stretch> period = last_period(record);
  if (!record.input.model.rotor || !period)
    return std::nullopt;
  constexpr double sliver = 1e-6; // of a step
  double sum = 0, lowest = HUGE_VAL, highest = -HUGE_VAL;
  for (std::size_t row = 0; row < record.rows.size(); ++row) {
    const auto start = static_cast<double>(row);
    const double share = std::min(start + 1, period->to) - std::max(start, period->from),
                 torque = record.rows[row].observed.rotor_torque;
    if (share < sliver)
      continue;
    sum += share * torque;
    lowest = std::min(lowest, torque);
    highest = std::max(highest, torque);
  }
  return TorqueFigures{sum / (period->to - period->from), highest - lowest};
}

} // namespace

Json rotor_json(const Record &record) {
  const std::optional<TorqueFigures> figures = torque_figures(record);
  if (!figures)
    return Json::object();
  return {{"rotor", {{"mean_torque_Nm", figures->mean}, {"torque_ripple_Nm", figures->ripple}}}};
}

std::string rotor_text(const Record &record) {
  const std::optional<TorqueFigures> figures = torque_figures(record);
  return figures ? fmt::format("Torque on the rotor in the last period: {:.5g} N m on average, and "
                               "{:.3g} N m from peak to peak\n",
                               figures->mean, figures->ripple)
                 : "";
}

std::string rotor_html(const Record &record) {
  if (!record.input.model.rotor || record.rows.empty())
    return "";
  Series torque{""}, angle{""};
  for (std::size_t row = record.first_reported_row(); row < record.rows.size(); ++row) {
    torque.add(record.rows[row].time, record.rows[row].observed.rotor_torque);
    angle.add(record.rows[row].time, record.rows[row].loads.angle * 180 / pi);
  }
  if (record.rows.size() == 1)
    torque.style = angle.style = Series::Style::dots;
  const std::string text = rotor_text(record);
  return "<h2>Rotor</h2>\n" + (text.empty() ? "" : "<p>" + text + "</p>\n") +
         to_svg({{"Torque, anticlockwise", "t (s)", "T (N m)", {torque}}}) +
         to_svg({{"Angle", "t (s)", "degrees", {angle}}});
}

} // namespace remanence::internal
