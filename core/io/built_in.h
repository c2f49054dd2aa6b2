#pragma once

#include <string_view>
#include <vector>

namespace perturblab {

/// A file of resources/, compiled in. Its name has no folder and no extension.
struct BuiltInFile {
    std::string_view folder;
    std::string_view name;
    std::string_view text;
};

/// Defined in a source file that CMake generates.
const std::vector<BuiltInFile>& builtInFiles();

} // namespace perturblab
