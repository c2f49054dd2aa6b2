find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# One program for all the *_test.cpp files under the current folder, and one CTest test for each.
function(add_test_program target)
    file(GLOB_RECURSE suites CONFIGURE_DEPENDS *_test.cpp)
    add_executable(${target} ${suites} ${ARGN} "${PROJECT_SOURCE_DIR}/tests/support/suite.cpp")
    set_target_properties(${target} PROPERTIES AUTOMOC ON)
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

add_subdirectory(core)
if(PERTURBLAB_APP)
    add_subdirectory(ui)
    add_subdirectory(app)
endif()
add_subdirectory(benchmark)
