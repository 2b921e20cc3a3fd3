#include "plugin/checkpoint/block_file.h"

#include "material/io/text_file.h"
#include "plugin/checkpoint/words.h"

#include <remanence/diagnostics.h>

#include <boost/crc.hpp>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <optional>
#include <utility>

namespace remanence::internal {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t magic = 0x0A54504B434D4552; // "REMCKPT\n"
constexpr std::uint64_t format_version = 1;
/// The magic word, the version, and the number of words before the header's checksum.
constexpr std::size_t preamble_size = 3;
constexpr std::size_t max_header_words = (std::size_t{1} << 30U) / word_size;

std::uint64_t checksum(const Words &words) {
  boost::crc_32_type crc;
  crc.process_bytes(words.data(), words.size() * word_size);
  return crc.checksum();
}

Words read_words(const fs::path &file, const std::size_t first_word, const std::size_t count) {
  Words words(count);
  if (!std::ifstream(file, std::ios::binary)
           .seekg(static_cast<std::streamoff>(first_word * word_size))
           .read(reinterpret_cast<char *>(words.data()),
                 static_cast<std::streamsize>(count * word_size)))
    refuse_as_damaged(file, "it ends early");
  return words;
}

/// Everything before the header's checksum, verified.
Words read_head(const fs::path &file, const std::size_t n_words) {
  if (n_words == 0 || read_words(file, 0, 1)[0] != magic)
    throw InputError(file.string() + ": this is not a checkpoint; name one that Remanence wrote");
  const std::uint64_t size = read_words(file, 0, preamble_size).back();
  if (size < preamble_size || size >= std::min(n_words, max_header_words))
    refuse_as_damaged(file, "it ends early");
  Words head = read_words(file, 0, size);
  if (checksum(head) != read_words(file, size, 1)[0])
    refuse_as_damaged(file, "its header fails the checksum");
  if (head[1] != format_version)
    throw InputError(fmt::format("{}: this checkpoint is in format {}, and this release reads {}; "
                                 "upgrade Remanence",
                                 file.string(), head[1], format_version));
  return head;
}

/// The file that will replace `file`, which one process writes from start to end. It is removed
/// unless it is published. Throws InputError, naming `file`, at the first call that fails.
class Draft {
public:
  explicit Draft(const fs::path &file)
      : file(file), path(file.string() + ".part"),
        descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
    check(descriptor >= 0);
  }
  Draft(const Draft &) = delete;
  Draft &operator=(const Draft &) = delete;
  ~Draft() {
    if (descriptor >= 0)
      close(descriptor);
    if (!is_published)
      unlink(path.c_str());
  }

  void append(const Words &words) const {
    const auto *const bytes = reinterpret_cast<const char *>(words.data());
    for (std::size_t done = 0, size = words.size() * word_size; done < size;) {
      const ssize_t count = write(descriptor, bytes + done, size - done);
      check(count > 0 || errno == EINTR);
      done += std::max<ssize_t>(count, 0);
    }
  }

  /// Only if the disk gives back the `head` that was written, and the blocks of its `table`.
  void publish(const Words &head, const Words &table) {
    check(fsync(descriptor) == 0);
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED); // or the cache would answer for the disk
#endif
    check(close(std::exchange(descriptor, -1)) == 0); // NFS may report a full disk only here
    if (!reads_back(head, table))
      fail("it does not read back as it was written", "have the file system checked");
    check(std::rename(path.c_str(), file.c_str()) == 0);
    is_published = true;
    flush_to_disk(absolute(file).parent_path());
  }

private:
  bool reads_back(const Words &head, const Words &table) const {
    std::ifstream stream(path, std::ios::binary);
    Words words;
    const auto read_next = [&](const std::size_t count) {
      words.resize(count);
      return stream
          .read(reinterpret_cast<char *>(words.data()),
                static_cast<std::streamsize>(count * word_size))
          .good();
    };
    bool agrees = read_next(head.size()) && words == head;
    for (std::size_t i = 0; agrees && i < table.size(); i += 2)
      agrees = read_next(table[i]) && checksum(words) == table[i + 1];
    return agrees && stream.peek() == EOF;
  }

  void check(const bool succeeded) const {
    if (!succeeded)
      fail(std::generic_category().message(errno), "make room");
  }

  [[noreturn]] void fail(const std::string &cause, const char *remedy) const {
    throw InputError(fmt::format("{}: cannot write this checkpoint ({}); {}, or choose another "
                                 "folder. Any earlier one is untouched",
                                 file.string(), cause, remedy));
  }

  fs::path file, path;
  int descriptor;
  bool is_published = false;
};

} // namespace

void refuse_as_damaged(const fs::path &file, const std::string &evidence) {
  throw InputError(
      fmt::format("{}: this checkpoint is damaged ({}); restore a copy, or start again",
                  file.string(), evidence));
}

void write_blocks(const fs::path &file, const BlockFile &content, MPI_Comm communicator) {
  // Each rank sums its own blocks, so the checksums cover their way to rank 0 too.
  Words own_table, table, head;
  for (const Words &block : content.blocks)
    own_table.insert(own_table.end(), {block.size(), checksum(block)});
  funnel(communicator, {own_table},
         [&](const Words &part) { table.insert(table.end(), part.begin(), part.end()); });

  std::optional<Draft> draft;
  on_root(communicator, [&] {
    head = {magic, format_version, 0};
    put(head, table);
    put(head, content.header);
    if ((head[2] = head.size()) >= max_header_words)
      throw InputError(file.string() + ": the notes exceed 1 GiB, the limit; keep fewer");
    head.push_back(checksum(head));
    draft.emplace(file).append(head);
  });
  funnel(communicator, content.blocks, [&](const Words &block) { draft->append(block); });
  on_root(communicator, [&] { draft->publish(head, table); });
}

BlockFile read_blocks(const fs::path &file, MPI_Comm communicator) {
  BlockFile content;
  on_all_ranks(communicator, [&] {
    const std::uintmax_t n_bytes = checked_size(file, UINTMAX_MAX);
    const Words head = read_head(file, n_bytes / word_size);
    Words table;
    try {
      WordReader reader(head);
      for (std::size_t i = 0; i < preamble_size; ++i)
        reader.word();
      reader.get(table);
      reader.get(content.header);
    } catch (const std::out_of_range &) {
      refuse_as_damaged(file, "its header is malformed");
    }
    std::size_t next_word = head.size() + 1;
    for (std::size_t block = 0; block < table.size() / 2; next_word += table[2 * block++]) {
      if (table[2 * block] > n_bytes / word_size - next_word)
        refuse_as_damaged(file, "it ends early");
      if (static_cast<int>(block) % n_ranks_of(communicator) == rank_of(communicator) &&
          checksum(content.blocks.emplace_back(read_words(file, next_word, table[2 * block]))) !=
              table[2 * block + 1])
        refuse_as_damaged(file, fmt::format("block {} fails the checksum", block));
    }
    if (next_word * word_size != n_bytes)
      refuse_as_damaged(file, "it goes on after its last block");
  });
  return content;
}

} // namespace remanence::internal
