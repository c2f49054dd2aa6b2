# The manual's example: against the library in this tree, as the manual prints it, and as an outside
# project against an installed copy.
add_executable(library_example example/example.cpp)
target_link_libraries(library_example PRIVATE Perturblab::core)
add_test(NAME library_example COMMAND library_example)

add_executable(library_own_loop example/own_loop.cpp)
target_link_libraries(library_own_loop PRIVATE Perturblab::core)
add_test(NAME library_own_loop COMMAND library_own_loop)
set_tests_properties(library_own_loop PROPERTIES PASS_REGULAR_EXPRESSION "^3.0, -1.0\n")

add_test(NAME library_listing COMMAND "${CMAKE_COMMAND}" "-DMANUAL=${PROJECT_SOURCE_DIR}/docs/library.md"
                                      -P "${CMAKE_CURRENT_SOURCE_DIR}/listing.cmake")

add_test(NAME library_installed
         COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" "-DGENERATOR=${CMAKE_GENERATOR}"
                 "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFLAGS=${CMAKE_CXX_FLAGS}"
                 -P "${CMAKE_CURRENT_SOURCE_DIR}/installed.cmake")

set_tests_properties(library_example library_installed PROPERTIES PASS_REGULAR_EXPRESSION
                     "Bernoulli ends at 3.0, -1.0\n[^\n]*Circulant ends at 3.0, -1.0\n")
