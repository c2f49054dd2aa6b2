add_test_program(ui_tests main.cpp driver.cpp ../core/support.cpp)
target_link_libraries(ui_tests PRIVATE perturblab_ui)
target_compile_definitions(ui_tests PRIVATE PERTURBLAB_PROGRAM="$<TARGET_FILE:perturblab>"
                           PERTURBLAB_SIMULATOR="$<TARGET_FILE:simulator>")
add_dependencies(ui_tests perturblab simulator)
compile_quickly(ui_tests)
