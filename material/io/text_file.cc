#include "material/io/text_file.h"

#include <remanence/diagnostics.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

namespace remanence::internal {
namespace {

namespace conversion = boost::locale::conv;

bool starts_with(const std::string &text, const std::string_view start) {
  return text.compare(0, start.size(), start) == 0;
}

std::string from_utf16(const std::string &bytes, const bool big_endian) {
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high * 256 + low));
  }
  return conversion::utf_to_utf<char>(units);
}

} // namespace

std::uintmax_t checked_size(const std::filesystem::path &file, const std::uintmax_t max_bytes) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (!error && !std::ifstream(file))
    error.assign(errno, std::generic_category());
  if (error)
    throw InputError(fmt::format("{}: cannot read this file ({}); check its path and permissions",
                                 file.string(), error.message()));
  if (size > max_bytes)
    throw InputError(
        fmt::format("{}: its {} MiB are beyond the limit of {} MiB; give a smaller file",
                    file.string(), size >> 20U, max_bytes >> 20U));
  return size;
}

std::string as_utf8(const std::string &text) {
  try {
    return conversion::utf_to_utf<char>(text, conversion::stop);
  } catch (const conversion::conversion_error &) {
    std::u32string code_points;
    for (const char byte : text)
      code_points.push_back(static_cast<unsigned char>(byte));
    return conversion::utf_to_utf<char>(code_points);
  }
}

std::string decode_text(const std::string &bytes, const std::string &name) {
  if (starts_with(bytes, "PK\x03\x04") || starts_with(bytes, "\xD0\xCF\x11\xE0"))
    throw InputError(name + ": this is a workbook or an archive; save the sheet as CSV");
  const bool has_pair = bytes.size() >= 2;
  std::string text;
  if (starts_with(bytes, "\xFE\xFF") || (has_pair && bytes[0] == 0 && bytes[1] != 0))
    text = from_utf16(bytes, true);
  else if (starts_with(bytes, "\xFF\xFE") || (has_pair && bytes[0] != 0 && bytes[1] == 0))
    text = from_utf16(bytes, false);
  else
    text = as_utf8(bytes);
  while (starts_with(text, "\xEF\xBB\xBF"))
    text.erase(0, 3);
  if (!text.empty() && text.back() == '\x1A') // the end-of-file mark of old instruments
    text.pop_back();
  if (text.find('\0') != std::string::npos)
    throw InputError(name + ": this is not a text file; save it as plain text in UTF-8");
  boost::replace_all(text, "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

std::string read_text(const std::filesystem::path &file) {
  std::string bytes(checked_size(file, max_text_bytes), '\0');
  if (!std::ifstream(file, std::ios::binary)
           .read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
    throw InputError(file.string() + ": reading stopped early; check the file and its disk");
  return decode_text(bytes, file.string());
}

void write_text(const std::filesystem::path &file, const std::string_view text) {
  namespace fs = std::filesystem;
  std::error_code error;
  // A device, a pipe or a link must be written through, not replaced.
  const fs::file_status status = fs::symlink_status(file, error);
  const bool in_place = fs::exists(status) && !fs::is_regular_file(status);
  const fs::path draft = in_place ? file : fs::path(file.string() + ".part");
  std::ofstream stream(draft, std::ios::binary);
  stream << text;
  stream.close();
  error.assign(stream ? 0 : std::max(errno, 1), std::generic_category());
  if (!error && !in_place)
    fs::rename(draft, file, error);
  if (!error)
    return;
  const std::string cause = error.message();
  if (!in_place)
    fs::remove(draft, error);
  throw InputError(fmt::format(
      "{}: cannot write this file ({}); choose a writable folder with room", file.string(), cause));
}

void flush_to_disk(const std::filesystem::path &path) {
  if (const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

std::string_view trim(const std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos)
    return "";
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string with_plain_signs(std::string text) {
  boost::replace_all(text, "\u2212", "-");
  boost::replace_all(text, "\u00A0", " ");
  boost::replace_all(text, "\u202F", " ");
  return text;
}

} // namespace remanence::internal
