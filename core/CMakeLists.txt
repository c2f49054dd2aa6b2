find_package(Eigen3 REQUIRED NO_MODULE) # Eigen 5 refuses a request for 3.4.
if(Eigen3_VERSION AND Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed, and this is ${Eigen3_VERSION}.")
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_package(NLopt REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)

add_library(perturblab_core STATIC)
add_library(Perturblab::core ALIAS perturblab_core)
set_target_properties(perturblab_core PROPERTIES EXPORT_NAME core LINKER_LANGUAGE CXX)
target_compile_features(perturblab_core PUBLIC cxx_std_20)
target_include_directories(perturblab_core
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(perturblab_core PRIVATE Threads::Threads NLopt::nlopt tomlplusplus::tomlplusplus)

# What the sources of core are compiled with.
add_library(core_settings INTERFACE)
target_compile_options(core_settings INTERFACE -fno-semantic-interposition)
target_include_directories(core_settings INTERFACE include "${PROJECT_SOURCE_DIR}")
target_link_libraries(core_settings INTERFACE
    Boost::headers Eigen3::Eigen fmt::fmt-header-only Threads::Threads NLopt::nlopt
    tomlplusplus::tomlplusplus)

include(built_in.cmake)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(APPEND sources "${built_in_source}")

# Asio brings in windows.h, whose macros must not reach other files, and needs Winsock.
set_source_files_properties(base/parallel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(perturblab_core PRIVATE $<$<PLATFORM_ID:Windows>:ws2_32>)

# Moves the sources that match one of `patterns` into a part that is compiled with options of its own.
macro(add_core_part name patterns)
    add_library(${name} OBJECT)
    move_sources(sources ${name} "${patterns}")
    set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(${name} PRIVATE core_settings)
    target_compile_options(${name} PRIVATE ${ARGN})
    target_sources(perturblab_core PRIVATE $<TARGET_OBJECTS:${name}>)
endmacro()

# These are mostly Eigen's templates. Together they instantiate each only once. With sanitizers they
# would take half of the build's time.
add_core_part(core_algebra "/(spectrum|cma_es|probe_basis|probe_bounds|exact_nmse)[.]cpp$"
              -fno-sanitize=all "$<${is_optimised}:-O2>")
# These hold the inner loops, which run over a few coordinates with a few instructions each.
add_core_part(core_loops "/(axis_differences|recursion|simultaneous|built_in_losses|noise|random_sequences)[.]cpp$"
              "$<${is_optimised}:-funroll-loops>")
# These read, check and describe. No run spends its time in them.
set(text_files
    "(table|experiment|lesson|report|tuning)/[a-z_]+"
    "io/(file_set|text_file|toml_[a-z]+)"
    "formula/(parser|text|tokens|variables|words)"
    "base/(catalogue|figure_style|math_text)"
    "outside/(outside_runs|process_pool)"
    "problem/(command|keys|names)"
    "program/(command_files|log_content)"
    "method/(algorithm|options)"
    "engine/(diagnosis|distributions|optimum_notes|plan|remedy|summary|validation)"
    "theory/(diagnostics|limit_law)"
    "engine/(experiment_keys|variation)"
    "analysis/anatomy"
    "study/(differences|study|study_file)"
    "built_in")
list(TRANSFORM text_files REPLACE ".+" "/core/\\0[.]cpp$")
add_core_part(core_text "${text_files}" "$<${is_optimised}:-Og>")
target_compile_definitions(core_text PRIVATE PERTURBLAB_VERSION="${PROJECT_VERSION}")
add_core_part(core_engine ".")

# What some versions of libc++ lack.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <thread>\nint main() { std::jthread idle; }" HAS_JTHREAD)
if(NOT HAS_JTHREAD AND CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    target_compile_options(core_settings INTERFACE -fexperimental-library)
    target_compile_options(perturblab_core PUBLIC -fexperimental-library)
    target_link_options(perturblab_core PUBLIC -fexperimental-library)
endif()
check_cxx_source_compiles("#include <charconv>\nint main() { double x = 0; std::from_chars(\"\", \"\", x); }"
                          HAS_FROM_CHARS)
if(NOT HAS_FROM_CHARS)
    find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
    target_include_directories(core_settings SYSTEM INTERFACE "${FAST_FLOAT_INCLUDE_DIR}")
    target_compile_definitions(core_settings INTERFACE PERTURBLAB_FAST_FLOAT)
endif()

# The program and the tests also see the headers that are not installed.
add_library(perturblab_internals INTERFACE)
target_include_directories(perturblab_internals INTERFACE "${PROJECT_SOURCE_DIR}")
target_link_libraries(perturblab_internals INTERFACE perturblab_core)

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Perturblab")
write_basic_package_version_file(PerturblabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS perturblab_core EXPORT PerturblabTargets COMPONENT library)
install(DIRECTORY include/perturblab TYPE INCLUDE COMPONENT library)
install(EXPORT PerturblabTargets NAMESPACE Perturblab:: DESTINATION "${package_folder}"
        COMPONENT library)
install(FILES PerturblabConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/PerturblabConfigVersion.cmake"
        DESTINATION "${package_folder}" COMPONENT library)
