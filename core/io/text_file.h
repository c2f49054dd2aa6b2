#pragma once

#include <filesystem>
#include <string>

namespace perturblab {

inline constexpr std::size_t largestInputFile = 16'000'000;

/// Gives the text with \n line ends and no byte-order mark. UTF-16 that has such a mark becomes
/// UTF-8. Other bytes stay as they are, since a reader may skip them: it checks the parts that it
/// uses. Throws InputError, with `name` as the file's name, for bytes that are not text.
std::string decodeText(std::string_view bytes, const std::string& name);

bool isUtf8(std::string_view text);
/// Throws InputError for the first line that is not UTF-8. The text begins at line `firstLine`.
void requireUtf8(std::string_view text, const std::string& name, std::size_t firstLine = 1);

/// Reads and decodes a file of at most largestInputFile bytes. Throws InputError.
std::string readTextFile(const std::filesystem::path& file);

std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8Of(const std::filesystem::path& path);

} // namespace perturblab
