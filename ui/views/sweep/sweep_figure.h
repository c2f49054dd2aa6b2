#pragma once

#include "core/compare/sweep.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

using SweepPointer = std::shared_ptr<const Sweep>;

/// Each method's final error against one varied key, in a panel for each value of the other.
Figure sweepFigure(SweepPointer sweep);

/// The case whose points are at a place of that figure, if there is one.
std::optional<std::size_t> caseInPanels(const Sweep& sweep, const std::vector<Plot>& panels,
                                        const QPointF& point);

/// An axis with a place of the same width for each value.
Axis axisOfValues(const Variation& variation);
/// Such as "Dimension = 10, Noise σ = 0.1".
QString caseLabel(const Variations& vary, std::size_t index);
/// Sentences on how far it has come, what is left out, and what may mislead.
QStringList remarksOn(const Sweep& sweep);

} // namespace perturblab::ui
