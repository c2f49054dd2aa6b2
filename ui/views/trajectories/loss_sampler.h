#pragma once

#include "core/analysis/loss_samples.h"
#include "ui/base/background_job.h"
#include "ui/figure/figure_widget.h"
#include "ui/views/trajectories/slice.h"

namespace perturblab::ui {

/// The loss on a slice: a curve in one dimension, and otherwise a grid.
struct LossSamples {
    LossCurve curve;
    LossGrid grid;
    QImage contours; ///< For the screen only. It reaches half a unit beyond the grid on each side.
};
using LossSamplesPointer = std::shared_ptr<const LossSamples>;

/// Samples the loss for a widget on another thread, and has the widget redrawn when that is done.
/// Until then it returns the last samples of the same loss, or null if there are none.
class LossSampler {
public:
    using Sample = std::function<LossSamples(const std::stop_token&)>;

    explicit LossSampler(FigureWidget* picture);

    /// `region` tells samples of one slice apart: the axis ranges, and for contours the plot's size
    /// and pixel scale. `theme` is that of the contours' image, if there is one.
    LossSamplesPointer request(const Slice& slice, const Vector& region, Sample sample,
                               const Theme* theme = nullptr);
    /// Cancels any sampling that is under way.
    void cancel();

private:
    /// The problem without its start and noise, the plane's origin and axes, and the theme.
    using SampledLoss = std::tuple<Problem, Vector, Vector, Vector, const Theme*>;

    FigureWidget* picture_;
    std::optional<std::pair<SampledLoss, Vector>> requested_;
    SampledLoss sampled_;
    LossSamplesPointer samples_;
    BackgroundJob job_;
};

} // namespace perturblab::ui
