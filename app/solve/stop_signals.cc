#include "app/solve/stop_signals.h"

#include "parallel/collective.h"

#include <atomic>
#include <csignal>

namespace remanence::internal {
namespace {

/// Atomic, since one of MPI's threads may be the one that gets the signal.
std::atomic<bool> has_been_signalled{false};

} // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { has_been_signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGUSR1})
    sigaction(signal, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN); // a limit on file size then fails a write, with a message
}

bool is_asked_to_stop(MPI_Comm communicator) {
  return on_any_rank(communicator, has_been_signalled);
}

} // namespace remanence::internal
