#pragma once

#include "core/base/numbers.h"
#include "ui/base/background_job.h"

#include <any>
#include <map>

namespace perturblab::ui {

/// Keeps the slow part of a figure, such as sampling the loss, off the GUI thread while the figure
/// is drawn for a file.
class RenderCache : public QObject {
public:
    using Work = std::function<std::any(const std::stop_token&)>;
    /// Renders figures with these chores, and does something with the result if isComplete().
    using Draw = std::function<void(RenderCache&)>;

    explicit RenderCache(QObject* parent = nullptr) : QObject(parent), job_(this) {}

    /// Calls `draw` now, and again whenever what it lacked has been computed. A later call takes
    /// its place. Results are kept from one call to the next only for the `sameFigure`.
    void drawUntilDone(const Draw& draw, bool sameFigure = false);

    /// For the figure: the result of the work that these numbers describe, or as yet nothing. It
    /// throws what the work threw.
    std::any resultOf(const Vector& key, const Work& work);
    bool isComplete() const { return wanted_.empty(); }
    BackgroundJob& job() { return job_; }

private:
    using Results = std::map<Vector, std::any>;

    void attempt(const Draw& draw);

    std::map<Vector, Work> wanted_;
    Results results_;
    Results used_; ///< By the latest drawing.
    BackgroundJob job_;
};

} // namespace perturblab::ui
