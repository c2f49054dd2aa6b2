#pragma once

#include "core/analysis/loss_samples.h"
#include "ui/base/theme.h"

#include <QPainter>
#include <QPainterPath>

namespace perturblab::ui {

/// The outline of where the values are at most `level`, by marching squares. The grid spans the
/// area from corner to corner, with row 0 at the top. NaN is outside every outline.
QPainterPath regionBelow(const Matrix& grid, double level, const QRectF& area);

/// The shade above the highest contour.
QColor shadeAboveContours(const Theme& theme);

/// Paints filled contours. It draws no text, and so may be called on any thread.
void paintContours(QPainter& painter, const QRectF& area, const LossGrid& grid, const Theme& theme);

} // namespace perturblab::ui
