#pragma once

// Makes a Windows console behave as a Unix one: UTF-8 in, and the same bytes out.

#include <string>
#include <vector>

namespace perturblab::app {

/// The arguments after the program's name. On Windows, argv is in the ANSI code page.
std::vector<std::string> utf8Arguments(int argc, char** argv);

/// Turns off Windows' newline translation, which would end a line of CSV with CR CR LF.
void writeBytesAsTheyAre();

} // namespace perturblab::app
