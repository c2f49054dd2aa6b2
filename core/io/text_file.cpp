#include "core/io/text_file.h"

#include "core/base/text.h"
#include "perturblab/experiment.h"

#include <boost/locale/encoding_utf.hpp>

#include <cerrno>
#include <fstream>

namespace perturblab {
namespace {

namespace conv = boost::locale::conv;

/// Converts UTF-16 that begins with a byte-order mark, and returns other bytes as they are.
std::string withoutUtf16(std::string_view bytes, const std::string& name)
{
    if (!bytes.starts_with("\xfe\xff") && !bytes.starts_with("\xff\xfe"))
        return std::string(bytes);
    const std::size_t high = bytes[0] == '\xfe' ? 0 : 1;
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        units += static_cast<char16_t>(256 * static_cast<unsigned char>(bytes[i + high]) +
                                       static_cast<unsigned char>(bytes[i + 1 - high]));
    try {
        return conv::utf_to_utf<char>(units, conv::stop);
    } catch (const conv::conversion_error&) {
        throw InputError("", concat(name, ": This is not valid UTF-16. Save it as UTF-8."));
    }
}

} // namespace

bool isUtf8(std::string_view text)
{
    return conv::utf_to_utf<char>(text.data(), text.data() + text.size(), conv::skip) == text;
}

void requireUtf8(std::string_view text, const std::string& name, std::size_t firstLine)
{
    std::size_t number = firstLine;
    for (const std::string& line : split(text, '\n')) {
        if (!isUtf8(line))
            throw InputError(
                "", concat(name, ":", number,
                           ": This line is not UTF-8. Open the file, and save it as UTF-8."));
        ++number;
    }
}

std::string decodeText(std::string_view bytes, const std::string& name)
{
    std::string text = withoutUtf16(bytes, name);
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
