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

/// Throws InputError, naming `file`, at the first call that fails.
class Draft {
public:
  Draft(const fs::path &file, const int flags)
      : file(file), descriptor(open(path_of(file).c_str(), O_WRONLY | O_CLOEXEC | flags, 0666)) {
    check(descriptor >= 0);
  }
  Draft(const Draft &) = delete;
  Draft &operator=(const Draft &) = delete;
  ~Draft() { close(descriptor); }

  static fs::path path_of(const fs::path &file) { return file.string() + ".part"; }

  void write(const Words &words, const std::size_t first_word) const {
    const auto *const bytes = reinterpret_cast<const char *>(words.data());
    for (std::size_t done = 0, size = words.size() * word_size; done < size;) {
      const ssize_t count = pwrite(descriptor, bytes + done, size - done,
                                   static_cast<off_t>(first_word * word_size + done));
      check(count > 0 || errno == EINTR);
      done += std::max<ssize_t>(count, 0);
    }
  }

  void flush() const { check(fsync(descriptor) == 0); }

  void publish() const {
    check(std::rename(path_of(file).c_str(), file.c_str()) == 0);
    flush_to_disk(absolute(file).parent_path());
  }

private:
  void check(const bool succeeded) const {
    if (!succeeded)
      throw InputError(fmt::format("{}: cannot write this checkpoint ({}); make room, or choose a "
                                   "writable folder. Any earlier one is untouched",
                                   file.string(), std::generic_category().message(errno)));
  }

  const fs::path &file;
  int descriptor;
};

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

} // namespace

void refuse_as_damaged(const fs::path &file, const std::string &evidence) {
  throw InputError(
      fmt::format("{}: this checkpoint is damaged ({}); restore a copy, or start again",
                  file.string(), evidence));
}

void write_blocks(const fs::path &file, const BlockFile &content, MPI_Comm communicator) {
  Words own_table;
  for (const Words &block : content.blocks)
    own_table.insert(own_table.end(), {block.size(), checksum(block)});
  const std::vector<Words> tables =
      exchange(communicator, std::vector<Words>(n_ranks_of(communicator), own_table));
  Words table;
  std::size_t next_word = 0;
  for (int rank = 0; rank < n_ranks_of(communicator); ++rank) {
    table.insert(table.end(), tables[rank].begin(), tables[rank].end());
    for (std::size_t i = 0; rank < rank_of(communicator) && i < tables[rank].size(); i += 2)
      next_word += tables[rank][i];
  }

  std::optional<Draft> draft;
  try {
    Words head;
    on_root(communicator, [&] {
      head = {magic, format_version, 0};
      put(head, table);
      put(head, content.header);
      if ((head[2] = head.size()) >= max_header_words)
        throw InputError(file.string() + ": the notes exceed 1 GiB, the limit; keep fewer");
      head.push_back(checksum(head));
      draft.emplace(file, O_CREAT | O_TRUNC).write(head, 0);
    });
    next_word +=
        static_cast<std::size_t>(reduce(communicator, MPI_MAX, static_cast<double>(head.size())));
    on_all_ranks(communicator, [&] {
      if (!draft)
        draft.emplace(file, 0);
      for (const Words &block : content.blocks)
        draft->write(block, std::exchange(next_word, next_word + block.size()));
      draft->flush();
    });
    on_root(communicator, [&] { draft->publish(); });
  } catch (const InputError &) {
    if (std::error_code ignored; rank_of(communicator) == 0)
      remove(Draft::path_of(file), ignored);
    throw;
  }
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
