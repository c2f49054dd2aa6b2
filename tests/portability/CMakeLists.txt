# A program without Qt that prints core's numbers, or compares them with those of another build.
# It can be built on its own, as .ci/portability does with other compilers.
if(NOT TARGET perturblab_internals)
    cmake_minimum_required(VERSION 3.21)
    project(Numbers LANGUAGES CXX)
    add_subdirectory(../.. perturblab)
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
add_executable(numbers numbers.cpp ../../app/console.cpp)
set_target_properties(numbers PROPERTIES UNITY_BUILD OFF)
target_link_libraries(numbers PRIVATE perturblab_internals Boost::headers)
