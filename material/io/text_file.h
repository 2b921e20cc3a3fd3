// The one place where a user's text file becomes UTF-8.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace remanence::internal {

inline constexpr std::uintmax_t max_text_bytes = std::uintmax_t{64} << 20U;

/// The size of an ordinary, readable file of at most `max_bytes`. Throws InputError otherwise.
std::uintmax_t checked_size(const std::filesystem::path &file, std::uintmax_t max_bytes);

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Latin-1 with any line ends.
/// `name` is for messages. Throws InputError for workbooks and other binary files.
std::string decode_text(const std::string &bytes, const std::string &name);

std::string read_text(const std::filesystem::path &file);

/// `text` itself if it is valid UTF-8, or else its reading as Latin-1.
std::string as_utf8(const std::string &text);

/// Replaces the file in one step, so that a failure leaves the old one. Throws InputError.
void write_text(const std::filesystem::path &file, std::string_view text);

/// Asks that a file or a folder be on the disk before this returns, where the system can.
void flush_to_disk(const std::filesystem::path &path);

std::string_view trim(std::string_view text);

std::vector<std::string_view> split_lines(std::string_view text);

/// With typographic minus signs and no-break spaces replaced by plain ones.
std::string with_plain_signs(std::string text);

} // namespace remanence::internal
