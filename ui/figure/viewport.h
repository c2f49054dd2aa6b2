#pragma once

#include "core/base/catalogue.h"
#include "core/engine/plane.h"

namespace perturblab::ui {

/// The rectangle of a plane that a plot shows.
struct Viewport {
    Range across;
    Range up;

    bool operator==(const Viewport& other) const
    {
        return std::tie(across.low, across.high, up.low, up.high) ==
               std::tie(other.across.low, other.across.high, other.up.low, other.up.high);
    }
};

/// The bounding box of the points, with a margin of this fraction of its longer side all round.
/// Without `equalScales`, each axis has a margin in proportion to its own side.
Viewport viewportAround(const std::vector<PlanePoint>& points, double margin,
                        bool equalScales = true);

} // namespace perturblab::ui
