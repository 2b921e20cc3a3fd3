#include "app/solve/folder_lock.h"

#include <remanence/diagnostics.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <fstream>

namespace remanence::internal {
namespace {

std::string describe_this_process() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const char *const job = std::getenv("SLURM_JOB_ID");
  return fmt::format("process {} on {}{}\n", getpid(), host.data(),
                     job == nullptr ? "" : fmt::format(", Slurm job {}", job));
}

} // namespace

FolderLock::~FolderLock() {
  if (descriptor >= 0)
    close(descriptor);
}

void FolderLock::take() {
  if (descriptor >= 0)
    return;
  descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0)
    throw InputError(fmt::format("{}: cannot write this file ({}); give --output a writable folder",
                                 file.string(), std::generic_category().message(errno)));
  lock();
}

void FolderLock::take_if_present() {
  descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor >= 0)
    lock();
}

void FolderLock::lock() const {
  // Not flock(), which a forked child would keep, and which some file systems keep to one node.
  struct flock whole {};
  whole.l_type = F_WRLCK;
  whole.l_whence = SEEK_SET;
  if (fcntl(descriptor, F_SETLK, &whole) == 0) {
    // This only serves the message below, so a failure does no harm.
    if (const std::string holder = describe_this_process();
        ftruncate(descriptor, 0) == 0 && write(descriptor, holder.data(), holder.size()) > 0)
      fsync(descriptor);
    return;
  }
  const int error = errno;
  const std::string folder = file.parent_path().string();
  if (error != EACCES && error != EAGAIN) {
    warn(fmt::format("{}: this folder cannot be locked ({}), so nothing keeps a second run out of "
                     "it; see that none uses it",
                     folder, std::generic_category().message(error)));
    return;
  }
  std::string holder;
  std::getline(std::ifstream(file), holder);
  throw InputError(fmt::format("{}: another run is using this folder ({}); wait for it, stop it, "
                               "or give another --output. If its machine has crashed, delete {}",
                               folder, holder.empty() ? "it has just started" : holder,
                               file.string()));
}

} // namespace remanence::internal
