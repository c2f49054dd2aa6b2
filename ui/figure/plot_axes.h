// Layout and drawing of a plot's axes, grid and title.
#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

inline constexpr TextStyle smallType{.size = 12};
inline constexpr TextStyle headingType{.size = 12, .bold = true};

/// The vertical axis of a one-dimensional plot. Its only tick is 0.
inline const Axis lineAxis{.range = {-0.5, 0.5}, .whole = true};

/// Places a plot in the box, leaving room for its labels. It draws nothing.
Plot layOutPlot(const Canvas& canvas, const QRectF& box, Axis x, Axis y);
/// As layOutPlot(), with one range widened so that a unit is as long on both axes.
Plot layOutEqualPlot(const Canvas& canvas, const QRectF& box, const Axis& x, const Axis& y);

void drawGrid(Canvas& canvas, const Plot& plot);
/// Draws the border, ticks and axis titles. `box` is the one that the plot was laid out in.
void drawAxes(Canvas& canvas, const QRectF& box, const Plot& plot);
/// Lays out and draws a plot for horizontal lanes. It has no vertical scale, and begins `margin`
/// from the left of the box.
Plot drawLanePlot(Canvas& canvas, const QRectF& box, const Axis& x, int margin);
/// Draws a title at the top of the box, and shrinks the box by one line.
void drawTitle(Canvas& canvas, QRectF& box, const QString& title);

} // namespace perturblab::ui
