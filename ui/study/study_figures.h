#pragma once

#include "core/study/profiles.h"
#include "ui/export/view_figures.h"

namespace perturblab::ui {

using StudySummaryPointer = std::shared_ptr<const StudySummary>;

/// Such as τ = 10⁻³.
QString toleranceLabel(std::size_t tolerance);

/// The data profile and the performance profile, side by side.
Figure profilesFigure(StudySummaryPointer summary, std::size_t tolerance);

/// Methods by problems, with each method's share and its interval. Its first plot is the grid.
Figure gridFigure(StudySummaryPointer summary, std::size_t tolerance);

struct GridCell {
    std::size_t method;
    std::size_t problem;
};

GridCell gridCellAt(const Plot& grid, const QPointF& point);

/// Those of `study --plots`: both at every tolerance.
std::vector<NamedFigure> studyFigures(const StudyPointer& finished);

} // namespace perturblab::ui
