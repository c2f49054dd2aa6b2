find_package(CLI11 REQUIRED)
find_package(fmt 9 REQUIRED)

add_executable(perturblab main.cpp commands.cpp console.cpp launch.cpp measuring.cpp signal_guard.cpp
                          terminal.cpp)
target_link_libraries(perturblab PRIVATE perturblab_ui CLI11::CLI11 fmt::fmt-header-only)
target_compile_definitions(perturblab PRIVATE PERTURBLAB_VERSION="${PROJECT_VERSION}")
# <windows.h> has macros that no other file should meet.
set_source_files_properties(console.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Reading the arguments takes no time worth saving, and optimising CLI11 takes a great deal.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

include(packaging/packaging.cmake)
