#include "core/io/text_file.h"

#include "core/base/text.h"
#include "perturblab/experiment.h"

#include <algorithm>
#include <array>
#include <fstream>

namespace perturblab {
namespace {

void appendUtf8(std::string& text, char32_t code)
{
    const int extra = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
    constexpr std::array<unsigned, 4> leads{0, 0xc0, 0xe0, 0xf0};
    text += static_cast<char>(leads[extra] | code >> (6 * extra));
    for (int k = extra - 1; k >= 0; --k)
        text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3f));
}

bool isUtf8(std::string_view bytes)
{
    int owed = 0;
    for (const unsigned char byte : bytes) {
        if (((byte & 0xc0) == 0x80) != (owed > 0) || byte == 0xc0 || byte == 0xc1 || byte > 0xf4)
            return false;
        owed = owed > 0 ? owed - 1 : (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
    }
    return owed == 0;
}

std::string fromUtf16(std::string_view bytes, bool bigEndian)
{
    const auto unit = [&](std::size_t at) -> char32_t {
        return static_cast<unsigned char>(bytes[at + (bigEndian ? 0 : 1)]) << 8 |
               static_cast<unsigned char>(bytes[at + (bigEndian ? 1 : 0)]);
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xfc00) == 0xd800 && at + 3 < bytes.size() &&
            (unit(at + 2) & 0xfc00) == 0xdc00) {
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at) & 0x3ff));
        }
        appendUtf8(text, code);
    }
    return text;
}

std::string fromWindows1252(std::string_view bytes)
{
    constexpr std::u16string_view from0x80 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    std::string text;
    for (const unsigned char byte : bytes)
        appendUtf8(text, byte >= 0x80 && byte < 0xa0 ? from0x80[byte - 0x80] : byte);
    return text;
}

/// A stray byte must not turn the accents of a UTF-8 file into nonsense.
void refuseMixedEncodings(std::string_view bytes, const std::string& name)
{
    const std::vector<std::string> lines = split(bytes, '\n');
    const auto isAccentedUtf8 = [](const std::string& line) {
        return isUtf8(line) && characterCount(line) < line.size();
    };
    if (std::ranges::any_of(lines, isAccentedUtf8))
        throw InputError(
            "", concat(name, ":", std::ranges::find_if_not(lines, isUtf8) - lines.begin() + 1,
                       ": This line is not UTF-8, though others are. Save the file as UTF-8."));
}

std::string toUtf8(std::string_view bytes, const std::string& name)
{
    // Without a mark, UTF-16 shows in the zero byte of its first character.
    const bool pair = bytes.size() >= 2;
    if (bytes.starts_with("\xfe\xff") || (pair && bytes[0] == 0))
        return fromUtf16(bytes, true);
    if (bytes.starts_with("\xff\xfe") || (pair && bytes[1] == 0))
        return fromUtf16(bytes, false);
    if (isUtf8(bytes))
        return std::string(bytes);
    if (bytes.find('\0') == std::string_view::npos) // Otherwise it is no text at all.
        refuseMixedEncodings(bytes, name);
    return fromWindows1252(bytes);
}

} // namespace

std::string decodeText(std::string_view bytes, const std::string& name)
{
    std::string text = toUtf8(bytes, name);
    while (text.starts_with("\ufeff"))
        text.erase(0, 3);
    if (text.ends_with('\x1a')) // The end-of-file mark of old Windows tools.
        text.pop_back();
    if (text.find('\0') != std::string::npos)
        throw InputError("",
                         concat(name, ": This is not a text file. Save it as UTF-8 text or CSV."));
    return replaced(replaced(replaced(std::move(text), "\r\r\n", "\n"), "\r\n", "\n"), "\r", "\n");
}

std::string readTextFile(const std::filesystem::path& file)
{
    const std::string name = utf8Of(file);
    std::error_code error;
    if (std::filesystem::is_directory(file, error))
        throw InputError("", concat(name, ": This is a folder, not a file."));
    std::ifstream stream(file, std::ios::binary);
    if (!stream)
        throw InputError("", concat(name, ": ", std::generic_category().message(errno), "."));
    std::string bytes;
    std::vector<char> chunk(1 << 16);
    while (stream && bytes.size() <= largestInputFile) { // A pipe has no size to ask for.
        stream.read(chunk.data(), std::ssize(chunk));
        bytes.append(chunk.data(), stream.gcount());
    }
    if (stream.bad())
        throw InputError("", concat(name, ": The file could not be read."));
    if (bytes.size() > largestInputFile)
        throw InputError("", concat(name, ": The limit for an input file is 16 MB."));
    return decodeText(bytes, name);
}

std::filesystem::path pathFromUtf8(std::string_view text)
{
    return std::u8string(text.begin(), text.end());
}

std::string utf8Of(const std::filesystem::path& path)
{
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

} // namespace perturblab
