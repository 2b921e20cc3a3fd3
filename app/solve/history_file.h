#pragma once

#include "app/solve/record.h"

#include <fstream>

namespace remanence::internal {

/// history.csv, flushed row by row. Throws InputError if it cannot be written.
class HistoryFile {
public:
  HistoryFile(const std::filesystem::path &file, const Case &input);

  void append(const Row &row);

private:
  void write(const std::string &text);

  std::filesystem::path file;
  const Case &input;
  std::ofstream stream;
};

/// One step's rows of lines.csv.
std::string lines_csv(const Case &input, double time,
                      const std::vector<std::vector<ProbeReading>> &lines, bool with_header);

} // namespace remanence::internal
