#pragma once

#include "core/base/numbers.h"

#include <QPainterPath>

namespace perturblab::ui {

/// The outline of where the values are at most `level`, by marching squares. The grid spans the
/// area from corner to corner, with row 0 at the top. NaN is outside every outline.
QPainterPath regionBelow(const Matrix& grid, double level, const QRectF& area);

/// Ascending levels whose regions grow evenly in width, whatever the scale of the values.
Vector contourLevels(const Matrix& grid, int count);

} // namespace perturblab::ui
