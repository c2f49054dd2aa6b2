if(PERTURBLAB_APP)
    add_subdirectory(window)
endif()

# Only the benchmark needs muparser, so app/start does not install it.
find_package(muparser QUIET)
if(NOT muparser_FOUND)
    return()
endif()
add_executable(benchmark engine.cpp baselines.cpp)
target_link_libraries(benchmark PRIVATE perturblab_internals muparser::muparser)

# A program of its own, because -ffast-math also changes how the whole process treats tiny numbers.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    add_executable(yardstick yardstick.cpp)
    set_target_properties(yardstick PROPERTIES CXX_EXTENSIONS ON COMPILE_OPTIONS "")
    target_compile_options(yardstick PRIVATE -O3 -mavx2 -mfma -ffast-math)
    target_link_options(yardstick PRIVATE -ffast-math)
    target_link_libraries(yardstick PRIVATE mvec)
    add_dependencies(benchmark yardstick)
    target_compile_definitions(benchmark PRIVATE PERTURBLAB_YARDSTICK="$<TARGET_FILE:yardstick>")
endif()
