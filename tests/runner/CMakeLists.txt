add_test_program(runner_tests ../core/main.cpp ../core/support.cpp)
compile_quickly(runner_tests)
