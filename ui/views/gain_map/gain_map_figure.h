#pragma once

#include "core/tuning/gain_map_summary.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// A heat map of the final error over two gains. A ring marks the gains of `current`.
Figure gainMapFigure(std::shared_ptr<const GainMapSummary> summary, const Schedule& current,
                     const QString& methodName);

/// The (row, column) of the map under a point of its plot.
std::pair<std::size_t, std::size_t> cellAt(const GainMap& map, const Plot& plot,
                                           const QPointF& point);

} // namespace perturblab::ui
