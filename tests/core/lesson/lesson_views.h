#pragma once

#include "core/lesson/lesson.h"

namespace perturblab::testing {

/// In place of the window's registry, against which its own tests play every lesson.
inline const LessonViews someViews{{{"trajectories"},
                                    {"convergence"},
                                    {"matrices"},
                                    {"sequence"},
                                    {"results"},
                                    {"terms"},
                                    {"limit-law"},
                                    {"gain-map"},
                                    {"sweep"},
                                    {"study"}},
                                   {"trajectories", "convergence"}};

} // namespace perturblab::testing
