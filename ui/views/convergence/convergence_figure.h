#pragma once

#include "core/analysis/error_curves.h"
#include "ui/views/measured.h"

namespace perturblab::ui {

struct ConvergenceSettings {
    enum class Axes : std::uint8_t { LogY, LogLog, Linear };

    std::string quantity;    ///< "nmse" or "gap". Empty for the problem's own score.
    bool iterations = false; ///< Plot against iterations in place of measurements.
    Axes axes = Axes::LogY;
    bool mean = false; ///< Show the mean in place of the median.
    bool hidesBands = false;
    bool theory = false;
    /// With the gap, a line marks where a study with this τ counts a run as solved. 0 for none.
    double tolerance = 0;
    Range zoom{0, 1}; ///< The part of the horizontal axis that is shown.
};

struct ConvergenceScene : ConvergenceSettings {
    SnapshotPointer snapshot;
    std::size_t selected = 0;
    /// One for each method, or none while they are being computed.
    std::vector<Prediction> predictions = {};

    /// The horizontal axis for the whole run, before any zoom.
    Axis wholeAxis() const;
};

void drawConvergence(Canvas& canvas, QRectF box, const ConvergenceScene& scene);

/// Plots one replication's measurements as dots, and each method's confirmed loss as a level line.
/// A method that is shown alone also gets a running median.
void drawMeasuredLoss(Canvas& canvas, QRectF box, const MeasuredScene& scene, const Range& across);

} // namespace perturblab::ui
