#pragma once

#include "core/lesson/lesson.h"

namespace perturblab::testing {

/// A stand-in for the window's view registry. The window's own tests use the real one.
inline const LessonViews someViews{{{"trajectories"},
                                    {"convergence"},
                                    {"matrices"},
                                    {"sequence"},
                                    {"results"},
                                    {"terms"},
                                    {"limit-law"},
                                    {"gain-map"},
                                    {"sweep"},
                                    {"noise"},
                                    {"study"}},
                                   {"trajectories", "convergence"}};

} // namespace perturblab::testing
