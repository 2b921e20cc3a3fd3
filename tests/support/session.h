#pragma once

/// Runs the registered tests. Compiled once, since Catch2's runner is slow to build.
/// Cases that read REMANENCE_DATA have the tag [data]; asking for those without it is a skip.
int run_test_session(int argc, char **argv);
