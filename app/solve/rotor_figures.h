// A rotor's torque, for the summary, the report and the terminal. All are empty without a rotor.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

Json rotor_json(const Record &record);
std::string rotor_html(const Record &record);
std::string rotor_text(const Record &record);

} // namespace remanence::internal
