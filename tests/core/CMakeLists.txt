add_test_program(core_tests main.cpp support.cpp)
