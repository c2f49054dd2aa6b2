#pragma once

#include "core/study/profiles.h"
#include "ui/export/view_figures.h"

namespace perturblab::ui {

using StudySummaryPointer = std::shared_ptr<const StudySummary>;

/// Such as "τ = 10⁻³". Here and below, `tolerance` is an index into Tolerances.
QString toleranceLabel(const Study& study, std::size_t tolerance);

/// The data profile and the performance profile: side by side, or one above the other where they
/// would be narrow. The scope's panel can pick one.
Figure profilesFigure(StudySummaryPointer summary, std::size_t tolerance);

/// A grid of methods by problems, shaded by the share of runs solved. Beside it is each method's
/// overall share, with its interval. The figure's first plot is the grid.
Figure gridFigure(StudySummaryPointer summary, std::size_t tolerance);

struct GridCell {
    std::size_t method;
    std::size_t problem;
};

GridCell gridCellAt(const Study& study, const Plot& grid, const QPointF& point);

/// The figures of `study --plots`: the profiles and the grid, at every tolerance.
std::vector<NamedFigure> studyFigures(const StudyPointer& finished);

} // namespace perturblab::ui
