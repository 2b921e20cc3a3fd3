#include "tests/support/session.h"

int main(int argc, char **argv) {
  return run_test_session(argc, argv);
}
