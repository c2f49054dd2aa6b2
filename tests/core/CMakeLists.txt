add_test_program(core_tests main.cpp support.cpp)
compile_quickly(core_tests)
