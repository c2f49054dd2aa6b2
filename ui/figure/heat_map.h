#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

using ColourScale = std::function<QColor(double)>;
/// Names the cell in a row and a column, for its tooltip.
using CellNamer = std::function<QString(std::size_t, std::size_t)>;

/// Row 0 is at the top. Exported, each cell is a rectangle.
void drawCells(Canvas& canvas, const QRectF& area, const Matrix& values, const ColourScale& colour);

/// Cells coloured from −limit to limit, with their numbers in them if they fit, and on hover.
void drawSignedCells(Canvas& canvas, const QRectF& area, const Matrix& values, double limit,
                     const CellNamer& name);

/// A strip at the left of the box, with the axis's labels beside it. `colour` takes 0 to 1.
void drawColourBar(Canvas& canvas, const QRectF& box, const Axis& axis, const ColourScale& colour);
void drawSignedColourBar(Canvas& canvas, const QRectF& box, double limit);
/// With the gap before it. On screen the title above its matrix is label enough.
double signedBarWidth(const Canvas& canvas);

/// The least of 1, 2, 5, 10, … that no finite entry exceeds in size.
double colourLimitFor(const Matrix& values);

} // namespace perturblab::ui
