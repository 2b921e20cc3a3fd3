#pragma once

#include <remanence/diagnostics.h>

/// Collects the warnings given while it lives.
class Warnings {
public:
  Warnings()
      : previous(remanence::set_warning_handler(
            [this](const std::string &message) { text += message + "\n"; })) {}
  Warnings(const Warnings &) = delete;
  Warnings &operator=(const Warnings &) = delete;
  ~Warnings() { remanence::set_warning_handler(previous); }

  std::string text;

private:
  remanence::WarningHandler previous;
};
