#pragma once

#include <string>

/// ASCII text as a file in UTF-16, with its byte-order mark.
inline std::string utf16(const std::string &ascii, const bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii)
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}
