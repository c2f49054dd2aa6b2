#pragma once

#include <filesystem>
#include <string>

namespace perturblab {

inline constexpr std::size_t largestInputFile = 16'000'000;

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends and with or
/// without a byte-order mark. Throws InputError for bytes that are not text.
std::string decodeText(std::string_view bytes, const std::string& name);

/// The one way in for every file that is read. Throws InputError.
std::string readTextFile(const std::filesystem::path& file);

std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8Of(const std::filesystem::path& path);

} // namespace perturblab
