find_package(Eigen3 REQUIRED NO_MODULE) # Eigen 5 refuses a request for 3.4.
if(Eigen3_VERSION AND Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed, and this is ${Eigen3_VERSION}.")
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_package(NLopt REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

include(built_in.cmake)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(perturblab_core STATIC ${sources} "${built_in_source}")
add_library(Perturblab::core ALIAS perturblab_core)
set_target_properties(perturblab_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_features(perturblab_core PUBLIC cxx_std_20)
target_compile_options(perturblab_core PRIVATE -fno-semantic-interposition)
# These are little but Eigen's templates, which would take half of a sanitizer build's time.
set_source_files_properties(base/spectrum.cpp method/cma_es.cpp method/self_scaling/probe_basis.cpp
                            method/self_scaling/probe_bounds.cpp program/loss_estimate.cpp theory/exact_nmse.cpp
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
if(CMAKE_BUILD_TYPE MATCHES "^Rel")
    # These hold the inner loops, which run over a few coordinates with a few instructions each.
    set_source_files_properties(
        method/axis_differences.cpp method/recursion.cpp method/simultaneous.cpp
        loss/built_in_losses.cpp
        problem/noise.cpp sequence/random_sequences.cpp PROPERTIES COMPILE_OPTIONS -funroll-loops)
endif()
target_include_directories(perturblab_core
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
    PRIVATE "${PROJECT_SOURCE_DIR}")
target_include_directories(perturblab_core SYSTEM PRIVATE "${RANDOM123_INCLUDE_DIR}")
target_link_libraries(perturblab_core PRIVATE
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>
    $<BUILD_INTERFACE:fmt::fmt-header-only> Threads::Threads NLopt::nlopt
    tomlplusplus::tomlplusplus)

# What some versions of libc++ lack.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <thread>\nint main() { std::jthread idle; }" HAS_JTHREAD)
if(NOT HAS_JTHREAD AND CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    target_compile_options(perturblab_core PUBLIC -fexperimental-library)
    target_link_options(perturblab_core PUBLIC -fexperimental-library)
endif()
check_cxx_source_compiles("#include <charconv>\nint main() { double x = 0; std::from_chars(\"\", \"\", x); }"
                          HAS_FROM_CHARS)
if(NOT HAS_FROM_CHARS)
    find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
    target_include_directories(perturblab_core SYSTEM PRIVATE "${FAST_FLOAT_INCLUDE_DIR}")
    target_compile_definitions(perturblab_core PRIVATE PERTURBLAB_FAST_FLOAT)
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
