add_test_program(app_tests shell.cpp ../core/main.cpp ../core/support.cpp)
target_compile_definitions(app_tests PRIVATE PERTURBLAB_PROGRAM="$<TARGET_FILE:perturblab>"
                           PERTURBLAB_SIMULATOR="$<TARGET_FILE:simulator>")
add_dependencies(app_tests perturblab simulator)
compile_quickly(app_tests)
