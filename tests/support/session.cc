#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.h"

#include "tests/support/session.h"

int run_test_session(int argc, char **argv) {
  return Catch::Session().run(argc, argv);
}
