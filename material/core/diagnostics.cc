#include <remanence/diagnostics.h>

#include <iostream>
#include <utility>

namespace remanence {
namespace {

WarningHandler &current_handler() {
  static WarningHandler handler = [](const std::string &message) {
    static const std::ios_base::Init streams; // a static initialiser may warn before they exist
    std::cerr << "warning: " << message << '\n';
  };
  return handler;
}

} // namespace

WarningHandler set_warning_handler(WarningHandler handler) {
  return std::exchange(current_handler(), std::move(handler));
}

void warn(const std::string &message) {
  if (current_handler())
    current_handler()(message);
}

} // namespace remanence
