#include "core/io/text_file.h"

#include "core/base/text.h"
#include "perturblab/experiment.h"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <fstream>
#include <iterator>

namespace perturblab {
namespace {

bool isUtf8(std::string_view bytes)
{
    int continuationsDue = 0;
    for (const unsigned char byte : bytes) {
        if (((byte & 0xc0) == 0x80) != (continuationsDue > 0) || byte == 0xc0 || byte == 0xc1 ||
            byte > 0xf4)
            return false;
        continuationsDue = continuationsDue > 0 ? continuationsDue - 1
                                                : (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
    }
    return continuationsDue == 0;
}

/// An invalid code unit becomes "?". An incomplete surrogate pair at the end is dropped.
std::string fromUtf16(std::u16string_view units)
{
    namespace utf = boost::locale::utf;
    std::string text;
    for (const char16_t *next = units.data(), *end = next + units.size(); next != end;) {
        const char16_t* const first = next;
        utf::code_point point = utf::utf_traits<char16_t>::decode(next, end);
        if (point == utf::incomplete)
            break;
        if (point == utf::illegal) {
            point = '?';
            next = first + 1;
        }
        utf::utf_traits<char>::encode(point, std::back_inserter(text));
    }
    return text;
}

std::u16string unitsOf(std::string_view bytes, std::endian order)
{
    const std::size_t high = order == std::endian::big ? 0 : 1;
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        units += static_cast<char16_t>(256 * static_cast<unsigned char>(bytes[i + high]) +
                                       static_cast<unsigned char>(bytes[i + 1 - high]));
    return units;
}

/// Windows-1252 matches Unicode's first 256 characters, except for the 32 from 0x80.
std::string fromWindows1252(std::string_view bytes)
{
    constexpr std::u16string_view exceptions = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    std::u16string units;
    for (const unsigned char byte : bytes)
        units += byte >= 0x80 && byte < 0xa0 ? exceptions[byte - 0x80] : char16_t{byte};
    return fromUtf16(units);
}

/// Refuses a file that is partly UTF-8, whose accents would be garbled if read as Windows-1252.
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
    // Without a byte-order mark, UTF-16 is recognised by the zero byte of its first character.
    const bool hasTwoBytes = bytes.size() >= 2;
    if (bytes.starts_with("\xfe\xff") || (hasTwoBytes && bytes[0] == 0))
        return fromUtf16(unitsOf(bytes, std::endian::big));
    if (bytes.starts_with("\xff\xfe") || (hasTwoBytes && bytes[1] == 0))
        return fromUtf16(unitsOf(bytes, std::endian::little));
    if (isUtf8(bytes))
        return std::string(bytes);
    if (bytes.find('\0') == std::string_view::npos) // Binary files are refused by the caller.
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
