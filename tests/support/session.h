#pragma once

/// Runs the registered tests. Compiled once, since Catch2's runner is slow to build.
int run_test_session(int argc, char **argv);
