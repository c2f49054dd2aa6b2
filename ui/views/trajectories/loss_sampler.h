#pragma once

#include "core/analysis/loss_samples.h"
#include "ui/base/background_job.h"
#include "ui/figure/figure_widget.h"
#include "ui/figure/viewport.h"
#include "ui/views/trajectories/slice.h"

namespace perturblab::ui {

/// The loss on a slice: a curve in one dimension, and otherwise a grid.
struct LossSamples {
    LossCurve curve;
    LossGrid grid;
    QImage contours; ///< For the screen only. It reaches half a unit beyond the grid on each side.
};
using LossSamplesPointer = std::shared_ptr<const LossSamples>;

/// Samples the loss over the plot, as finely as `seconds` allows, down to `spacing` units.
LossGrid sampleOverPlot(const Slice& slice, const Plot& plot, double spacing, double seconds,
                        const std::stop_token& stop = {});

/// Samples the loss on a square grid, for drawing as a surface.
LossSamples sampleSurface(const Slice& slice, const Viewport& viewport,
                          const std::stop_token& stop);

/// Samples the loss for a widget on another thread, and has the widget redrawn when that is done.
/// Until then it returns the last samples of the same loss, or null if there are none.
class LossSampler {
public:
    explicit LossSampler(FigureWidget* picture);

    LossSamplesPointer curve(const Slice& slice, const Range& across);
    LossSamplesPointer surface(const Slice& slice, const Viewport& viewport);
    /// `scale` is the number of pixels to a unit.
    LossSamplesPointer contours(const Slice& slice, const Plot& plot, double scale,
                                const Theme& theme);
    /// Cancels any sampling that is under way.
    void cancel();

private:
    /// The problem without its start and noise, the plane's origin and axes, and the theme.
    using SampledLoss = std::tuple<Problem, Vector, Vector, Vector, const Theme*>;
    /// The axis ranges, and for contours the plot's size and pixel scale.
    using SampleRegion = std::array<double, 7>;
    using Sample = std::function<LossSamples(const std::stop_token&)>;

    LossSamplesPointer request(const Slice& slice, const Theme* theme, const SampleRegion& region,
                               Sample sample);

    FigureWidget* picture_;
    std::optional<std::pair<SampledLoss, SampleRegion>> requested_;
    SampledLoss sampled_;
    LossSamplesPointer samples_;
    BackgroundJob job_;
};

} // namespace perturblab::ui
