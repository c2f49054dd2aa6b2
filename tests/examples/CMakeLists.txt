find_program(PERTURBLAB_EXAMPLES_PYTHON python3)
add_test(NAME examples_test COMMAND "${PERTURBLAB_EXAMPLES_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/examples_test.py")
set_tests_properties(examples_test PROPERTIES TIMEOUT 600 ENVIRONMENT "PERTURBLAB=$<TARGET_FILE:perturblab>")
