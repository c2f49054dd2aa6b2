#pragma once

#include "core/theory/terms.h"
#include "ui/views/trajectories/slice.h"

#include <ostream>

namespace perturblab::ui {

enum Stage : std::uint8_t { ProbeStage, MeasureStage, EstimateStage, MoveStage };
inline constexpr int stageCount = 4;

/// One step, with all that is needed to draw it.
struct Anatomy {
    PlanPointer plan;
    std::size_t method = 0;
    Step step;
    Vector gradient;
    std::optional<Terms> terms;
};

Anatomy dissect(const PlanPointer& plan, std::size_t method, Step step);

/// The probes on the loss beside the step as a sum of its terms, as far as the given stage.
Figure anatomyFigure(std::shared_ptr<const Anatomy> anatomy, Slice slice, Stage stage);
void writeAnatomy(std::ostream& out, const Anatomy& anatomy);

} // namespace perturblab::ui
