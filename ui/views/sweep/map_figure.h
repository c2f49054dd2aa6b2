#pragma once

#include "ui/views/sweep/sweep_figure.h"

namespace perturblab::ui {

/// One method's final error over the two keys of a sweep.
struct MapScene {
    SweepPointer sweep;
    std::size_t method = 0;
    std::array<Axis, 2> axes;            ///< Across and up. The cells divide them evenly.
    bool showsMean = false;              ///< In place of the median.
    std::optional<PlanePoint> ring = {}; ///< The values that are in use.
    /// For a cell that is not finished, another to show in its place. It may be null.
    std::size_t (*standIn)(std::size_t index) = nullptr;
};

Figure mapFigure(MapScene scene);

/// The case under a point of the map's plot.
std::size_t caseInMap(const Variations& vary, const Plot& plot, const QPointF& point);

} // namespace perturblab::ui
