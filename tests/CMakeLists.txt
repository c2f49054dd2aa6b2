find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# One program for all the *_test.cpp files under the current folder, and one CTest test for each.
function(add_test_program target)
    file(GLOB_RECURSE suites CONFIGURE_DEPENDS *_test.cpp)
    add_executable(${target} ${suites} ${ARGN} "${PROJECT_SOURCE_DIR}/tests/support/suite.cpp")
    # Without naming the suites, moc does not notice one that is added later.
    set_target_properties(${target} PROPERTIES AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF
                                               AUTOGEN_TARGET_DEPENDS "${suites}")
    target_link_libraries(${target} PRIVATE perturblab_internals Qt6::Test)
    target_compile_definitions(${target} PRIVATE PERTURBLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_precompile_headers(${target} PRIVATE <QTest>)
    foreach(suite IN LISTS suites)
        cmake_path(GET suite STEM name)
        add_test(NAME ${name} COMMAND ${target} ${name})
        set_tests_properties(${name} PROPERTIES LABELS ${target} TIMEOUT 600
                                                ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    endforeach()
endfunction()

# For tests whose time is spent in the library: few source files, and no optimisation.
function(compile_quickly target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10
                                               DISABLE_PRECOMPILE_HEADERS ON)
    target_compile_options(${target} PRIVATE -O0)
endfunction()

add_test(NAME includes COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}"
                               -P "${CMAKE_CURRENT_SOURCE_DIR}/includes.cmake")

add_executable(simulator support/simulator.cpp)
target_compile_options(simulator PRIVATE -fno-sanitize=all)
target_link_options(simulator PRIVATE -fno-sanitize=all)

add_subdirectory(core)
add_subdirectory(runner)
add_subdirectory(library)
add_subdirectory(portability)
if(PERTURBLAB_APP)
    add_subdirectory(ui)
    add_subdirectory(app)
    add_subdirectory(web)
    add_subdirectory(examples)
endif()
add_subdirectory(benchmark)
