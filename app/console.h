#pragma once

// Makes a Windows console behave as a Unix one: UTF-8 in, and the same bytes out.

#include <string>
#include <vector>

namespace perturblab::app {

/// The arguments after the program's name. On Windows, argv is in the ANSI code page.
std::vector<std::string> utf8Arguments(int argc, char** argv);

/// Otherwise Windows would turn the CR LF that ends a line of CSV into CR CR LF.
void writeBytesAsTheyAre();

} // namespace perturblab::app
