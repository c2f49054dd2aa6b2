// The axes around a plot.
#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

inline constexpr TextStyle smallType{.size = 12};

/// The second axis of a picture that has only one dimension: its one tick is 0.
inline const Axis lineAxis{.range = {-0.5, 0.5}, .whole = true};

/// Leaves room in the box for the labels. Draws nothing.
Plot layOutPlot(const Canvas& canvas, const QRectF& box, Axis x, Axis y);
/// As layOutPlot(), with one range widened so that a unit is as long on both axes.
Plot layOutEqualPlot(const Canvas& canvas, const QRectF& box, const Axis& x, const Axis& y);

void drawGrid(Canvas& canvas, const Plot& plot);
/// The border, the ticks and the titles. `box` is the one that the plot was laid out in.
void drawAxes(Canvas& canvas, const QRectF& box, const Plot& plot);
/// Takes a line off the top of the box for it.
void drawTitle(Canvas& canvas, QRectF& box, const QString& title);

} // namespace perturblab::ui
