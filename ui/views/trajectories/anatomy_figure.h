#pragma once

#include "core/analysis/anatomy.h"
#include "ui/views/trajectories/loss_background.h"

namespace perturblab::ui {

enum Stage : std::uint8_t { ProbeStage, MeasureStage, EstimateStage, MoveStage };
inline constexpr int stageCount = 4;

/// The probes on the loss beside the step as a sum of its terms, as far as the given stage.
Figure anatomyFigure(std::shared_ptr<const Anatomy> anatomy, Slice slice, Stage stage,
                     LossSampler* sampler);

} // namespace perturblab::ui
