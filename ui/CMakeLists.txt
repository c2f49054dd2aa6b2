file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(perturblab_ui STATIC ${sources})
set_target_properties(perturblab_ui PROPERTIES AUTOMOC ON)
target_link_libraries(perturblab_ui PUBLIC perturblab_internals Qt6::Widgets PRIVATE Qt6::Charts Qt6::Svg)
target_precompile_headers(perturblab_ui PRIVATE
    <QApplication> <QBoxLayout> <QLabel> <QPainter> <QToolButton> <filesystem> <stop_token>)
qt_add_resources(perturblab_ui icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources"
                 FILES "${PROJECT_SOURCE_DIR}/resources/icons/perturblab.svg")
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_compile_options(perturblab_ui PRIVATE -O0) # Its time is spent in Qt and in core.
endif()
