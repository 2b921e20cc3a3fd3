#include "plugin/checkpoint/checkpoint_file.h"

#include "plugin/checkpoint/words.h"

#include <set>
#include <utility>

namespace remanence::internal {
namespace {

/// Small enough that more ranks than wrote a file can share the reading.
constexpr std::size_t words_per_block = std::size_t{1} << 17U;

void put_cell(Words &words, const CellKey &key, const std::vector<double> &record) {
  words.insert(words.end(), {key.coarse_cell, key.path});
  put(words, record);
}

/// Calls `visit(key, record)` for each cell.
template <typename Visit>
void read_cells(const Words &words, const Visit &visit) {
  for (WordReader reader(words); !reader.is_done();) {
    const CellKey key{reader.word(), reader.word()};
    std::vector<double> record;
    reader.get(record);
    visit(key, std::move(record));
  }
}

} // namespace

void CheckpointWriter::add(const CellKey &key, const std::vector<double> &record) {
  if (content.blocks.empty() || content.blocks.back().size() >= words_per_block)
    content.blocks.emplace_back();
  put_cell(content.blocks.back(), key, record);
}

void CheckpointWriter::write(const std::filesystem::path &file, const Identity &identity,
                             const CheckpointNotes &notes, MPI_Comm communicator) {
  put(content.header, identity);
  put(content.header, notes.numbers);
  put(content.header, notes.texts);
  write_blocks(file, content, communicator);
}

CheckpointFile::CheckpointFile(const std::filesystem::path &path, MPI_Comm communicator)
    : path(path), communicator(communicator) {
  BlockFile content = read_blocks(path, communicator);
  std::vector<Words> parcels(n_ranks_of(communicator));
  on_all_ranks(communicator, [&] {
    try {
      WordReader header(content.header);
      header.get(identity);
      header.get(notes.numbers);
      header.get(notes.texts);
      std::set<CellKey> refined;
      for (Words &block : content.blocks)
        read_cells(std::exchange(block, {}), [&](CellKey key, const std::vector<double> &record) {
          put_cell(parcels[keeper_of(key)], key, record);
          for (key = key.parent(); key.path != 0 && refined.insert(key).second; key = key.parent())
            put_cell(parcels[keeper_of(key)], key, {});
        });
    } catch (const std::out_of_range &) {
      refuse_as_damaged(path, "a record is malformed");
    }
  });
  for (const Words &parcel : exchange(communicator, std::move(parcels)))
    read_cells(parcel, [this](const CellKey &key, std::vector<double> record) {
      kept[key] = std::move(record);
    });
}

std::size_t CheckpointFile::keeper_of(const CellKey &key) const {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15; // Fibonacci hashing
  return ((key.coarse_cell * golden + key.path) * golden >> 32U) % n_ranks_of(communicator);
}

std::vector<std::optional<std::vector<double>>>
CheckpointFile::find(const std::vector<CellKey> &keys) const {
  std::vector<Words> questions(n_ranks_of(communicator)), answers(questions.size());
  for (const CellKey &key : keys)
    put_cell(questions[keeper_of(key)], key, {});
  questions = exchange(communicator, std::move(questions));
  for (std::size_t rank = 0; rank < questions.size(); ++rank)
    read_cells(questions[rank], [&](const CellKey &key, const std::vector<double> & /*empty*/) {
      const auto found = kept.find(key);
      answers[rank].push_back(found != kept.end() ? 1 : 0);
      if (found != kept.end())
        put(answers[rank], found->second);
    });
  answers = exchange(communicator, std::move(answers));

  std::vector<WordReader> readers(answers.begin(), answers.end());
  std::vector<std::optional<std::vector<double>>> records(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i)
    if (WordReader &reader = readers[keeper_of(keys[i])]; reader.word() != 0)
      reader.get(records[i].emplace());
  return records;
}

} // namespace remanence::internal
