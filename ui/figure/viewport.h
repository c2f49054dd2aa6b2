#pragma once

#include "core/base/catalogue.h"
#include "core/engine/plane.h"

namespace perturblab::ui {

struct Viewport {
    Range across;
    Range up;
};

/// The square around some points, with a margin of this fraction of its side.
Viewport viewportAround(const std::vector<PlanePoint>& points, double margin);

} // namespace perturblab::ui
