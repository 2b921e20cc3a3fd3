// Loading deal.II, Gmsh, MPI and the 200 libraries behind them takes longer than most commands do.
// So main.cc is built twice: `remanence` without them, and `remanence-solver` with them.
#pragma once

namespace remanence::internal {

/// Turns this process into the `remanence-solver` beside its program, with the same arguments. It
/// keeps its id, which launchers and signals go by. Returns an exit status only if that fails.
int hand_over_to_solver(char **argv);

} // namespace remanence::internal
