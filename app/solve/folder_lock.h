// Keeps a second run out of an output folder. The lock is the system's, on the file `.lock`, so it
// ends with its process however that ends. The file stays: removing it could let two runs in.
#pragma once

#include <filesystem>

namespace remanence::internal {

class FolderLock {
public:
  explicit FolderLock(const std::filesystem::path &folder) : file(folder / ".lock") {}
  FolderLock(const FolderLock &) = delete;
  FolderLock &operator=(const FolderLock &) = delete;
  ~FolderLock();

  /// Throws InputError if another process has it. Warns if the file system has no locks.
  void take();
  /// The same if a run has used this folder before. It makes no file.
  void take_if_present();

private:
  void lock() const;

  std::filesystem::path file;
  int descriptor = -1;
};

} // namespace remanence::internal
