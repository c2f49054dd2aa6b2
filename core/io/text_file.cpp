#include "core/io/text_file.h"

#include "core/base/text.h"
#include "perturblab/experiment.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <memory>

namespace perturblab {
namespace {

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

/// A unit that stands for no character becomes "?", and one that is cut short at the end is
/// dropped.
std::string convertedFrom(const char* encoding, std::size_t unitSize, std::string_view bytes)
{
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1)
        throw InputError("",
                         concat("This system cannot read ", encoding, ". Save the file as UTF-8."));
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened,
                                                                                      iconv_close);
    std::string source(bytes);
    std::string text(3 * source.size(), '\0'); // The most that a byte can become, as € does.
    char* from = source.data();
    char* to = text.data();
    std::size_t unread = source.size();
    std::size_t room = text.size();
    while (iconv(converter.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1) &&
           errno == EILSEQ) {
        from += unitSize;
        unread -= unitSize;
        *to++ = '?';
        --room;
    }
    text.resize(text.size() - room);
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
        return convertedFrom("UTF-16BE", 2, bytes);
    if (bytes.starts_with("\xff\xfe") || (pair && bytes[1] == 0))
        return convertedFrom("UTF-16LE", 2, bytes);
    if (isUtf8(bytes))
        return std::string(bytes);
    if (bytes.find('\0') == std::string_view::npos) // Otherwise it is no text at all.
        refuseMixedEncodings(bytes, name);
    return convertedFrom("WINDOWS-1252", 1, bytes);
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
