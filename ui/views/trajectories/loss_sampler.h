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
    QImage contours; ///< For the screen. It reaches half a unit beyond the grid on every side.
};
using LossSamplesPointer = std::shared_ptr<const LossSamples>;

/// Over the plot's ranges, as finely as the time allows but no closer than `spacing` units.
LossGrid gridFor(const Slice& slice, const Plot& plot, double spacing, double seconds,
                 const std::stop_token& stop = {});

/// A square grid, for a surface.
LossSamples sampleSurface(const Slice& slice, const Viewport& viewport,
                          const std::stop_token& stop);

/// Samples the loss for a picture on another thread, and has the picture redrawn when it is done.
/// Meanwhile it answers with the last samples of the same loss, if there are any, or with null.
class LossSampler {
public:
    explicit LossSampler(FigureWidget* picture);

    LossSamplesPointer curve(const Slice& slice, const Range& across);
    LossSamplesPointer ground(const Slice& slice, const Viewport& viewport);

    /// `scale` is the number of pixels to a unit.
    LossSamplesPointer contours(const Slice& slice, const Plot& plot, double scale,
                                const Theme& theme);
    /// Stops work that is no longer wanted.
    void rest();

private:
    /// The problem without what leaves its picture alone, and the plane's origin and axes.
    using Subject = std::tuple<Problem, Vector, Vector, Vector, const Theme*>;
    using Placing = std::array<double, 7>;
    using Sample = std::function<LossSamples(const std::stop_token&)>;

    LossSamplesPointer request(const Slice& slice, const Theme* theme, const Placing& placing,
                               Sample sample);

    FigureWidget* picture_;
    std::optional<std::pair<Subject, Placing>> requested_;
    Subject sampled_;
    LossSamplesPointer samples_;
    BackgroundJob job_;
};

} // namespace perturblab::ui
