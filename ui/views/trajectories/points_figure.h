#pragma once

#include "ui/figure/canvas.h"
#include "ui/figure/viewport.h"
#include "ui/views/measured.h"

namespace perturblab::ui {

/// The points that the selected method has measured, coloured by value, under every method's path.
/// With one variable, the value is also the height.
Figure measuredPointsFigure(const MeasuredScene& scene, std::array<std::size_t, 2> coordinates,
                            const std::optional<Viewport>& viewport);

} // namespace perturblab::ui
