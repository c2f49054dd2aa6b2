#include "app/console.h"

#ifdef _WIN32
#include "core/io/text_file.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdio>
#endif

namespace perturblab::app {

std::vector<std::string> utf8Arguments(int argc, [[maybe_unused]] char** argv)
{
#ifdef _WIN32
    wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &argc);
    std::vector<std::string> words;
    for (int i = 1; wide != nullptr && i < argc; ++i)
        words.push_back(utf8Of(wide[i]));
    LocalFree(wide);
    return words;
#else
    return {argv + 1, argv + argc};
#endif
}

void writeBytesAsTheyAre()
{
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
    SetConsoleOutputCP(CP_UTF8);
#endif
}

} // namespace perturblab::app
