#include "material/io/alignment.h"

#include <algorithm>
#include <cmath>

namespace remanence::internal {

/// In characters as they are shown, so that "°" counts once and a tab goes to its stop.
std::vector<Alignment::Span> Alignment::spans_of(const std::string_view line, const Cells &cells) {
  constexpr std::size_t tab_stop = 8;
  std::size_t at = 0, shown = 0;
  const auto advance_to = [&](const std::size_t end) {
    for (; at < std::min(end, line.size()); ++at)
      if (line[at] == '\t')
        shown += tab_stop - shown % tab_stop;
      else if ((static_cast<unsigned char>(line[at]) & 0xC0U) != 0x80U)
        ++shown;
    return shown;
  };
  std::vector<Span> result;
  for (const std::string &cell : cells) {
    Span span;
    for (const std::string &word : split_cells(cell, ' ')) {
      span.begin = std::min(span.begin, advance_to(line.find(word, at)));
      span.end = advance_to(at + word.size());
    }
    result.push_back(span);
  }
  return result;
}

void Alignment::add(const std::string_view line, const Cells &cells) {
  const std::vector<Span> own = spans_of(line, cells);
  for (std::size_t i = 0; i < spans.size(); ++i)
    spans[i] = {std::min(spans[i].begin, own[i].begin), std::max(spans[i].end, own[i].end)};
}

std::optional<Cells> Alignment::place(const std::string_view line, const Cells &cells) const {
  for (std::size_t i = 1; i < spans.size(); ++i)
    if (spans[i - 1].end > spans[i].begin)
      return std::nullopt;
  Cells placed(spans.size());
  const std::vector<Span> own = spans_of(line, cells);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto overlaps = [&](const Span &span) {
      return span.begin < own[i].end && own[i].begin < span.end;
    };
    const std::size_t column = std::find_if(spans.begin(), spans.end(), overlaps) - spans.begin();
    if (std::count_if(spans.begin(), spans.end(), overlaps) != 1 || !placed[column].empty())
      return std::nullopt;
    placed[column] = cells[i];
  }
  return placed;
}

std::optional<Cells> Alignment::place_near(const std::string_view line, const Cells &cells) const {
  const auto centre = [](const Span &span) {
    return static_cast<double>(span.begin + span.end) / 2;
  };
  Cells placed(spans.size());
  const std::vector<Span> own = spans_of(line, cells);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto is_nearer = [&](const Span &a, const Span &b) {
      return std::abs(centre(a) - centre(own[i])) < std::abs(centre(b) - centre(own[i]));
    };
    std::string &cell =
        placed[std::min_element(spans.begin(), spans.end(), is_nearer) - spans.begin()];
    if (!cell.empty())
      return std::nullopt;
    cell = cells[i];
  }
  return placed;
}

} // namespace remanence::internal
