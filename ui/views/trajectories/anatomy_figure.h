#pragma once

#include "core/analysis/anatomy.h"
#include "ui/views/trajectories/loss_background.h"

namespace perturblab::ui {

enum Stage : std::uint8_t { ProbeStage, MeasureStage, EstimateStage, MoveStage };
inline constexpr int stageCount = 4;

/// Shows one step up to the given stage: its probes on the loss, and its move as a sum of terms.
Figure anatomyFigure(std::shared_ptr<const Anatomy> anatomy, Slice slice, Stage stage,
                     LossSampler* sampler);

} // namespace perturblab::ui
