#include "app/console.h"

#include <boost/nowide/args.hpp>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdio>
#endif

namespace perturblab::app {

std::vector<std::string> utf8Arguments(int argc, char** argv)
{
    const boost::nowide::args asUtf8(argc, argv);
    return {argv + 1, argv + argc};
}

void writeBytesAsTheyAre()
{
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
    SetConsoleOutputCP(CP_UTF8);
#endif
}

} // namespace perturblab::app
