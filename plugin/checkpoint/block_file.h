// A checkpoint on disk: a header and blocks of words, each under a checksum. Both calls are
// collective, and throw InputError on all ranks.
#pragma once

#include "plugin/exchange.h"

#include <filesystem>

namespace remanence::internal {

struct BlockFile {
  Words header;              ///< rank 0's is written, and every rank reads it
  std::vector<Words> blocks; ///< this rank's share
};

/// Rank 0 alone writes, since NFS does not keep several writers of one file coherent. Its draft
/// replaces `file` once it is on the disk and has been read back.
void write_blocks(const std::filesystem::path &file, const BlockFile &content,
                  MPI_Comm communicator);

BlockFile read_blocks(const std::filesystem::path &file, MPI_Comm communicator);

[[noreturn]] void refuse_as_damaged(const std::filesystem::path &file, const std::string &evidence);

} // namespace remanence::internal
