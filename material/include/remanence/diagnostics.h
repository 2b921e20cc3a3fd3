#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace remanence {

/// Input that cannot be used. The message is one line: the place, the cause and the remedy.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A solve or a point update that found no answer. The message says when and where.
class ConvergenceError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

using WarningHandler = std::function<void(const std::string &)>;

/// Sends warnings to `handler` instead of standard error, and returns the previous handler.
WarningHandler set_warning_handler(WarningHandler handler);

void warn(const std::string &message);

} // namespace remanence
