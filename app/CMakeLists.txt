find_package(Boost 1.74 REQUIRED NO_MODULE)
find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(perturblab ${sources})
target_link_libraries(perturblab PRIVATE perturblab_ui Boost::headers CLI11::CLI11)
target_compile_options(perturblab PRIVATE "$<${is_optimised}:-Og>")
target_compile_definitions(perturblab PRIVATE PERTURBLAB_VERSION="${PROJECT_VERSION}")
# <windows.h> has macros that no other file should meet.
set_source_files_properties(console.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Reading the arguments takes no time worth saving, and optimising CLI11 takes a great deal.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

include(packaging/packaging.cmake)
