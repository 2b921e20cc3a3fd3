// Gmsh reads neither a byte-order mark nor UTF-16, so it is given decoded copies of such files.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace remanence::internal {

/// The copies last as long as this does.
class PlainCopies {
public:
  PlainCopies() = default;
  PlainCopies(const PlainCopies &) = delete;
  PlainCopies &operator=(const PlainCopies &) = delete;
  ~PlainCopies();

  /// The file itself if Gmsh can read it, or else a copy. Throws InputError.
  std::filesystem::path of_mesh(const std::filesystem::path &file);
  /// The same for a script, and for the files that it names. A copy keeps its line numbers.
  std::filesystem::path of_script(const std::filesystem::path &file);

  /// With the user's files in place of the copies.
  std::string in_users_terms(std::string message) const;

private:
  std::filesystem::path write_copy(const std::filesystem::path &file, const std::string &text);

  std::filesystem::path folder;
  std::map<std::string, std::string> original_of;
  std::map<std::filesystem::path, std::filesystem::path> scripts; ///< seen so far, and what to read
};

} // namespace remanence::internal
