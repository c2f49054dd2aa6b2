add_executable(window_benchmark window.cpp)
target_link_libraries(window_benchmark PRIVATE perturblab_ui Qt6::Test)
target_compile_options(window_benchmark PRIVATE -O0)
