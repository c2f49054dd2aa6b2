cmake_minimum_required(VERSION 3.21)
project(Perturblab VERSION 1.2.0 LANGUAGES CXX
        DESCRIPTION "See and compare gradient-free stochastic optimisers")

option(PERTURBLAB_APP "Build the program, which needs Qt, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(PERTURBLAB_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Compiling several files as one halves a first build. While editing, the preset develop is quicker.
if(NOT DEFINED CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 64)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
include(GNUInstallDirs)

add_compile_options(
    -Wall -Wextra -Wpedantic -Wshadow
    -Wno-missing-field-initializers # Designated initialisers rely on defaults.
    -Wno-psabi                      # Functions that take a Pack are always inlined.
    -ffp-contract=off               # The same rounding with and without fused multiply-add.
    -fno-math-errno)                # Lets sqrt vectorise. Infinity and NaN keep their meaning.

# Half of a first build goes on optimising. So code that no run and no drawing spends its time in is
# optimised only lightly.
set(is_optimised "$<CONFIG:Release,RelWithDebInfo>")

# Moves those files of the list named `from` that match one of `patterns` into the target.
function(move_sources from target patterns)
    foreach(pattern IN LISTS patterns)
        set(chosen ${${from}})
        list(FILTER chosen INCLUDE REGEX "${pattern}")
        list(FILTER ${from} EXCLUDE REGEX "${pattern}")
        target_sources(${target} PRIVATE ${chosen})
    endforeach()
    set(${from} ${${from}} PARENT_SCOPE)
endfunction()

add_subdirectory(core)
if(PERTURBLAB_APP)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Charts Svg Widgets)
    add_subdirectory(ui)
    add_subdirectory(app)
endif()
if(PERTURBLAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
