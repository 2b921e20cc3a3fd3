#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.h"

#include "benchmarks/support/data_folder.h"
#include "tests/support/session.h"

#include <iostream>

int run_test_session(int argc, char **argv) {
  using namespace remanence::benchmarks;
  const auto mentions = [&](const std::string_view filter) {
    return std::any_of(argv + 1, argv + argc, [&](const std::string_view argument) {
      return argument.find(filter) != std::string_view::npos;
    });
  };
  bool has_data = false;
  try {
    has_data = data_folder().has_value();
  } catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
  if (mentions("~[data]")) {
    // An untagged case that reads the folder then fails, where it would pass by returning early.
    setenv("REMANENCE_DATA", "/a test that reads REMANENCE_DATA needs the tag [data]", 1);
  } else if (mentions("[data]") && !has_data) {
    std::cout << "SKIPPED: REMANENCE_DATA is not set\n";
    return skipped_status;
  }
  // Catch2 returns the number of failures, which might be the status of a skip.
  return Catch::Session().run(argc, argv) == 0 ? 0 : 1;
}
