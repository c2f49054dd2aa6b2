# Includes point one way, app → ui → core; core has no Qt; and no view includes another.
cmake_minimum_required(VERSION 3.21)

# Fails for each include under `folder` that matches `forbidden`, unless it matches a third argument.
function(forbid folder forbidden)
    file(GLOB_RECURSE sources RELATIVE "${ROOT}" "${ROOT}/${folder}/*.cpp" "${ROOT}/${folder}/*.h")
    if(NOT sources)
        message(SEND_ERROR "There are no sources in ${ROOT}/${folder}.")
    endif()
    foreach(source IN LISTS sources)
        file(STRINGS "${ROOT}/${source}" lines REGEX "^#include [<\"](${forbidden})")
        foreach(allowed IN LISTS ARGN)
            list(FILTER lines EXCLUDE REGEX "${allowed}")
        endforeach()
        foreach(line IN LISTS lines)
            message(SEND_ERROR "${source} must not ${line}")
        endforeach()
    endforeach()
endfunction()

forbid(core "Q|ui/|app/|tests/|[.][.]/")
forbid(ui "app/|tests/|[.][.]/")
forbid(app "tests/|[.][.]/")
# The commands take nothing but figures, child processes and the window from ui.
forbid(app "ui/" "/(main_window|handout|child_process|[a-z_]+_figures?)[.]h")
# Only through the registry does the rest of the window know the views.
foreach(folder base controls document export figure program window)
    forbid(ui/${folder} "ui/views/[a-z_]+/")
endforeach()

file(GLOB views RELATIVE "${ROOT}" "${ROOT}/ui/views/*")
foreach(view IN LISTS views)
    if(IS_DIRECTORY "${ROOT}/${view}")
        forbid(${view} "ui/views/[a-z_]+/" "${view}/")
    endif()
endforeach()
