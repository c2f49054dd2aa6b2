file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)

# The code that draws. Its speed decides that of the window.
add_library(ui_drawing OBJECT)
move_sources(sources ui_drawing
    "/ui/figure/[^/]*[.]cpp$|/([a-z_]*_figures?|(limit_law|sequence|terms)_view|contours|surface_mesh|loss_background|theme)[.]cpp$")
target_link_libraries(ui_drawing PRIVATE perturblab_internals Qt6::Widgets Qt6::Charts Qt6::Svg)
target_compile_options(ui_drawing PRIVATE "$<${is_optimised}:-O2>")

add_library(perturblab_ui STATIC ${sources} $<TARGET_OBJECTS:ui_drawing>)
set_target_properties(perturblab_ui PROPERTIES AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF UNITY_BUILD_BATCH_SIZE 42)
target_link_libraries(perturblab_ui PUBLIC perturblab_internals Qt6::Widgets PRIVATE Qt6::Charts Qt6::Svg)
target_compile_options(perturblab_ui PRIVATE "$<${is_optimised}:-Og>")
# Reading these headers again would take a third of each file's time.
# Newer GCCs cannot share them between two levels of optimisation.
foreach(target ui_drawing perturblab_ui)
    target_precompile_headers(${target} PRIVATE
        <QApplication> <QBoxLayout> <QDialog> <QLabel> <QPainter> <QTimer> <QToolButton> <any>
        <filesystem> <map> <stop_token> <thread> <variant>)
endforeach()
qt_add_resources(perturblab_ui icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources"
                 FILES "${PROJECT_SOURCE_DIR}/resources/icons/perturblab.svg")
qt_add_resources(perturblab_ui method_template PREFIX / BASE "${PROJECT_SOURCE_DIR}/examples"
                 FILES "${PROJECT_SOURCE_DIR}/examples/my_method.py")
file(GLOB web_files "${PROJECT_SOURCE_DIR}/resources/web/lesson.*")
qt_add_resources(perturblab_ui web PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${web_files})
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    # Their time is spent in Qt and in core.
    target_compile_options(ui_drawing PRIVATE -O0)
    target_compile_options(perturblab_ui PRIVATE -O0)
endif()
