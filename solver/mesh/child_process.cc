#include "solver/mesh/child_process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

namespace remanence::internal {
namespace {

/// Reads or writes all of the bytes. False if the other end has gone.
template <typename Transfer>
bool transfer_all(const Transfer &transfer, const int descriptor, void *data, std::size_t size) {
  for (char *next = static_cast<char *>(data); size > 0;) {
    const ssize_t done = transfer(descriptor, next, size);
    if (done < 0 && errno == EINTR)
      continue;
    if (done <= 0)
      return false;
    next += done;
    size -= done;
  }
  return true;
}

/// The handlers that the child inherits would print a stack, or clean up the parent's MPI.
void detach_from_parent() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  for (const int number : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV})
    std::signal(number, SIG_DFL);
  std::atexit([] { _exit(EXIT_FAILURE); });
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, stream);
}

[[noreturn]] void be_child(const std::function<std::string()> &work, const int to_parent) {
  detach_from_parent();
  try {
    std::string result = work();
    std::size_t size = result.size();
    transfer_all(write, to_parent, &size, sizeof size);
    transfer_all(write, to_parent, result.data(), size);
  } catch (...) {
    std::abort(); // or it would go on as a second parent
  }
  _exit(EXIT_SUCCESS);
}

} // namespace

ChildOutcome run_in_child(const std::function<std::string()> &work) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    throw std::system_error(errno, std::generic_category());
  const auto [from_child, to_parent] = ends;
  fcntl(to_parent, F_SETFD, FD_CLOEXEC);
  const pid_t child = fork();
  const int fork_error = errno;
  if (child == 0) {
    close(from_child);
    be_child(work, to_parent);
  }
  close(to_parent);
  ChildOutcome outcome;
  if (std::size_t size = 0; transfer_all(read, from_child, &size, sizeof size))
    if (std::string result(size, '\0'); transfer_all(read, from_child, result.data(), size))
      outcome.result = std::move(result);
  close(from_child);
  if (child < 0)
    throw std::system_error(fork_error, std::generic_category());
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  outcome.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return outcome;
}

} // namespace remanence::internal
