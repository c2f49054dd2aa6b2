# Compiles the TOML files of resources/ into the library, and sets built_in_source.

file(GLOB_RECURSE files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/*.toml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
set(entries "")
foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    file(READ "${file}" text)
    string(APPEND entries "        {\"${folder}\", \"${name}\", R\"toml(${text})toml\"},\n")
endforeach()

set(built_in_source "${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp")
file(CONFIGURE OUTPUT "${built_in_source}" @ONLY CONTENT [[
#include "core/io/built_in.h"

const std::vector<perturblab::BuiltInFile>& perturblab::builtInFiles()
{
    static const std::vector<BuiltInFile> files{
@entries@    };
    return files;
}
]])
