#pragma once

#include <filesystem>
#include <string>

namespace perturblab {

inline constexpr std::size_t largestInputFile = 16'000'000;

/// Converts UTF-8, UTF-16 or Windows-1252 to UTF-8 with \n line ends and no byte-order mark. Throws
/// InputError, with `name` as the file's name, for bytes that are not text.
std::string decodeText(std::string_view bytes, const std::string& name);

/// Reads and decodes a file of at most largestInputFile bytes. Throws InputError.
std::string readTextFile(const std::filesystem::path& file);

std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8Of(const std::filesystem::path& path);

} // namespace perturblab
